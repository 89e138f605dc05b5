#include "engine/src/solve/separation.hpp"

#include <glm/mat2x2.hpp>
#include <glm/matrix.hpp>

#include "engine/src/geometry/caps.hpp"

namespace sleve::detail {
namespace {

using Mat2 = glm::dmat2;

/// K such that the element's height along the frame's last axis is about y · K y / 2, over the other two.
std::optional<Mat2> curvature_of(const Jet& jet, bool is_surface, const Mat3& frame) {
    const Vec2 along_u{jet.u * frame};
    const double uu = glm::dot(frame[2], jet.uu);
    if (!is_surface) {
        const double speed = glm::dot(along_u, along_u);
        if (!(speed > 1e-100)) return std::nullopt;
        return glm::outerProduct(along_u, along_u) * (uu / (speed * speed));
    }
    const Mat2 tangents{along_u, Vec2(jet.v * frame)};
    const double area = glm::determinant(tangents);
    if (!(area * area > 1e-12 * squared(jet.u) * squared(jet.v) + 1e-200)) return std::nullopt;
    const Mat2 inverse = glm::inverse(tangents);
    const double uv = glm::dot(frame[2], jet.uv);
    return glm::transpose(inverse) * Mat2(uu, uv, uv, glm::dot(frame[2], jet.vv)) * inverse;
}

double size_squared(const Mat2& m) { return glm::dot(m[0], m[0]) + glm::dot(m[1], m[1]); }

struct Principal {
    Vec2 values;
    /// The first value's direction.
    Vec2 axis;
};

Principal principal(const Mat2& m) {
    const double half_difference = (m[0][0] - m[1][1]) / 2;
    const double spread = std::sqrt(half_difference * half_difference + m[0][1] * m[0][1]);
    const Vec2 axis = half_difference > 0 ? Vec2(half_difference + spread, m[0][1])
                                          : Vec2(m[0][1], spread - half_difference);
    return {(m[0][0] + m[1][1]) / 2 + Vec2(spread, -spread), Vec2(unit_or({axis, 0}, {1, 0, 0}))};
}

/// The curvature of a separator that leaves both elements convex, if a plane does not.
std::optional<Mat2> curvature_between(const Element& a, const Element& b, const PairJet& jet,
                                      const Mat3& frame, double gap) {
    std::optional<Mat2> below = curvature_of(jet.a, a.is_surface(), frame);
    std::optional<Mat2> above =
        curvature_of(jet.b, b.is_surface(), glm::transpose(jet.b_to_a.rotation) * frame);
    // Each, offset halfway across the gap.
    if (below) *below += gap / 2 * *below * *below;
    if (above) *above -= gap / 2 * *above * *above;
    if (a.is_surface() != b.is_surface()) {
        // A curve is sharper than anything across itself, so the separator hugs the surface.
        const bool is_below = a.is_surface();
        const std::optional<Mat2>& surface = is_below ? below : above;
        if (!surface) return std::nullopt;
        return *surface + Mat2((is_below ? 0.05 : -0.05) * std::sqrt(size_squared(*surface)));
    }
    if (!below || !above) return std::nullopt;
    if (principal(*below).values.x <= 0 && principal(*above).values.y >= 0) return std::nullopt;
    const double bend_below = std::sqrt(size_squared(*below));
    const double bend_above = std::sqrt(size_squared(*above));
    return (bend_above * *below + bend_below * *above) / (bend_below + bend_above + 1e-100);
}

/// For a point, the best separator is a sphere about it.
bool sphere_separates(const Kernels& simd, const Body& body, const Element& element, const Vec3& center,
                      const Vec2& at, double needed) {
    if (!(needed > 0)) return false;
    const Quadric quadric{.origin = center, .square = Vec3(-1 / needed)};
    return -quadric_bound(simd, body, element, quadric, at) > needed;
}

/// The offsets between two curves form a surface, and the curves are as far apart as it is from the origin.
bool offsets_separate(const Kernels& simd, const BodyPair& pair, const Element& a, const Element& b,
                      const Witness& witness, double needed) {
    constexpr std::size_t most_order = max_degree / 2 + 1;
    const Net& first = a.net();
    const Net& second = b.net();
    if (std::max(first.count, second.count) > most_order) return false;
    double data[4 * most_order * most_order];
    const Net net{data, static_cast<std::uint16_t>(first.count * second.count), first.degree_u,
                  second.degree_u, first.rational || second.rational};
    const auto weight_of = [](const Net& curve, int k) { return curve.rational ? curve.plane(3)[k] : 1; };
    for (int j = 0; j < second.count; ++j) {
        const Vec3 on_b = pair.b_to_a(second.point(j) / weight_of(second, j));
        for (int i = 0; i < first.count; ++i) {
            const Vec3 offset = weight_of(second, j) * (weight_of(first, i) * on_b - first.point(i));
            double* out = data + i * second.count + j;
            for (int axis = 0; axis < 3; ++axis, out += net.count) *out = offset[axis];
            *out = weight_of(first, i) * weight_of(second, j);
        }
    }
    const Patch patch{.net = net, .place = {}};
    // Each pad carries its curve's order and ratio of weights, and here those multiply.
    const double reach = glm::length(pair.b_to_a.translation) + pair.a.reach + pair.b.reach;
    const double ulps_a = pair.a.pad / (pair.a.reach * std::numeric_limits<double>::epsilon());
    const Body body{.reach = reach, .pad = pair.pad + ulps_a * pair.b.pad / pair.b.reach * reach / 64};
    const Rect rect{{a.rect.from.x, b.rect.from.x}, {a.rect.to.x, b.rect.to.x}};
    return sphere_separates(simd, body, {&patch, rect}, Vec3(0), {witness.a.x, witness.b.x}, needed);
}

Vec2 split_scores(const Kernels& simd, const Element& element, const Jet& jet, const Vec3& normal,
                  double length_share) {
    const Vec2 size = element.rect.size();
    const Vec2 length = Vec2(glm::length(jet.u), glm::length(jet.v)) * size;
    if (element.is_cap()) {
        if (element.patch->level >= deepest_level) return Vec2(-1);
        const double thickness = hull_support(element.net(), normal) + hull_support(element.net(), -normal);
        return {0.25 * thickness + 2 * length_share * std::max(length.x, length.y), -1};
    }
    const Vec2 bending = Vec2(glm::length(jet.uu), glm::length(jet.vv)) * size * size;
    const double twist = std::abs(glm::dot(normal, jet.uv)) * size.x * size.y;
    Vec2 scores = simd.bend(element.net(), element.rect, normal) + 0.01 * bending +
                  length * (length_share + 0.2 * twist / (length.x + length.y + 1e-100));
    constexpr double narrowest = 0x1p-50;
    for (int k = 0; k < 2; ++k) {
        if (element.net().degree(k) == 0 || size[k] <= narrowest) scores[k] = -1;
    }
    return scores;
}

}  // namespace

double quadric_bound(const Kernels& simd, const Body& body, const Element& element, const Quadric& quadric,
                     const Vec2& at) {
    const double farthest = body.reach + glm::length(quadric.origin);
    const double steepest = 1 + 2 * glm::dot(glm::abs(quadric.square), Vec3(farthest));
    const double rounding =
        steepest * (4 * body.pad + 16 * std::numeric_limits<double>::epsilon() * farthest);
    return simd.quadric_bound(element.net(), element.rect, quadric, element.rect.share_of(at)) + rounding;
}

bool quadric_separates(const Kernels& simd, const BodyPair& pair, const Element& a, const Element& b,
                       const PairJet& jet, const Step& step, double needed, CurvedSeparator* found) {
    if (a.is_cap() || b.is_cap()) return false;
    const Frame& b_to_a = pair.b_to_a;
    if (a.is_point()) return sphere_separates(simd, pair.b, b, b_to_a.undo(jet.a.p), step.witness.b, needed);
    if (b.is_point()) return sphere_separates(simd, pair.a, a, b_to_a(jet.b.p), step.witness.a, needed);

    if (!a.is_surface() && !b.is_surface() && offsets_separate(simd, pair, a, b, step.witness, needed))
        return true;

    const Mat3 frame = frame_around(step.witness.normal);
    const std::optional<Mat2> curvature = curvature_between(a, b, jet, frame, needed);
    if (!curvature) return false;
    const auto [k, axis] = principal(*curvature);
    const Mat3 axes{frame * Vec3(axis, 0), frame * Vec3(-axis.y, axis.x, 0), frame[2]};
    // With q = h - y · K y / 2, any two points within c of each other have
    //   q(b) - q(a) <= c + c (|K y(a)|² + |K y(b)|²) / 4,
    // since the difference is exactly their offset times the gradient at their midpoint.
    const Vec2 widening = needed / 4 * k * k;
    const Quadric under{step.middle, axes, 1, {widening - k / 2.0, 0}};
    const Quadric over{
        b_to_a.undo(step.middle), glm::transpose(b_to_a.rotation) * axes, -1, {widening + k / 2.0, 0}};
    const double bounds = quadric_bound(simd, pair.a, a, under, step.witness.a) +
                          quadric_bound(simd, pair.b, b, over, step.witness.b);
    if (-bounds > needed && found != nullptr) *found = {{under, over}, needed};
    return -bounds > needed;
}

Split choose_split(const Kernels& simd, const Element& a, const Element& b, const PairJet& jet,
                   const Vec3& normal, double length_share) {
    const Vec2 scores[2]{split_scores(simd, a, jet.a, normal, length_share),
                         split_scores(simd, b, jet.b, jet.b_to_a.unturn(normal), length_share)};
    Split split;
    double best = 0;
    for (int k = 0; k < 4; ++k) {
        if (scores[k / 2][k % 2] <= best) continue;
        best = scores[k / 2][k % 2];
        split = {k / 2, k % 2};
    }
    return split;
}

}  // namespace sleve::detail
