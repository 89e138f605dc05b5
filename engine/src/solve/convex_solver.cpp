// Each round models the piece to second order and, along the current normal, minimises
//     height + sideways² / (2 weight)
// over the model and the solid, by Wolfe's method on a simplex of support points. The gradient there is
// the next normal. With the gap as the weight this is the distance; with a tiny weight it is the move along
// the normal that parts the two, so the same rounds go on through zero.
#include "engine/src/solve/convex_solver.hpp"

#include <glm/mat2x2.hpp>
#include <numeric>

namespace sleve::detail {
namespace {

using Mat2 = glm::dmat2;

double cross(const Vec2& p, const Vec2& q) { return p.x * q.y - p.y * q.x; }
Vec2 turned(const Vec2& p) { return {-p.y, p.x}; }

/// slope · x + x · curve x / 2 + the sum of (row · x - target)² / (2 weight), for a definite `curve`.
struct Valley {
    Vec2 slope{0};
    Mat2 curve{0};
    double weight = 1;
    Vec2 row[2]{};
    Vec2 target{0};

    [[nodiscard]] Vec2 misses(const Vec2& x) const {
        return target - Vec2(glm::dot(row[0], x), glm::dot(row[1], x));
    }

    /// The terms are kept apart, since the weight is tiny and their sum would lose the curve.
    [[nodiscard]] Vec2 lowest_in(const Rect& box) const {
        const Mat2 adjugate{curve[1][1], -curve[0][1], -curve[0][1], curve[0][0]};
        const Vec2 downhill = target.x * row[0] + target.y * row[1] - weight * slope;
        const Vec2 along[2]{turned(row[0]), turned(row[1])};
        const double area = cross(row[0], row[1]);
        const double determinant = area * area + weight * (weight * cross(curve[0], curve[1]) +
                                                           glm::dot(along[0], curve * along[0]) +
                                                           glm::dot(along[1], curve * along[1]));
        const Vec2 free = (weight * (adjugate * downhill) +
                           along[0] * (area * target.y - weight * glm::dot(along[0], slope)) -
                           along[1] * (area * target.x + weight * glm::dot(along[1], slope))) /
                          determinant;
        const Vec2 clamped = box.clamp(free);
        Vec2 best = clamped;
        double least = infinity;
        for (int held = 0; held < 2; ++held) {
            if (clamped[held] == free[held]) continue;
            const int k = 1 - held;
            const Vec2 column{row[0][k], row[1][k]};
            Vec2 x{0};
            x[held] = clamped[held];
            x[k] = (glm::dot(column, misses(x)) - weight * (slope[k] + curve[0][1] * x[held])) /
                   (glm::dot(column, column) + weight * curve[k][k]);
            x = box.clamp(x);
            const double value =
                weight * glm::dot(2.0 * slope + curve * x, x) + glm::dot(misses(x), misses(x));
            if (value < least) best = x;
            least = std::min(least, value);
        }
        return best;
    }
};

/// The piece round one point, in a frame whose last axis is the normal. Its unknowns are the moves along
/// the two tangents, as lengths, and what it loses in height is made convex.
struct LocalPiece {
    LocalPiece(const Jet& jet, const Element& piece, const Vec2& at, const Mat3& axes, const Vec3& tilt,
               const Vec3& pull, double scale) {
        for (int k = 0; k < 2; ++k) {
            const Vec3& tangent = k == 0 ? jet.u : jet.v;
            const double speed = glm::length(tangent);
            pace[k] = speed > 1e-100 ? 1 / speed : 0;
            tangents[k] = tangent * axes * pace[k];
            slope[k] = -tangents[k].z - glm::dot(tilt, tangent) * pace[k];
            room.from[k] = (piece.rect.from[k] - at[k]) * speed;
            room.to[k] = (piece.rect.to[k] - at[k]) * speed;
        }
        // Inside a surface only its own curvature counts, not that of its parameter lines, which is endless
        // at a pole. Along a side that holds the point, that line is the surface.
        const Vec3 face = unit_or(glm::cross(jet.u, jet.v), axes[2]);
        const Vec3 up = face * glm::dot(face, axes[2]);
        const auto is_held = [&](int k) {
            return (glm::dot(pull, k == 0 ? jet.u : jet.v) < 0 ? room.from[k] : room.to[k]) == 0;
        };
        const double uu = -glm::dot(is_held(1) ? pull : up, jet.uu) * pace.x * pace.x;
        const double vv = -glm::dot(is_held(0) ? pull : up, jet.vv) * pace.y * pace.y;
        const double uv = is_held(0) || is_held(1) ? 0 : -glm::dot(up, jet.uv) * pace.x * pace.y;
        const double spread = std::sqrt((uu - vv) * (uu - vv) / 4 + uv * uv);
        const double least = (uu + vv) / 2 - spread;
        const double most = (uu + vv) / 2 + spread;
        is_hollow = least * scale < -1e-6;
        curve = {uu, uv, uv, vv};
        if (least < 0) curve = (curve - Mat2(least)) * (most > 0 ? most / (2 * spread) : 0);
        curve += Mat2(1e-9 / scale + 1e-12 * std::abs(most));
    }

