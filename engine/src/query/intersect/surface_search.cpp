#include "engine/src/query/intersect/surface_search.hpp"

#include "engine/src/geometry/normal.hpp"
#include "engine/src/query/intersect/curve_search.hpp"
#include "engine/src/query/intersect/divergence.hpp"
#include "engine/src/query/intersect/tangency.hpp"

namespace sleve::detail {
namespace {

/// Whether both elements lie in one slab, so that whatever they share is one contact.
bool are_level(const Probe& probe, const Sheet& a, const Sheet& b) {
    const Frame& frame = probe.pair.b_to_a;
    const Element& larger = (a.size() > b.size() ? a : b).element;
    Vec3 normal = surface_normal(probe.simd, larger.net(), larger.rect.middle());
    if (&larger == &b.element) normal = frame.rotation * normal;
    return normal != Vec3(0) &&
           a.element.thickness(probe.simd, normal) + b.element.thickness(probe.simd, frame.unturn(normal)) <=
               probe.tolerance / 4;
}

double sine_at(const Probe& probe, const Meeting& meeting) {
    const Vec3 normal_a = surface_normal(probe.simd, meeting.a.patch->net, meeting.a.at);
    const Vec3 normal_b = surface_normal(probe.simd, meeting.b.patch->net, meeting.b.at);
    return glm::length(glm::cross(normal_a, probe.pair.b_to_a.rotation * normal_b));
}

/// Whether the parameters of two places on one spline surface lead through other points, with no seam
/// between.
bool are_far_in_domain(const Probe& probe, const Surface& surface, const Meeting& meeting) {
    const Location a = probe.pair.a.locate(*meeting.a.patch, meeting.a.at);
    const Location b = probe.pair.a.locate(*meeting.b.patch, meeting.b.at);
    const Vec3 point = point_at(surface, a.u, a.v);
    const auto is_far = [&](double u, double v) {
        return glm::distance(point_at(surface, u, v), point) > 4 * probe.tolerance;
    };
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
                  [&](const Meeting& point) { return are_in_areas(*point.a.patch, *point.b.patch); });
    std::erase_if(finds_.arcs, [&](const Arc& arc) {
        return (arc.is_on_side && are_in_areas(*arc.a.patch, *arc.b.patch)) ||
               finds_.areas.contains({arc.a.patch->face, arc.b.patch->face});
    });
    return std::move(finds_);
}

bool SurfaceSearch::are_in_areas(const Patch& a, const Patch& b) const {
    return in_areas_[0].contains(a.face) && in_areas_[probe_.is_self ? 0 : 1].contains(b.face);
}

void SurfaceSearch::refine(const Element& a, const Element& b, const Vec2& start_a, const Vec2& start_b,
                           int depth) {
    const bool are_bezier = !a.is_cap() && !b.is_cap();
    if (const auto known = settled_.find({a.patch, b.patch}); known != settled_.end()) {
        if (known->second) return;
    } else if (probe_.is_self && are_bezier && settle_patches(*a.patch, *b.patch)) {
        return;
    }
    if (finds_.areas.contains({a.patch->face, b.patch->face})) return;
    constexpr int deep = 12;
    if (!is_finishing_ && (depth >= deep || (a.is_cap() && b.is_cap())))
        return waiting_.push_back({a, b, depth});
    if (!probe_.effort.spend(depth) || probe_.is_speck(a) || probe_.is_speck(b)) return;
    if (probe_.is_self && is_same(a, b)) return refine_alone(a, depth + 1);
    const Approach found = probe_.approach(a, b, start_a, start_b);

    if (found.is_apart) return;
    if (are_bezier && found.nearest.gap <= probe_.close && settle(a, b, found.nearest)) return;
    probe_.split(a, b, found, depth,
                 [&](const Element& next_a, const Element& next_b, const Vec2& at_a, const Vec2& at_b) {
                     refine(next_a, next_b, at_a, at_b, depth + 1);
                 });
}

void SurfaceSearch::refine_alone(const Element& element, int depth) {
    int direction = 0;
    if (!element.is_cap()) {
        const Sheet sheet{element, probe_.slopes_a(element)};
        if (sheet.slopes.normals().exists() || sheet.size() <= probe_.tolerance ||
            sheet.is_sliver({}, probe_.tolerance))
            return;
        // So small and flat an element holds no more than the tip of a cusp, which is a joint.
        if (sheet.size() * sheet.size() <= probe_.tolerance * face_span_of(*element.patch) &&
            are_level(probe_, sheet, sheet))
            return;
        direction = sheet.slopes.length.x > sheet.slopes.length.y ? 0 : 1;
    } else if (element.patch->level >= deepest_level) {
        return probe_.effort.fall_short();
    }
    std::vector<Element> children;
    probe_.for_each_child(probe_.pair.a, element, direction,
                          [&](const Element& child) { children.push_back(child); });
    for (auto a = children.begin(); a != children.end(); ++a) {
        for (auto b = a; b != children.end(); ++b) refine(*a, *b, a->rect.middle(), b->rect.middle(), depth);
    }
}

bool SurfaceSearch::settle_patches(const Patch& patch_a, const Patch& patch_b) {
    const auto [entry, is_new] = settled_.try_emplace({&patch_a, &patch_b});
    if (!is_new || !probe_.effort.spend()) return entry->second;
    const Element a{&patch_a};
    const Element b{&patch_b};
    if (probe_.is_self && &patch_a == &patch_b) return entry->second = probe_.slopes_a(a).normals().exists();
    const Approach found = probe_.approach(a, b, Vec2(0.5), Vec2(0.5));
    if (found.is_apart || found.nearest.gap > probe_.close) return entry->second = found.is_apart;
    const std::optional<Abutment> common =
        abutment_of(probe_, {a, probe_.slopes_a(a)}, {b, probe_.slopes_b(b)}, found.nearest);
    if (common) add(side_arc(Arc::Kind::side_of_a, a, b, common->from, common->to));
    return entry->second = common.has_value();
}

bool SurfaceSearch::settle(const Element& element_a, const Element& element_b, const Meeting& near) {
    const Sheet a{element_a, probe_.slopes_a(element_a)};
    const Sheet b{element_b, probe_.slopes_b(element_b)};
    const Cone normals_a = a.slopes.normals();
    const Cone normals_b = b.slopes.normals();
    // If this is positive, every curve that the elements share rises along `direction`. So none is a loop,
    // and each runs from side to side.
    const Vec3 direction = unit_or(glm::cross(normals_a.axis, normals_b.axis), Vec3(0));
    const double sine = least_turn(direction, normals_a, normals_b);
    const double span = std::min(face_span_of(*element_a.patch), face_span_of(*element_b.patch));
    const bool has_sliver = !(sine > 0) && (a.is_sliver({}, probe_.tolerance) ||
                                            b.is_sliver(probe_.pair.b_to_a, probe_.tolerance));
    // A face with no area lies along its neighbours' edges.
    if (has_sliver && probe_.is_self) return true;
    const bool is_slight = !has_sliver && sine * span <= most_divergence * probe_.tolerance;
    if (is_slight || probe_.is_self) {
        if (const std::optional<Abutment> common = abutment_of(probe_, a, b, near)) {
            if (!settle_patches(*element_a.patch, *element_b.patch))
                add(side_arc(Arc::Kind::side_of_a, element_a, element_b, common->from, common->to));
            return true;
        }
    }
    if (is_slight && find_area(a, b, near)) return true;
    if (sine > 0) {
        find_crossings(element_a, element_b, direction, near);
        return true;
    }
    if (const std::optional<std::vector<Arc>> valleys = valleys_of(probe_, a, b, near)) {
        for (const Arc& arc : *valleys) add(arc);
        if (valleys->empty()) add(near);
        return true;
    }

    if (!has_sliver && !are_level(probe_, a, b)) return false;
    std::vector<Arc> arcs;
    const std::vector<Meeting> on_sides = meet_sides(element_a, element_b, !has_sliver, arcs);
    for (const Arc& arc : arcs) add(arc);
    for (const Meeting& point : on_sides) add(point);
    if (!has_sliver || on_sides.empty()) add(near);
    return true;
}

bool SurfaceSearch::find_area(const Sheet& a, const Sheet& b, const Meeting& near) {
    if (probe_.is_self && a.element.patch == b.element.patch) return false;
    Meeting inner = a.size() < b.size()
                        ? probe_.onto_b({a.element.patch, a.element.rect.middle()}, b.element)
                        : probe_.onto_a(a.element, {b.element.patch, b.element.rect.middle()});
    if (!share_area(probe_, inner)) {
        if (!osculate(probe_, near)) return false;
        // What they share may hold neither middle, but it holds the mean of its own corners.
        std::vector<Arc> unused;
        const std::vector<Meeting> corners = meet_sides(a.element, b.element, false, unused);
        if (corners.empty()) return false;
        Vec2 mean{0};
        for (const Meeting& corner : corners) mean += corner.a.at / static_cast<double>(corners.size());
        inner = probe_.onto_b({a.element.patch, mean}, b.element);
        if (!share_area(probe_, inner)) return false;
    }
    if (probe_.is_veiled(inner)) return true;
    in_areas_[0].insert(a.element.patch->face);
    in_areas_[probe_.is_self ? 0 : 1].insert(b.element.patch->face);
    finds_.areas[{a.element.patch->face, b.element.patch->face}] = inner;
    probe_.effort.stopped |= is_hasty_;
    return true;
}

void SurfaceSearch::find_crossings(const Element& a, const Element& b, const Vec3& direction,
                                   const Meeting& near) {
    std::vector<Arc> side_arcs;
    std::vector<Meeting> ends = meet_sides(a, b, false, side_arcs);
    for (const Arc& along_side : side_arcs) add(along_side);
    if (probe_.effort.stopped) return;
    if (ends.empty()) return add(near);
    Arc arc{Arc::Kind::crossing, a, b, direction};
    arc.width = 0.7 * probe_.tolerance;
    const auto is_held = [&](const std::optional<Meeting>& meeting) {
        return meeting && overshoot(probe_, *meeting, a, b) <= probe_.tolerance / 8;
    };
    for (Meeting& end : ends) {
        // At a shallow angle, a near miss may be far to one side of the curve.
        if (end.gap <= probe_.pair.pad) continue;
        if (const std::optional<Meeting> exact = at_level(probe_, arc, end, arc.level(end)); is_held(exact))
            end = *exact;
    }
    std::sort(ends.begin(), ends.end(), [&](const Meeting& first, const Meeting& second) {
        return arc.level(first) < arc.level(second);
    });
    const auto is_on_curve = [&](const Meeting& end) {
        return end.gap <= probe_.pair.pad + probe_.tolerance / 32;
    };
    for (std::size_t k = 0; k < ends.size(); ++k) {
        arc.from = arc.to = ends[k];
        for (std::size_t next = k + 1; next < ends.size() && is_on_curve(arc.from); ++next) {
            if (!is_on_curve(ends[next])) continue;
            const bool is_repeat = glm::distance(arc.to.point, ends[next].point) <= probe_.tolerance / 8;
            if (!is_repeat && !is_held(between(probe_, arc, arc.to, ends[next], 0.5))) break;
            arc.to = ends[next];
            k = next;
        }
        add(arc);
    }
}

std::vector<Meeting> SurfaceSearch::meet_sides(const Element& a, const Element& b, bool only_free,
                                               std::vector<Arc>& arcs) const {
    std::vector<Meeting> meetings;
    for (int k = 0; k < 8; ++k) {
        const bool is_a = k < 4;
        const Element& own = is_a ? a : b;
        if (only_free && !is_free(own, k % 4)) continue;
        const Edge edge(own, k % 4);
        const CurveFinds finds =
            CurveSearch::between(is_a ? probe_ : reversed_, edge.element(), is_a ? b : a);
        const auto keep = [&](const Meeting& found) {
            const Place place = edge.place(found.a.at.x);
            return meetings.emplace_back(is_a ? probe_.meeting(place, found.b)
                                              : probe_.meeting(found.b, place));
        };
        for (const Meeting& point : finds.points) keep(point);
        for (const CurveStretch& stretch : finds.stretches) {
            const Meeting from = keep(stretch.from);
            const Meeting to = keep(stretch.to);
            if (is_free(own, k % 4))
                arcs.push_back(side_arc(is_a ? Arc::Kind::side_of_a : Arc::Kind::side_of_b, a, b, from, to));
        }
    }
    return meetings;
}

Arc SurfaceSearch::side_arc(Arc::Kind kind, const Element& a, const Element& b, Meeting from,
                            Meeting to) const {
    if (kind == Arc::Kind::side_of_b) {
        from.point = probe_.jet_b(from.b).p;
        to.point = probe_.jet_b(to.b).p;
    }
    Arc arc{kind, a, b, unit_or(to.point - from.point, {1, 0, 0}), from, to};
    // Any true crossing or tangency nearby is about gap / sine to one side, and takes this arc's place.
    double aside = 0;
    for (const Meeting& end : {from, to}) {
        if (end.gap > probe_.pair.pad) aside = std::max(aside, 3 * end.gap / (sine_at(probe_, end) + 1e-100));
    }
    const double span = std::min(face_span_of(*a.patch), face_span_of(*b.patch));
    arc.width = 3 * probe_.tolerance + std::min(aside, 4 * std::sqrt(probe_.tolerance * span));
    return arc;
}

bool SurfaceSearch::is_joint(const Meeting& meeting, bool is_on_arc) const {
    const Patch& a = *meeting.a.patch;
    const Patch& b = *meeting.b.patch;
    const double radius = 4 * probe_.tolerance;
    if (&a == &b)
        return glm::distance(probe_.jet_a({&a, (meeting.a.at + meeting.b.at) / 2.0}).p, meeting.point) <=
               radius;
    const unsigned sides_a = probe_.sides_near({&a}, meeting.a.at, radius);
    const unsigned sides_b = sides_a == 0 ? 0 : probe_.sides_near({&b}, meeting.b.at, radius);
    if (sides_b == 0) return false;
    if (!is_on_arc || meeting.gap > probe_.pair.pad || sine_at(probe_, meeting) < 0.01) return true;
    // In a symmetric model, two sheets may cross just where each is cut into patches.
    if ((sides_a & ~a.seamless_sides()) == 0 || (sides_b & ~b.seamless_sides()) == 0) return false;
    const int part = probe_.pair.a.face(a).part;
    const auto* surface = std::get_if<Surface>(&parts_[static_cast<std::size_t>(part)]);
    return surface == nullptr || part != probe_.pair.a.face(b).part ||
           !are_far_in_domain(probe_, *surface, meeting);
}

Meeting SurfaceSearch::middle_of(const Arc& arc) const {
    const Meeting middle = between(probe_, arc, arc.from, arc.to, 0.5).value_or(arc.from);
    if (arc.kind == Arc::Kind::side_of_a) return probe_.onto_b(middle.a, arc.b);
    return arc.kind == Arc::Kind::side_of_b ? probe_.onto_a(arc.a, middle.b) : middle;
}

void SurfaceSearch::add(const Meeting& point) {
    const Meeting inside =
        probe_.meeting({point.a.patch, Rect{}.clamp(point.a.at)}, {point.b.patch, Rect{}.clamp(point.b.at)});
    if ((probe_.is_self && is_joint(inside, false)) || probe_.is_veiled(inside)) return;
    finds_.points.push_back(inside);
    probe_.effort.stopped |= is_hasty_;
}

void SurfaceSearch::add(Arc arc) {
    if (glm::distance(arc.from.point, arc.to.point) <= probe_.tolerance / 4) return add(arc.from);
    const Meeting middle = middle_of(arc);
    if (probe_.is_self && (is_joint(middle, true) || probe_.is_fold(middle))) return;
    arc.is_on_side = probe_.sides_near({arc.a.patch}, middle.a.at, probe_.tolerance) != 0 ||
                     probe_.sides_near({arc.b.patch}, middle.b.at, probe_.tolerance) != 0;
    is_hasty_ ? finds_.points.push_back(middle) : finds_.arcs.push_back(arc);
    probe_.effort.stopped |= is_hasty_;
}

}  // namespace sleve::detail
