#include "engine/src/query/intersect/surface_search.hpp"

#include "engine/src/geometry/normal.hpp"
#include "engine/src/query/intersect/curve_search.hpp"
#include "engine/src/query/intersect/divergence.hpp"
#include "engine/src/query/intersect/side_curve.hpp"
#include "engine/src/query/intersect/tangency.hpp"

namespace sleve::detail {
namespace {

/// Whether both elements lie in one slab, so that whatever they share is one contact.
bool are_level(const PairTester& tester, const BoundedElement& a, const BoundedElement& b) {
    const Frame& frame = tester.pair.b_to_a;
    const Element& larger = (a.size() > b.size() ? a : b).element;
    Vec3 normal = surface_normal(tester.simd, larger.net(), larger.rect.middle());
    if (&larger == &b.element) normal = frame.rotation * normal;
    return normal != Vec3(0) && a.element.thickness(tester.simd, normal) +
                                        b.element.thickness(tester.simd, frame.unturn(normal)) <=
                                    short_share * tester.tolerance;
}

double sine_at(const PairTester& tester, const CommonPoint& common) {
    const Vec3 normal_a = surface_normal(tester.simd, common.a.patch->net, common.a.at);
    const Vec3 normal_b = surface_normal(tester.simd, common.b.patch->net, common.b.at);
    return glm::length(glm::cross(normal_a, tester.pair.b_to_a.rotation * normal_b));
}

/// Whether the parameters of two places on one spline surface lead through other points, with no seam
/// between.
bool are_far_in_domain(const PairTester& tester, const Surface& surface, const CommonPoint& common) {
    const Location a = tester.pair.a.locate(*common.a.patch, common.a.at);
    const Location b = tester.pair.a.locate(*common.b.patch, common.b.at);
    const Vec3 point = point_at(surface, a.u, a.v);
    const auto is_far = [&](double u, double v) {
        return glm::distance(point_at(surface, u, v), point) > one_place * tester.tolerance;
    };
    // Parameters are clamped to the domain.
    constexpr double beyond = 1e300;
    return is_far((a.u + b.u) / 2, (a.v + b.v) / 2) && is_far(-beyond, a.v) && is_far(beyond, a.v) &&
           is_far(a.u, -beyond) && is_far(a.u, beyond);
}

}  // namespace

void SurfaceSearch::search(const Element& a, const Element& b) {
    refine(a, b, a.rect.middle(), b.rect.middle(), 0);
}

SurfaceFinds SurfaceSearch::finish() {
    is_finishing_ = true;
    for (const auto& [a, b, depth] : waiting_) {
        if (!a.is_cap() || !are_in_areas(*a.patch, *b.patch))
            refine(a, b, a.rect.middle(), b.rect.middle(), depth);
    }
    // Inside a shared area, every side of a patch is an arc. Those say nothing.
    std::erase_if(finds_.points,
                  [&](const CommonPoint& point) { return are_in_areas(*point.a.patch, *point.b.patch); });
    std::erase_if(finds_.arcs, [&](const Arc& arc) {
        return (arc.is_on_side && are_in_areas(*arc.a.patch, *arc.b.patch)) ||
               finds_.areas.contains({arc.a.patch->face, arc.b.patch->face});
    });
    return std::move(finds_);
}

bool SurfaceSearch::are_in_areas(const Patch& a, const Patch& b) const {
    return in_areas_[0].contains(a.face) && in_areas_[tester_.is_self ? 0 : 1].contains(b.face);
}

void SurfaceSearch::refine(const Element& a, const Element& b, const Vec2& start_a, const Vec2& start_b,
                           int depth) {
    const bool are_bezier = !a.is_cap() && !b.is_cap();
    if (const auto known = settled_.find({a.patch, b.patch}); known != settled_.end()) {
        if (known->second) return;
    } else if (tester_.is_self && are_bezier && settle_patches(*a.patch, *b.patch)) {
        return;
    }
    if (finds_.areas.contains({a.patch->face, b.patch->face})) return;
    constexpr int deep = 12;
    if (!is_finishing_ && (depth >= deep || (a.is_cap() && b.is_cap())))
        return waiting_.push_back({a, b, depth});
    if (!tester_.progress.spend(depth) || tester_.is_speck(a) || tester_.is_speck(b)) return;
    if (tester_.is_self && is_same(a, b)) return refine_alone(a, depth + 1);
    const Approach found = tester_.approach(a, b, start_a, start_b);

    if (found.is_apart) return;
    if (are_bezier && found.nearest.gap <= tester_.close && settle(a, b, found.nearest)) return;
    tester_.split(a, b, found, depth,
                  [&](const Element& next_a, const Element& next_b, const Vec2& at_a, const Vec2& at_b) {
                      refine(next_a, next_b, at_a, at_b, depth + 1);
                  });
}

void SurfaceSearch::refine_alone(const Element& element, int depth) {
    int direction = 0;
    if (!element.is_cap()) {
        const BoundedElement bounded{element, tester_.derivatives_a(element)};
        if (bounded.derivatives.chord_normals().exists() || bounded.size() <= tester_.tolerance ||
            bounded.is_sliver(tester_.simd, {}, tester_.tolerance))
            return;
        // So small and flat an element holds no more than the tip of a cusp, which is a joint.
        if (bounded.size() * bounded.size() <= tester_.tolerance * face_span_of(*element.patch) &&
            are_level(tester_, bounded, bounded))
            return;
        direction = bounded.derivatives.length.x > bounded.derivatives.length.y ? 0 : 1;
    } else if (element.patch->level >= deepest_level) {
        return tester_.progress.fall_short();
    }
    std::vector<Element> children;
    tester_.for_each_child(tester_.pair.a, element, direction,
                           [&](const Element& child) { children.push_back(child); });
    for (auto a = children.begin(); a != children.end(); ++a) {
        for (auto b = a; b != children.end(); ++b) refine(*a, *b, a->rect.middle(), b->rect.middle(), depth);
    }
}

bool SurfaceSearch::settle_patches(const Patch& patch_a, const Patch& patch_b) {
    const auto [entry, is_new] = settled_.try_emplace({&patch_a, &patch_b});
    if (!is_new || !tester_.progress.spend()) return entry->second;
    const Element a{&patch_a};
    const Element b{&patch_b};
    if (tester_.is_self && &patch_a == &patch_b)
        return entry->second = tester_.derivatives_a(a).chord_normals().exists();
    const Approach found = tester_.approach(a, b, Vec2(0.5), Vec2(0.5));
    if (found.is_apart || found.nearest.gap > tester_.close) return entry->second = found.is_apart;
    const std::optional<Abutment> abutment =
        abutment_of(tester_, {a, tester_.derivatives_a(a)}, {b, tester_.derivatives_b(b)}, found.nearest);
    if (abutment) add(side_arc(Arc::Kind::side_of_a, a, b, abutment->from, abutment->to));
    return entry->second = abutment.has_value();
}

bool SurfaceSearch::settle(const Element& element_a, const Element& element_b, const CommonPoint& near) {
    const BoundedElement a{element_a, tester_.derivatives_a(element_a)};
    const BoundedElement b{element_b, tester_.derivatives_b(element_b)};
    const Cone normals_a = a.derivatives.chord_normals();
    const Cone normals_b = b.derivatives.chord_normals();
    // If this is positive, every curve that the elements share rises along `direction`. So none is a loop,
    // and each runs from side to side.
    const Vec3 direction = unit_or(glm::cross(normals_a.axis, normals_b.axis), Vec3(0));
    const double sine = least_turn(direction, normals_a, normals_b);
    const double span = std::min(face_span_of(*element_a.patch), face_span_of(*element_b.patch));
    const bool has_sliver =
        !(sine > 0) && (a.is_sliver(tester_.simd, {}, tester_.tolerance) ||
                        b.is_sliver(tester_.simd, tester_.pair.b_to_a, tester_.tolerance));
    // A face with no area lies along its neighbours' edges.
    if (has_sliver && tester_.is_self) return true;
    const bool is_slight = !has_sliver && sine * span <= most_divergence * tester_.tolerance;
    if (is_slight || tester_.is_self) {
        if (const std::optional<Abutment> abutment = abutment_of(tester_, a, b, near)) {
            if (!settle_patches(*element_a.patch, *element_b.patch))
                add(side_arc(Arc::Kind::side_of_a, element_a, element_b, abutment->from, abutment->to));
            return true;
        }
    }
    if (is_slight && find_area(a, b, near)) return true;
    if (sine > 0) {
        find_crossings(element_a, element_b, direction, near);
        return true;
    }
    if (const std::optional<std::vector<Arc>> valleys = valleys_of(tester_, a, b, near)) {
        for (const Arc& arc : *valleys) add(arc);
        if (valleys->empty()) add(near);
        return true;
    }

    if (!has_sliver && !are_level(tester_, a, b)) return false;
    std::vector<Arc> arcs;
    const std::vector<CommonPoint> on_sides = meet_sides(element_a, element_b, !has_sliver, arcs);
    for (const Arc& arc : arcs) add(arc);
    for (const CommonPoint& point : on_sides) add(point);
    if (!has_sliver || on_sides.empty()) add(near);
    return true;
}

bool SurfaceSearch::find_area(const BoundedElement& a, const BoundedElement& b, const CommonPoint& near) {
    if (tester_.is_self && a.element.patch == b.element.patch) return false;
    CommonPoint inner = a.size() < b.size()
                            ? tester_.onto_b({a.element.patch, a.element.rect.middle()}, b.element)
                            : tester_.onto_a(a.element, {b.element.patch, b.element.rect.middle()});
    if (!share_area(tester_, inner)) {
        if (!osculate(tester_, near)) return false;
        // What they share may hold neither middle, but it holds the mean of its own corners.
        std::vector<Arc> unused;
        const std::vector<CommonPoint> corners = meet_sides(a.element, b.element, false, unused);
        if (corners.empty()) return false;
        Vec2 mean{0};
        for (const CommonPoint& corner : corners) mean += corner.a.at / static_cast<double>(corners.size());
        inner = tester_.onto_b({a.element.patch, mean}, b.element);
        if (!share_area(tester_, inner)) return false;
    }
    if (tester_.is_hidden(inner)) return true;
    in_areas_[0].insert(a.element.patch->face);
    in_areas_[tester_.is_self ? 0 : 1].insert(b.element.patch->face);
    finds_.areas[{a.element.patch->face, b.element.patch->face}] = inner;
    note_find();
    return true;
}

void SurfaceSearch::find_crossings(const Element& a, const Element& b, const Vec3& direction,
                                   const CommonPoint& near) {
    std::vector<Arc> side_arcs;
    std::vector<CommonPoint> ends = meet_sides(a, b, false, side_arcs);
    for (const Arc& along_side : side_arcs) add(along_side);
    if (tester_.progress.is_stopped()) return;
    if (ends.empty()) return add(near);
    Arc arc{Arc::Kind::crossing, a, b, direction};
    arc.width = crossing_width * tester_.tolerance;
    const auto is_within = [&](const std::optional<CommonPoint>& common) {
        return common && overshoot(tester_, *common, a, b) <= end_share * tester_.tolerance;
    };
    for (CommonPoint& end : ends) {
        // At a shallow angle, a near miss may be far to one side of the curve.
        if (end.gap <= tester_.pair.pad) continue;
        if (const std::optional<CommonPoint> exact = at_level(tester_, arc, end, arc.level(end));
            is_within(exact))
            end = *exact;
    }
    std::sort(ends.begin(), ends.end(), [&](const CommonPoint& first, const CommonPoint& second) {
        return arc.level(first) < arc.level(second);
    });
    const auto is_on_curve = [&](const CommonPoint& end) {
        return end.gap <= tester_.pair.pad + thin_share * tester_.tolerance;
    };
    for (std::size_t k = 0; k < ends.size(); ++k) {
        arc.from = arc.to = ends[k];
        for (std::size_t next = k + 1; next < ends.size() && is_on_curve(arc.from); ++next) {
            if (!is_on_curve(ends[next])) continue;
            const bool is_repeat =
                glm::distance(arc.to.point, ends[next].point) <= end_share * tester_.tolerance;
            if (!is_repeat && !is_within(between(tester_, arc, arc.to, ends[next], 0.5))) break;
            arc.to = ends[next];
            k = next;
        }
        add(arc);
    }
}

std::vector<CommonPoint> SurfaceSearch::meet_sides(const Element& a, const Element& b, bool only_free,
                                                   std::vector<Arc>& arcs) const {
    std::vector<CommonPoint> commons;
    for (int k = 0; k < 8; ++k) {
        const bool is_a = k < 4;
        const Element& own = is_a ? a : b;
        if (only_free && !is_free(own, k % 4)) continue;
        const SideCurve edge(own, k % 4);
        const CurveFinds finds =
            CurveSearch::between(is_a ? tester_ : reversed_, edge.element(), is_a ? b : a);
        const auto keep = [&](const CommonPoint& found) {
            const Place place = edge.place(found.a.at.x);
            return commons.emplace_back(is_a ? tester_.common_point(place, found.b)
                                             : tester_.common_point(found.b, place));
        };
        for (const CommonPoint& point : finds.points) keep(point);
        for (const CurveStretch& stretch : finds.stretches) {
            const CommonPoint from = keep(stretch.from);
            const CommonPoint to = keep(stretch.to);
            if (is_free(own, k % 4))
                arcs.push_back(side_arc(is_a ? Arc::Kind::side_of_a : Arc::Kind::side_of_b, a, b, from, to));
        }
    }
    return commons;
}

Arc SurfaceSearch::side_arc(Arc::Kind kind, const Element& a, const Element& b, CommonPoint from,
                            CommonPoint to) const {
    if (kind == Arc::Kind::side_of_b) {
        from.point = tester_.jet_b(from.b).p;
        to.point = tester_.jet_b(to.b).p;
    }
    Arc arc{kind, a, b, unit_or(to.point - from.point, {1, 0, 0}), from, to};
    // Any true crossing or tangency nearby is about gap / sine to one side, and takes this arc's place.
    double aside = 0;
    for (const CommonPoint& end : {from, to}) {
        if (end.gap > tester_.pair.pad)
            aside = std::max(aside, 3 * end.gap / (sine_at(tester_, end) + negligible_length));
    }
    const double span = std::min(face_span_of(*a.patch), face_span_of(*b.patch));
    arc.width = side_width * tester_.tolerance + std::min(aside, 4 * std::sqrt(tester_.tolerance * span));
    return arc;
}

bool SurfaceSearch::is_joint(const CommonPoint& common, bool is_on_arc) const {
    const Patch& a = *common.a.patch;
    const Patch& b = *common.b.patch;
    const double radius = one_place * tester_.tolerance;
    if (&a == &b)
        return glm::distance(tester_.jet_a({&a, (common.a.at + common.b.at) / 2.0}).p, common.point) <=
               radius;
    const unsigned sides_a = tester_.sides_near({&a}, common.a.at, radius);
    const unsigned sides_b = sides_a == 0 ? 0 : tester_.sides_near({&b}, common.b.at, radius);
    if (sides_b == 0) return false;
    // A sine. Sheets that meet at less than this go on into each other, as across a seam.
    constexpr double seam_sine = 0.01;
    if (!is_on_arc || common.gap > tester_.pair.pad || sine_at(tester_, common) < seam_sine) return true;
    // In a symmetric model, two sheets may cross just where each is cut into patches.
    if ((sides_a & ~a.seamless_sides()) == 0 || (sides_b & ~b.seamless_sides()) == 0) return false;
    const int part = tester_.pair.a.face(a).part;
    const auto* surface = std::get_if<Surface>(&parts_[static_cast<std::size_t>(part)]);
    return surface == nullptr || part != tester_.pair.a.face(b).part ||
           !are_far_in_domain(tester_, *surface, common);
}

CommonPoint SurfaceSearch::middle_of(const Arc& arc) const {
    const CommonPoint middle = between(tester_, arc, arc.from, arc.to, 0.5).value_or(arc.from);
    if (arc.kind == Arc::Kind::side_of_a) return tester_.onto_b(middle.a, arc.b);
    return arc.kind == Arc::Kind::side_of_b ? tester_.onto_a(arc.a, middle.b) : middle;
}

void SurfaceSearch::note_find() {
    stops_at_first_ ? tester_.progress.stop() : tester_.progress.reserve_for_tracing();
}

void SurfaceSearch::add(const CommonPoint& point) {
    const CommonPoint inside = tester_.common_point({point.a.patch, Rect{}.clamp(point.a.at)},
                                                    {point.b.patch, Rect{}.clamp(point.b.at)});
    if ((tester_.is_self && is_joint(inside, false)) || tester_.is_hidden(inside)) return;
    finds_.points.push_back(inside);
    note_find();
}

void SurfaceSearch::add(Arc arc) {
    if (glm::distance(arc.from.point, arc.to.point) <= short_share * tester_.tolerance) return add(arc.from);
    const CommonPoint middle = middle_of(arc);
    if (tester_.is_self && (is_joint(middle, true) || tester_.is_fold(middle))) return;
    arc.is_on_side = tester_.sides_near({arc.a.patch}, middle.a.at, tester_.tolerance) != 0 ||
                     tester_.sides_near({arc.b.patch}, middle.b.at, tester_.tolerance) != 0;
    stops_at_first_ ? finds_.points.push_back(middle) : finds_.arcs.push_back(arc);
    note_find();
}

}  // namespace sleve::detail