    [[nodiscard]] Vec3 moved(const Vec2& x) const { return x.x * tangents[0] + x.y * tangents[1]; }
    [[nodiscard]] Vec2 seen(const Vec2& way) const {
        return {glm::dot(way, Vec2(tangents[0])), glm::dot(way, Vec2(tangents[1]))};
    }
    [[nodiscard]] Vec2 parameters(const Rect& rect, Vec2 at, const Vec2& x) const {
        for (int k = 0; k < 2; ++k) {
            if (pace[k] == 0) continue;
            at[k] = x[k] <= room.from[k] ? rect.from[k]
                    : x[k] < room.to[k]  ? at[k] + x[k] * pace[k]
                                         : rect.to[k];
        }
        return rect.clamp(at);
    }

    Vec3 tangents[2]{};
    /// Parameter per length.
    Vec2 pace{0};
    Vec2 slope{0};
    Mat2 curve{0};
    Rect room;
    bool is_hollow = false;
};

/// Support points, and the mix of them that is the solid's current point.
class Simplex {
public:
    explicit Simplex(const Vec3& first) : points_{first} {}

    [[nodiscard]] Vec3 point() const {
        Vec3 sum = points_[0];
        for (int k = 1; k < count_; ++k) sum += shares_[k] * (points_[k] - points_[0]);
        return sum;
    }

    /// Returns false if the point is not new.
    bool add(const Vec3& point) {
        if (std::find(points_, points_ + count_, point) != points_ + count_) return false;
        shares_[count_] = 0;
        points_[count_++] = point;
        return true;
    }

    struct Rest {
        Vec2 move;
        /// The sideways offset over the weight.
        Vec2 lean;
    };

    /// Goes to the least value over the simplex and the piece, and drops the points that have no share in it.
    Rest settle(const LocalPiece& piece, const Vec3& origin, const Mat3& axes, double weight) {
        for (;;) {
            const Vec3 first = (points_[0] - origin) * axes;
            Vec3 edges[3]{};
            for (int k = 1; k < count_; ++k) edges[k - 1] = (points_[k] - points_[0]) * axes;
            if (drop_upright(edges)) continue;

            // Along the simplex the lean is its slope, and across it the piece must come into line.
            Rest rest{};
            Vec2 across[2]{};
            Vec2 duals[2]{};
            const Vec2 e{edges[0]};
            const Vec2 f{edges[1]};
            if (count_ == 1) {
                across[0].x = across[1].y = 1;
            } else if (count_ == 2) {
                duals[0] = e / glm::dot(e, e);
                across[0] = turned(e) / glm::length(e);
            } else {
                duals[0] = -turned(f) / cross(e, f);
                duals[1] = turned(e) / cross(e, f);
            }
            rest.lean = -edges[0].z * duals[0] - edges[1].z * duals[1];
            const Valley valley{piece.slope - piece.seen(rest.lean),
                                piece.curve,
                                weight,
                                {piece.seen(across[0]), piece.seen(across[1])},
                                {glm::dot(across[0], Vec2(first)), glm::dot(across[1], Vec2(first))}};
            rest.move = valley.lowest_in(piece.room);
            const Vec2 place = Vec2(piece.moved(rest.move) - first) + weight * rest.lean;
            const Vec2 misses = valley.misses(rest.move) / weight;
            rest.lean += misses.x * across[0] + misses.y * across[1];

            const Vec2 wanted{glm::dot(duals[0], place), glm::dot(duals[1], place)};
            if (!advance(
                    {1 - wanted.x - wanted.y - shares_[0], wanted.x - shares_[1], wanted.y - shares_[2], 0},
                    1))
                return rest;
        }
    }

private:
    /// If the simplex holds a line along the normal, goes down that line to its boundary.
    bool drop_upright(const Vec3 (&edges)[3]) {
        const Vec2 e{edges[0]};
        const Vec2 f{edges[1]};
        const Vec2 g{edges[2]};
        Vec3 mix{1, 0, 0};
        if (count_ == 4) {
            mix = {cross(f, g), cross(g, e), cross(e, f)};
        } else if (count_ == 3 &&
                   cross(e, f) * cross(e, f) <= 1e-24 * squared(edges[0]) * squared(edges[1])) {
            mix = {glm::dot(e, f), -glm::dot(e, e), 0};
        } else if (count_ != 2 || glm::dot(e, e) > 1e-24 * squared(edges[0])) {
            return false;
        }
        if (glm::dot(mix, Vec3(edges[0].z, edges[1].z, edges[2].z)) > 0) mix = -mix;
        if (!advance({-mix.x - mix.y - mix.z, mix.x, mix.y, mix.z}, infinity)) {
            // Only numbers that are not finite come here.
            count_ = 1;
            shares_[0] = 1;
        }
        return true;
    }

