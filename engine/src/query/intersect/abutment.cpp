#include "engine/src/query/intersect/abutment.hpp"
#include "engine/src/query/intersect/side_curve.hpp"

namespace sleve::detail {
namespace {

/// Holds the derivative that leads from a side into the element.
Cone inward(const BoundedElement& bounded, int side) {
    return bounded.derivatives.along[side / 2].times(side % 2 == 0 ? 1 : -1);
}

/// From a point of one element to a point of the other leads a path out to the shared side, along it, and in
/// again. Its ends differ unless a mean of the steps across can be parallel to a mean of the steps along.
bool spread_apart(const Cone& into_a, const Cone& along_a, const Cone& into_b, const Cone& own_b) {
    const Cone across[2]{into_a, into_b.times(-1)};
    const Cone along_b = own_b.times(glm::dot(along_a.axis, own_b.axis) > 0 ? 1 : -1);
    const Vec3 normal = unit_or(glm::cross(across[0].axis, along_a.axis), Vec3(0)) +
                        unit_or(glm::cross(across[1].axis, along_b.axis), Vec3(0));
    return std::all_of(across, across + 2, [&](const Cone& cone) {
        return least_turn(normal, cone, along_a) > 0 && least_turn(normal, cone, along_b) > 0;
    });
}

std::optional<Abutment> common_side(const PairTester& tester, const BoundedElement& a, int side_a,
                                    const BoundedElement& b, int side_b) {
    const SideCurve edge_a(a.element, side_a);
    const SideCurve edge_b(b.element, side_b);
    const Element curve_a = edge_a.element();
    const Element curve_b = edge_b.element();
    if (!spread_apart(inward(a, side_a), tester.derivatives_a(curve_a).along[0], inward(b, side_b),
                      tester.derivatives_b(curve_b).along[0]))
        return std::nullopt;
    const CommonPoint first = tester.onto_a(curve_a, {curve_b.patch, curve_b.rect.from});
    const CommonPoint last = tester.onto_a(curve_a, {curve_b.patch, curve_b.rect.to});
    const double length = glm::distance(first.point, last.point);
    // Sides that share only an end bound no path between the elements.
    if (length <= tester.pair.pad) return std::nullopt;
    const auto at = [&](double share) {
        return tester.onto_b({curve_a.patch, glm::mix(first.a.at, last.a.at, share)}, curve_b);
    };
    const auto on_surfaces = [&](const CommonPoint& common) {
        return CommonPoint{edge_a.place(common.a.at.x), edge_b.place(common.b.at.x), common.point,
                           common.gap};
    };
    const int steps = curve_a.net().degree_u + curve_b.net().degree_u;
    std::array<CommonPoint, 2 * max_degree + 1> storage;
    const auto samples = std::span(storage).first(static_cast<std::size_t>(steps) + 1);
    int step = 0;
    for (CommonPoint& sample : samples) {
        sample = at(1.0 * step++ / steps);
        if (sample.gap > tester.close) return std::nullopt;
    }
    // Where both surfaces go on, a near miss is only the fringe of a contact nearby.
    const CommonPoint& middle = samples[samples.size() / 2];
    const bool is_contact =
        is_free(a.element, side_a) || is_free(b.element, side_b) || middle.gap <= tester.pair.pad;
    if (is_contact && tester.is_overlap(middle, length))
        return Abutment{on_surfaces(samples.front()), on_surfaces(samples.back())};
    const CommonPoint touch = on_surfaces(
        *std::min_element(samples.begin(), samples.end(),
                          [](const CommonPoint& x, const CommonPoint& y) { return x.gap < y.gap; }));
    return Abutment{touch, touch};
}

/// Vectors that must all fit in one open half-space.
class Fan {
public:
    /// Adds the ways into an element from a corner. Where a side has collapsed to it, one way reaches
    /// everything.
    bool add(const BoundedElement& bounded, int end_u, int end_v, double sign, double speck) {
        const DerivativeBounds& derivatives = bounded.derivatives;
        const Vec3& corner = derivatives.corner(end_u, end_v);
        const bool is_needed[2]{glm::distance(corner, derivatives.corner(1 - end_u, end_v)) > speck,
                                glm::distance(corner, derivatives.corner(end_u, 1 - end_v)) > speck};
        for (int direction = 0; direction < 2; ++direction) {
            if (!is_needed[direction] && is_needed[1 - direction]) continue;
            const Cone cone = inward(bounded, 2 * direction + (direction == 0 ? end_u : end_v));
            if (!cone.exists()) return false;
            for (const Vec3& edge : cone.edges) vectors_[count_++] = sign * glm::normalize(edge);
        }
        return true;
    }

    /// Gilbert's walk towards the point of their hull that is nearest to the origin.
    [[nodiscard]] bool is_one_sided() const {
        const auto vectors = std::span(vectors_).first(count_);
        Vec3 direction{0};
        for (const Vec3& vector : vectors) direction += vector / static_cast<double>(count_);
        // A product of unit vectors that is above this is positive, whatever the rounding.
        constexpr double surely_positive = 1e-12;
        constexpr int most_rounds = 24;
        for (int round = 0; round < most_rounds; ++round) {
            const Vec3 worst =
                *std::min_element(vectors.begin(), vectors.end(), [&](const Vec3& x, const Vec3& y) {
                    return glm::dot(x, direction) < glm::dot(y, direction);
                });
            if (glm::dot(worst, direction) > surely_positive) return true;
            direction +=
                (worst - direction) * (glm::dot(direction, direction - worst) / squared(worst - direction));
        }
        return false;
    }

private:
    std::array<Vec3, 16> vectors_;
    std::size_t count_ = 0;
};

std::optional<Abutment> common_corner(const PairTester& tester, const BoundedElement& a,
                                      const BoundedElement& b) {
    for (int k = 0; k < 16; ++k) {
        const int ends[4]{k & 1, k >> 1 & 1, k >> 2 & 1, k >> 3};
        const Vec3 offset = a.derivatives.corner(ends[0], ends[1]) - b.derivatives.corner(ends[2], ends[3]);
        if (squared(offset) > tester.close * tester.close) continue;
        Fan fan;
        if (!fan.add(a, ends[0], ends[1], 1, tester.pair.pad) ||
            !fan.add(b, ends[2], ends[3], -1, tester.pair.pad) || !fan.is_one_sided())
            return std::nullopt;
        const CommonPoint corner =
            tester.common_point({a.element.patch, a.element.rect.at(Vec2(ends[0], ends[1]))},
                                {b.element.patch, b.element.rect.at(Vec2(ends[2], ends[3]))});
        return Abutment{corner, corner};
    }
    return std::nullopt;
}

}  // namespace

std::optional<Abutment> abutment_of(const PairTester& tester, const BoundedElement& a,
                                    const BoundedElement& b, const CommonPoint& near) {
    if (std::optional<Abutment> corner = common_corner(tester, a, b)) return corner;
    const unsigned sides_a = tester.sides_near(a.element, near.a.at, tester.tolerance);
    const unsigned sides_b = sides_a == 0 ? 0 : tester.sides_near(b.element, near.b.at, tester.tolerance);
    for (int k = 0; k < 16; ++k) {
        if ((sides_a >> k / 4 & sides_b >> k % 4 & 1U) == 0) continue;
        if (std::optional<Abutment> abutment = common_side(tester, a, k / 4, b, k % 4)) return abutment;
    }
    return std::nullopt;
}

}  // namespace sleve::detail
