#include "engine/src/query/intersect/curve_search.hpp"

#include "engine/src/query/intersect/divergence.hpp"
#include "engine/src/query/intersect/side_curve.hpp"

namespace sleve::detail {
namespace {

/// About the least sine of the angle between the elements. If it is positive they meet at most once, since
/// the chord between two common points would be tangent to both.
double crossing_sine(const DerivativeBounds& a, const DerivativeBounds& b, const Element& element_b) {
    if (element_b.is_surface()) return least_product(a.along[0], b.chord_normals());
    if (element_b.is_point()) return a.along[0].exists() ? 1 : 0;
    return least_turn(unit_or(glm::cross(a.along[0].axis, b.along[0].axis), Vec3(0)), a.along[0], b.along[0]);
}

/// Whether two curves leave a common end in opposite directions, and so meet nowhere else.
bool part_from_ends(const DerivativeBounds& a, const DerivativeBounds& b, double close) {
    if (!(least_product(a.along[0], b.along[0]) > 0)) return false;
    const int flip = glm::dot(a.along[0].axis, b.along[0].axis) > 0 ? 1 : 0;
    return glm::distance(a.corner(0, 0), b.corner(flip, 0)) <= close ||
           glm::distance(a.corner(1, 0), b.corner(1 - flip, 0)) <= close;
}

/// Whether the element is a segment or a flat, convex quad. The distance between two such has one minimum.
bool is_convex(const PairTester& tester, const Element& element) {
    const Net& net = element.net();
    if (net.degree_u > 1 || net.degree_v > 1 || net.rational) return false;
    if (!net.is_surface()) return true;
    const Cone normals = element.normal_cone(control_point_error(tester.pair.pad));
    return normals.exists() && element.thickness(tester.simd, normals.axis) <= thin_share * tester.tolerance;
}

}  // namespace

CurveFinds CurveSearch::between(const PairTester& tester, const Element& a, const Element& b) {
    CurveSearch search(tester);
    search.whole_a_ = a.rect;
    search.whole_b_ = b.rect;
    search.is_self_ = false;
    search.search(a, b);
    return std::move(search.finds_);
}

void CurveSearch::refine(const Element& a, const Element& b, const Vec2& start_a, const Vec2& start_b,
                         int depth) {
    if (!tester_.progress.spend(depth) || tester_.is_speck(b)) return;
    if (is_self_ && a.patch == b.patch) {
        const Element both{a.patch, {glm::min(a.rect.from, b.rect.from), glm::max(a.rect.to, b.rect.to)}};
        const DerivativeBounds derivatives = tester_.derivatives_a(both);
        if (derivatives.along[0].exists() || derivatives.length.x <= tester_.tolerance) return;
        if (is_same(a, b)) return refine_alone(a, depth + 1);
    }
    const Approach found = tester_.approach(a, b, start_a, start_b);
    if (found.is_apart) return;
    if (found.nearest.gap <= tester_.close && !b.is_cap() && settle(a, b, found.nearest)) return;
    tester_.split(a, b, found, depth,
                  [&](const Element& next_a, const Element& next_b, const Vec2& at_a, const Vec2& at_b) {
                      refine(next_a, next_b, at_a, at_b, depth + 1);
                  });
}

void CurveSearch::refine_alone(const Element& element, int depth) {
    for (int k = 0; k < 3; ++k) {
        const Element a = element.half(0, k / 2);
        const Element b = element.half(0, (k + 1) / 2);
        refine(a, b, a.rect.middle(), b.rect.middle(), depth);
    }
}

bool CurveSearch::settle(const Element& a, const Element& b, CommonPoint common) {
    const DerivativeBounds derivatives_a = tester_.derivatives_a(a);
    const DerivativeBounds derivatives_b = tester_.derivatives_b(b);
    const double tolerance = tester_.tolerance;
    const double sine = crossing_sine(derivatives_a, derivatives_b, b);
    const bool is_one_patch = is_self_ && a.patch == b.patch;
    if (sine <= 0 && !b.is_surface() && part_from_ends(derivatives_a, derivatives_b, tester_.close)) {
        finds_.points.push_back(common);
        return true;
    }
    if (sine <= 0 && b.is_surface() &&
        BoundedElement{b, derivatives_b}.is_sliver(tester_.simd, tester_.pair.b_to_a, tolerance)) {
        search_sides(a, b);
        return true;
    }
    const bool is_slight =
        sine * std::min(face_span_of(*a.patch), face_span_of(*b.patch)) <= most_divergence * tolerance;
    if (is_slight && !is_one_patch && !b.is_point() && is_shared(a, b)) return true;
    if (sine > 0) {
        common.reach = 2 * tolerance * (1 + 1 / sine);
    } else if (!(a.net().is_straight() && is_convex(tester_, b)) &&
               !lies_along(*a.patch, a.rect.from.x, a.rect.to.x,
                           is_one_patch ? b : Element{b.patch, whole_b_}, tester_.joined)) {
        return false;
    }
    finds_.points.push_back(common);
    return true;
}

void CurveSearch::search_sides(const Element& a, const Element& b) {
    for (int side = 0; side < 4; ++side) {
        const SideCurve edge(b, side);
        const auto on_surface = [&](CommonPoint common) {
            common.b = edge.place(common.b.at.x);
            return common;
        };
        const CurveFinds finds = between(tester_, a, edge.element());
        for (const CommonPoint& point : finds.points) finds_.points.push_back(on_surface(point));
        for (const CurveStretch& along : finds.stretches)
            finds_.stretches.push_back({on_surface(along.from), on_surface(along.to)});
    }
}

bool CurveSearch::lies_along(const Patch& a, double from, double to, const Element& b, double gap) const {
    // The ends come first, as they are the likeliest to stray.
    const int steps = std::max(4, a.net.degree_u + b.net().degree_u);
    for (int k = 0; k <= steps; ++k) {
        const double share = static_cast<double>((k + steps) % (steps + 1)) / steps;
        if (tester_.onto_b({&a, {glm::mix(from, to, share), 0}}, b).gap > gap) return false;
    }
    return true;
}

// From a point of B to one of A leads a path out to B's boundary, along it, and on along A.
bool CurveSearch::leaves_for_good(const Element& a, const Element& b, const CommonPoint& end,
                                  double sign) const {
    const Cone onward = tester_.derivatives_a(a).along[0].times(sign);
    const DerivativeBounds derivatives =
        tester_.derivatives_b({b.patch, {glm::min(b.rect.from, end.b.at), glm::max(b.rect.to, end.b.at)}});
    const bool is_surface = b.is_surface();
    const unsigned sides = tester_.sides_near({b.patch, whole_b_}, end.b.at, tester_.tolerance);
    for (int side = 0; side < (is_surface ? 4 : 2); ++side) {
        if ((sides >> side & 1U) == 0) continue;
        const Cone outward = derivatives.along[side / 2].times(side % 2 == 0 ? -1 : 1);
        const Cone& along = derivatives.along[1 - side / 2];
        const Vec3 normal = glm::cross(outward.axis, along.axis);
        if (is_surface ? least_turn(normal, outward, along) > 0 && least_turn(normal, onward, along) > 0
                       : glm::dot(outward.axis, onward.axis) > 0 && least_product(outward, onward) > 0)
            return true;
    }
    return false;
}

bool CurveSearch::is_shared(const Element& a, const Element& b) {
    const auto [entry, is_new] = shared_.try_emplace({a.patch, b.patch});
    Range& range = entry->second;
    if (is_new) {
        range.first = finds_.stretches.size();
        find_stretches({a.patch, whole_a_}, {b.patch, whole_b_});
        range.last = finds_.stretches.size();
    }
    for (std::size_t k = range.first; k < range.last; ++k) {
        const CurveStretch& stretch = finds_.stretches[k];
        if (stretch.to.a.at.x < a.rect.from.x || a.rect.to.x < stretch.from.a.at.x) continue;
        if ((stretch.from.a.at.x <= a.rect.from.x || leaves_for_good(a, b, stretch.from, -1)) &&
            (a.rect.to.x <= stretch.to.a.at.x || leaves_for_good(a, b, stretch.to, 1)))
            return true;
    }
    return false;
}

std::vector<double> CurveSearch::crossings_of_boundary(const Element& a, const Element& b) const {
    std::vector<double> breaks{a.rect.from.x, a.rect.to.x};
    if (b.is_surface()) {
        CurveSearch sides(tester_);
        sides.search_sides(a, b);
        for (const CommonPoint& point : sides.finds_.points) breaks.push_back(point.a.at.x);
        for (const CurveStretch& along : sides.finds_.stretches)
            breaks.insert(breaks.end(), {along.from.a.at.x, along.to.a.at.x});
    } else {
        for (const Vec2& end : {b.rect.from, b.rect.to}) {
            const CommonPoint common = tester_.onto_a(a, {b.patch, end});
            if (common.gap <= tester_.tolerance) breaks.push_back(common.a.at.x);
        }
    }
    std::sort(breaks.begin(), breaks.end());
    breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
    return breaks;
}

// A shared stretch can only end where one of the patches does.
void CurveSearch::find_stretches(const Element& a, const Element& b) {
    const double span = std::min(face_span_of(*a.patch), face_span_of(*b.patch));
    if (span <= point_share * tester_.tolerance) return;
    const auto at = [&](double along) { return tester_.onto_b({a.patch, {along, 0}}, b); };
    const std::vector<double> breaks = crossings_of_boundary(a, b);
    bool goes_on = false;
    for (std::size_t k = 1; k < breaks.size(); ++k) {
        const bool follows = std::exchange(goes_on, false);
        const CommonPoint middle = at((breaks[k - 1] + breaks[k]) / 2);
        if (middle.gap > tester_.tolerance ||
            !lies_along(*a.patch, breaks[k - 1], breaks[k], b, tester_.tolerance))
            continue;
        const CurveStretch stretch{at(breaks[k - 1]), at(breaks[k])};
        const double length = glm::distance(stretch.from.point, stretch.to.point);
        if (!(follows && length <= tester_.tolerance) && !tester_.is_overlap(middle, length)) continue;
        if (!follows) finds_.stretches.push_back(stretch);
        finds_.stretches.back().to = stretch.to;
        goes_on = true;
    }
}

}  // namespace sleve::detail