    /// Changes the shares by up to `most` times `way`, and returns whether one ran out and was dropped.
    bool advance(const glm::dvec4& way, double most) {
        int blocked = -1;
        for (int k = 0; k < count_ && count_ > 1; ++k) {
            if (!(way[k] < 0 && shares_[k] < -way[k] * most)) continue;
            most = shares_[k] / -way[k];
            blocked = k;
        }
        for (int k = 0; k < count_; ++k) shares_[k] = std::max(0.0, shares_[k] + most * way[k]);
        if (blocked >= 0) shares_[blocked] = 0;
        // A thin simplex gives huge changes, whose rounding must not take the point out of the solid.
        const double sum = std::accumulate(shares_, shares_ + count_, 0.0);
        for (int k = 0; k < count_; ++k) shares_[k] = sum > 0 ? shares_[k] / sum : 1.0 / count_;
        if (blocked < 0) return false;
        --count_;
        points_[blocked] = points_[count_];
        shares_[blocked] = shares_[count_];
        return true;
    }

    Vec3 points_[4];
    double shares_[4]{1};
    int count_ = 1;
};

/// On a collapsed side one tangent vanishes, and would hide the slope along it. Moves `at` off such a side.
Jet jet_with_area(const Kernels& simd, const Element& piece, Vec2& at) {
    const Jet jet = simd.jet(piece.net(), at);
    const double u = squared(jet.u);
    const double v = squared(jet.v);
    if (!piece.is_surface() || std::min(u, v) > 1e-16 * std::max(u, v)) return jet;
    at += 1e-6 * (piece.rect.middle() - at);
    return simd.jet(piece.net(), at);
}

/// It counts only a side that the model was made on, since a narrow piece can turn sharply on the way there.
double seam_pull_of(const Touch& touch, const Vec2& from, const LocalPiece& local, const Vec3& pull) {
    const Rect& rect = touch.piece.rect;
    double most = 0;
    for (int k = 0; k < 2; ++k) {
        const double rise = glm::dot(pull, local.tangents[k]);
        const int end = rise > 0 ? 1 : 0;
        const double side = end == 1 ? rect.to[k] : rect.from[k];
        if (touch.at[k] == side && from[k] == side &&
            (side != end || (touch.piece.patch->smooth_sides & side_bit(k, end)) != 0))
            most = std::max(most, std::abs(rise));
    }
    return most;
}

}  // namespace

TouchSolver::TouchSolver(const Body& a, const ConvexBody& b, const Frame& b_to_a, double tolerance,
                         double pad, Work& work)
    : b_(b), b_to_a_(b_to_a), work_(work) {
    const auto [smaller, larger] = std::minmax(a.reach, b.body().reach);
    scale_ = std::max(smaller > 1e-6 * larger ? smaller : larger, tolerance);
    precision_ = std::max(std::min(tolerance / 32, 1e-8 * scale_), pad / 8);
}

Touch TouchSolver::nearest(const Element& piece, const Vec2& at, const Vec3& normal, bool is_hasty) const {
    return solve({.piece = piece, .at = at, .normal = normal}, {.is_hasty = is_hasty});
}

Touch TouchSolver::roughly_nearest(const Element& piece, const Vec2& at, const Vec3& normal,
                                   double radii) const {
    return solve({.piece = piece, .at = at, .normal = normal}, {.exact_until = radii});
}

Touch TouchSolver::slide(const Element& piece, const Vec2& at, const Vec3& normal, const Vec3& tilt) const {
    return solve({.piece = piece, .at = at, .normal = normal}, {.tilt = tilt, .may_turn = false});
}

Touch TouchSolver::solve(Touch touch, const Goal& goal) const {
    constexpr int most_rounds = 20;
    constexpr int most_supports = 48;
    const Element& piece = touch.piece;
    const double least_weight = 8 * precision_;

    touch.on_b = lowest(touch.normal);
    touch.pull = touch.normal + goal.tilt;
    Simplex simplex(touch.on_b);
    double precision = std::max(precision_, (goal.is_hasty ? 1e-3 : 1e-4) * scale_);
    Vec3 last_move{0};
    for (int round = 0; round < most_rounds; ++round) {
        ++work_.newton_steps;
        const Jet jet = jet_with_area(simd_, piece, touch.at);
        const Mat3 axes = frame_around(touch.normal);
        const LocalPiece local(jet, piece, touch.at, axes, goal.tilt,
                               goal.may_turn ? touch.normal : touch.pull, scale_);
        const double height = glm::dot(touch.normal, touch.on_b - jet.p);
        const double weight = std::max(least_weight, goal.may_turn ? height : 0);
        const double enough = std::max(precision_, 0.03 * (height - goal.exact_until));
        precision = std::max(precision, enough);

        Simplex::Rest rest{};
        Vec3 gradient{0};
        double gain = 0;
        for (int count = 1;; ++count) {
            rest = simplex.settle(local, jet.p, axes, weight);
            touch.on_b = simplex.point();
            gradient = axes * Vec3(rest.lean, 1);
            const Vec3 next = lowest(gradient);
            gain = glm::dot(gradient, touch.on_b - next);
            if (!(gain > precision + 0.01 * weight * glm::dot(rest.lean, rest.lean)) ||
                count == most_supports || !simplex.add(next))
                break;
        }

        const Vec3 move = axes * local.moved(rest.move);
        const Vec2 from = touch.at;
        touch.at = local.parameters(piece.rect, from, rest.move);
        touch.pull = gradient + goal.tilt;
        const Vec3 normal = glm::normalize(gradient);
        touch.seam_pull = seam_pull_of(touch, from, local, normal * axes);
        const double turn = goal.may_turn ? glm::length(rest.lean) : 0;
        const double bend = glm::length(local.curve * rest.move);
        const double change = std::max({turn, bend, glm::length(move) / scale_});
        // The first model's sides are rough, so it may take a piece that is crossed to lie beside the solid.
        if (goal.may_turn && (round > 0 || turn < 1 || height > 0)) touch.normal = normal;
        if (!(change * change * scale_ > enough) && (gain <= enough || precision == enough)) break;
        const double doubt = 2 * change + 2 * std::sqrt(std::max(gain, 0.0) / scale_);
        if (goal.is_hasty && round > 0 && height > 0 && touch.seam_pull > 0.005 + doubt) break;
        precision =
            std::clamp(1e-2 * change * change * scale_, precision_, std::max(precision_, precision / 2));

        // In a hollow the steps shrink only by a constant ratio, so their sum can be taken at once.
        const double ratio = glm::dot(move, last_move) / (squared(last_move) + 1e-280);
        last_move = move;
        if (local.is_hollow && round > 1 && ratio > 0.3 && round + 2 < most_rounds) {
            touch.at = piece.rect.clamp(from + (touch.at - from) / std::max(1 - ratio, 0.02));
            last_move = Vec3(0);
        }
    }
    touch.on_a = simd_.jet(piece.net(), touch.at).p;
    touch.gap = glm::dot(touch.normal, touch.on_b - touch.on_a);
    return touch;
}

}  // namespace sleve::detail
