#include "engine/src/solve/newton.hpp"

#include <array>

namespace sleve::detail {
namespace {

using Four = std::array<double, 4>;

/// Minimises gradient · x + x · hessian x / 2 over a box that holds 0, by active sets.
struct BoxProblem {
    double hessian[4][4];
    double gradient[4];
    double low[4], high[4];
    /// Stands in for a pivot that is about zero.
    double least_pivot[4];
    double x[4]{};
    unsigned active = 0;

    BoxProblem(const PairJet& jet, const Vec3 (&columns)[4], double pivot_share) {
        for (int k = 0; k < 2; ++k) {
            low[k] = jet.rect_a.from[k] - jet.witness.a[k];
            high[k] = jet.rect_a.to[k] - jet.witness.a[k];
            low[k + 2] = jet.rect_b.from[k] - jet.witness.b[k];
            high[k + 2] = jet.rect_b.to[k] - jet.witness.b[k];
        }
        for (int i = 0; i < 4; ++i) {
            for (int j = 0; j <= i; ++j) hessian[i][j] = hessian[j][i] = glm::dot(columns[i], columns[j]);
            least_pivot[i] = pivot_share * squared(jet.slope[i]) + 1e-120;
        }
    }

    /// The factors of a symmetric two by two matrix. The inverse pivot of an active unknown is zero.
    struct Block {
        Block(const BoxProblem& problem, int k, double uu, double uv, double vv) {
            // Scaling the second pivot by the first lets both divisions run at once.
            const double free_u = ~problem.active >> k & 1U;
            const double free_v = ~problem.active >> (k + 1) & 1U;
            const double pivot = std::max(std::abs(uu), problem.least_pivot[k]);
            inverse_u = free_u / pivot;
            inverse_v = free_v * pivot /
                        std::max(std::abs(vv * pivot - free_u * uv * uv), problem.least_pivot[k + 1] * pivot);
            factor = uv * inverse_u;
        }
        [[nodiscard]] Vec2 solve(const Vec2& right) const {
            const double v = (right.y - factor * right.x) * inverse_v;
            return {right.x * inverse_u - factor * v, v};
        }
        double inverse_u, inverse_v, factor;
    };

    /// Newton's direction for the free unknowns, by elimination in two blocks, one for each element.
    /// A negative pivot is mirrored, which keeps it downhill.
    [[nodiscard]] Four direction() const {
        const auto& h = hessian;
        const Block first(*this, 0, h[0][0], h[1][0], h[1][1]);
        // How the first element's unknowns answer the gradient, and each of the second's.
        const Vec2 alone = first.solve({-gradient[0], -gradient[1]});
        const Vec2 with_u = first.solve({h[2][0], h[2][1]});
        const Vec2 with_v = first.solve({h[3][0], h[3][1]});
        const auto coupling = [&](int row, const Vec2& way) { return h[row][0] * way.x + h[row][1] * way.y; };
        const Block second(*this, 2, h[2][2] - coupling(2, with_u), h[3][2] - coupling(3, with_u),
                           h[3][3] - coupling(3, with_v));
        const Vec2 way = second.solve({-gradient[2] - coupling(2, alone), -gradient[3] - coupling(3, alone)});
        const Vec2 rest = alone - way.x * with_u - way.y * with_v;
        return {rest.x, rest.y, way.x, way.y};
    }

    /// Goes along the direction, and returns whether a side of the box stopped it.
    bool advance(const Four& way) {
        Four shares;
        for (std::size_t k = 0; k < 4; ++k) {
            // Written without branches, which could not be predicted.
            const double side =
                std::max(std::copysign(high[k] - x[k], way[k]), std::copysign(x[k] - low[k], -way[k]));
            shares[k] = (std::abs(side) + 1e-300) / (std::abs(way[k]) + 1e-300);
        }
        const double share =
            std::min(std::min(std::min(shares[0], shares[1]), std::min(shares[2], shares[3])), 1.0);
        for (std::size_t k = 0; k < 4; ++k) x[k] += share * way[k];
        for (std::size_t k = 0; k < 4; ++k) {
            gradient[k] += share * ((hessian[k][0] * way[0] + hessian[k][1] * way[1]) +
                                    (hessian[k][2] * way[2] + hessian[k][3] * way[3]));
        }
        if (!(share < 1)) return false;
        for (std::size_t k = 0; k < 4; ++k) {
            const bool is_blocked = shares[k] == share;
            x[k] = is_blocked ? (way[k] > 0 ? high[k] : low[k]) : x[k];
            active |= static_cast<unsigned>(is_blocked) << k;
        }
        return true;
    }

    /// Frees the active unknown that is pulled inward hardest, and returns whether there was one.
    bool release(unsigned in_use) {
        double hardest = 0;
        int freed = -1;
        for (int k = 0; k < 4; ++k) {
            const double pull = (x[k] <= low[k] ? -gradient[k] : gradient[k]) * (high[k] - low[k]);
            if (((active & in_use) >> k & 1U) != 0 && pull > hardest) {
                hardest = pull;
                freed = k;
            }
        }
        if (freed >= 0) active &= ~(1U << freed);
        return freed >= 0;
    }

    void solve(unsigned in_use) {
        active = ~in_use & 15U;
        for (int k = 0; k < 4; ++k) {
            const double room = gradient[k] > 0 ? -low[k] : high[k];
            active |= static_cast<unsigned>(room <= 0 && gradient[k] != 0) << k;
        }
        constexpr int most_rounds = 10;
        for (int round = 0; round < most_rounds; ++round) {
            if (!advance(direction()) && !release(in_use)) break;
        }
    }

    /// Fills all but the prediction, and returns the new offset to first order.
    Vec3 finish(const PairJet& jet, Step& step) const {
        for (int k = 0; k < 2; ++k) {
            const auto moved = [&](int unknown, double from, const Rect& rect) {
                if (x[unknown] <= low[unknown]) return rect.from[k];
                return x[unknown] < high[unknown] ? std::clamp(from + x[unknown], rect.from[k], rect.to[k])
                                                  : rect.to[k];
            };
            step.witness.a[k] = moved(k, jet.witness.a[k], jet.rect_a);
            step.witness.b[k] = moved(k + 2, jet.witness.b[k], jet.rect_b);
        }
        step.active = active & jet.in_use;
        const Vec3 back_a = x[0] * jet.slope[0] + x[1] * jet.slope[1];
        const Vec3 offset = jet.offset + back_a + x[2] * jet.slope[2] + x[3] * jet.slope[3];
        step.middle = jet.a.p - back_a + offset / 2.0;
        return offset;
    }
};

unsigned parameters_of(const Net& net) { return (net.degree_u > 0 ? 1U : 0U) | (net.degree_v > 0 ? 2U : 0U); }

}  // namespace

PairJet::PairJet(const Kernels& simd, const Element& element_a, const Element& element_b, const Frame& frame,
                 const Witness& at)
    : b_to_a(frame),
      rect_a(element_a.rect),
      rect_b(element_b.rect),
      witness(at),
      a(element_a.evaluate(simd, at.a)),
      b(element_b.evaluate(simd, at.b)),
      offset(frame(b.p) - a.p),
      slope{-a.u, -a.v, frame.rotation * b.u, frame.rotation * b.v},
      in_use(parameters_of(element_a.net()) | parameters_of(element_b.net()) << 2U) {}

void PairJet::move_to(const Kernels& simd, const Element& element_a, const Element& element_b,
                      const Witness& at) {
    witness = at;
    a = element_a.evaluate(simd, at.a);
    b = element_b.evaluate(simd, at.b);
    offset = b_to_a(b.p) - a.p;
    slope[0] = -a.u;
    slope[1] = -a.v;
    slope[2] = b_to_a.rotation * b.u;
    slope[3] = b_to_a.rotation * b.v;
}

Vec3 PairJet::first_normal() const {
    const Vec3 zero{0};
    const Vec3 normal_a = unit_or(glm::cross(slope[0], slope[1]), zero);
    const Vec3 normal_b = unit_or(glm::cross(slope[2], slope[3]), zero);
    Vec3 mean = glm::dot(normal_a, normal_b) < 0 ? normal_a - normal_b : normal_a + normal_b;
    if (mean == zero)
        mean = unit_or(glm::cross(slope[0], glm::cross(offset, slope[0])) +
                           glm::cross(slope[2], glm::cross(offset, slope[2])),
                       zero);
    const Vec2 size_a = rect_a.size();
    const Vec2 size_b = rect_b.size();
    const double size = std::sqrt(squared(slope[0] * size_a.x) + squared(slope[1] * size_a.y) +
                                  squared(slope[2] * size_b.x) + squared(slope[3] * size_b.y));
    return unit_or(offset + std::copysign(size, glm::dot(mean, offset)) * mean, {1, 0, 0});
}

Step nearing_step(const PairJet& jet, const Tilt* tilt) {
    // Near height h, the distance is h + sideways² / 2 h. Times h, its Hessian stays finite as h -> 0.
    const Vec3& normal = jet.witness.normal;
    Vec3 across[4];
    double rise[4];
    double longest = 0;
    for (int k = 0; k < 4; ++k) {
        rise[k] = glm::dot(normal, jet.slope[k]);
        across[k] = jet.slope[k] - rise[k] * normal;
    }
    for (int k = 0; k < 2; ++k) {
        longest = std::max(longest, std::min(squared(jet.slope[k]), squared(jet.slope[k + 2])));
    }
    if (longest == 0) longest = squared(jet.slope[0] + jet.slope[2]) + squared(jet.slope[1] + jet.slope[3]);
    const double weight = std::max(glm::dot(normal, jet.offset), 1e-6 * std::sqrt(longest) + 1e-100);
    const Vec3 normal_a = tilt != nullptr ? normal + tilt->turn + tilt->slope / 2.0 : normal;
    const Vec3 normal_b = jet.b_to_a.unturn(tilt != nullptr ? normal_a - tilt->slope : normal);
    const double curve[2][3]{
        {-glm::dot(normal_a, jet.a.uu), -glm::dot(normal_a, jet.a.uv), -glm::dot(normal_a, jet.a.vv)},
        {glm::dot(normal_b, jet.b.uu), glm::dot(normal_b, jet.b.uv), glm::dot(normal_b, jet.b.vv)}};
    BoxProblem problem(jet, across, 1e-14);
    for (int i = 0; i < 4; ++i) {
        const double lean = tilt != nullptr ? glm::dot(tilt->slope, jet.slope[i]) * (i < 2 ? 0.5 : -0.5) : 0;
        problem.gradient[i] = weight * (rise[i] + lean) + glm::dot(across[i], jet.offset);
        for (int j = 0; j < 2; ++j) problem.hessian[i][(i & 2) + j] += weight * curve[i / 2][i % 2 + j];
    }
    problem.solve(jet.in_use);

    Step step;
    const Vec3 offset = problem.finish(jet, step);
    step.height = glm::dot(normal, offset);
    const Vec3 sideways = offset - step.height * normal;
    for (int side = 0; side < 2; ++side) {
        const double u = problem.x[side == 0 ? 0 : 2];
        const double v = problem.x[side == 0 ? 1 : 3];
        step.height += (curve[side][0] * u * u + curve[side][2] * v * v) / 2 + curve[side][1] * u * v;
    }
    step.sideways = glm::length(sideways);
    step.witness.normal = unit_or(weight * normal + sideways, normal);
    return step;
}

Step meeting_step(const PairJet& jet) {
    constexpr double damping = 1e-12;
    BoxProblem problem(jet, jet.slope, damping);
    for (int k = 0; k < 4; ++k) {
        problem.gradient[k] = glm::dot(jet.slope[k], jet.offset);
        problem.hessian[k][k] *= 1 + damping;
    }
    problem.solve(jet.in_use);
    Step step;
    const Vec3 offset = problem.finish(jet, step);
    step.height = glm::length(offset);
    step.sideways = 0;
    const bool stays_apart = step.height > 1e-3 * glm::length(jet.offset);
    step.witness.normal = stays_apart ? unit_or(offset, jet.witness.normal) : jet.witness.normal;
    return step;
}

}  // namespace sleve::detail
