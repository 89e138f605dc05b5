// The queries of <sleve/query.hpp>.
#include "queries.hpp"

namespace sleve::c {
namespace {

static_assert(static_cast<int>(Verdict::separated) == SLEVE_SEPARATED &&
              static_cast<int>(Verdict::touching) == SLEVE_TOUCHING &&
              static_cast<int>(Verdict::contained) == SLEVE_CONTAINED);
static_assert(static_cast<int>(Impact::miss) == SLEVE_MISS && static_cast<int>(Impact::hit) == SLEVE_HIT &&
              static_cast<int>(Impact::overlapping) == SLEVE_OVERLAPPING &&
              static_cast<int>(Impact::gave_up) == SLEVE_GAVE_UP);
static_assert(static_cast<int>(Status::converged) == SLEVE_CONVERGED &&
              static_cast<int>(Status::budget_exhausted) == SLEVE_BUDGET_EXHAUSTED &&
              static_cast<int>(Status::precision_limit) == SLEVE_PRECISION_LIMIT &&
              static_cast<int>(Status::no_better_bound) == SLEVE_NO_BETTER_BOUND);

Motion motion_of(const sleve_motion* given, const char* name) {
    if (given == nullptr) return {};
    const sleve_motion& motion = input(given, name);
    return {pose_of(&motion.from), pose_of(&motion.to),
            motion.deformed == nullptr ? nullptr : &motion.deformed->shape};
}

class SupportFunction final : public Convex {
public:
    explicit SupportFunction(const sleve_convex& convex) : convex_(convex) {
        if (convex.support == nullptr) refuse("the support function is null");
    }

    Vec3 support(const Vec3& direction) const noexcept override {
        const sleve_vec3 along = to_c(direction);
        sleve_vec3 point{};
        convex_.support(convex_.user, &along, &point);
        return vector_of(point);
    }

    double radius() const noexcept override { return convex_.radius; }

private:
    sleve_convex convex_;
};

template <class Other>
sleve_contacts_result find_contacts(const sleve_shape* a, const sleve_pose* pose_a, const Other& b,
                                    const sleve_pose* pose_b, double margin, const sleve_options* options,
                                    std::span<sleve_contact> out) {
    // Kept, so that a warm query allocates nothing.
    thread_local std::vector<Contact> found;
    const sleve_report report =
        report_of(contacts(shape_of(a, "a"), pose_of(pose_a), b, pose_of(pose_b), found,
                           options_of(options, ContactOptions{.margin = margin})));
    const size_t count = std::min(found.size(), out.size());
    for (size_t i = 0; i < count; ++i) {
        const Contact& contact = found[i];
        out[i] = {to_c(contact.point_a),
                  to_c(contact.point_b),
                  to_c(contact.normal),
                  contact.distance,
                  contact.id,
                  location_of(contact.location_a),
                  location_of(contact.location_b),
                  {}};
    }
    return {report, count, found.size(), {}};
}

template <class Other>
sleve_sweep_result find_impact(const sleve_shape* a, const sleve_motion* motion_a, const Other& b,
                               const sleve_motion* motion_b, const sleve_options* options) {
    const Sweep s = sweep(shape_of(a, "a"), motion_of(motion_a, "motion_a"), b,
                          motion_of(motion_b, "motion_b"), options_of<SweepOptions>(options));
    return {report_of(s),
            static_cast<int32_t>(s.impact),
            s.time,
            to_c(s.point),
            to_c(s.normal),
            location_of(s.location_a),
            location_of(s.location_b),
            {}};
}

}  // namespace
}  // namespace sleve::c

using namespace sleve::c;

sleve_code sleve_cache_create(sleve_cache** out) {
    return create(__func__, out, [] { return sleve::Cache(); });
}

void sleve_cache_destroy(sleve_cache* cache) { delete cache; }

sleve_code sleve_distance(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                          const sleve_pose* pose_b, const sleve_options* options,
                          sleve_distance_result* out) {
    return answer(__func__, out, [&]() -> sleve_distance_result {
        const sleve::Distance d =
            sleve::distance(shape_of(a, "a"), pose_of(pose_a), shape_of(b, "b"), pose_of(pose_b),
                            options_of<sleve::DistanceOptions>(options));
        return {report_of(d),
                d.lower,
                d.upper,
                to_c(d.point_a),
                to_c(d.point_b),
                to_c(d.normal),
                location_of(d.location_a),
                location_of(d.location_b),
                {}};
    });
}

sleve_code sleve_collide(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                         const sleve_pose* pose_b, double clearance, const sleve_options* options,
                         sleve_collide_result* out) {
    return answer(__func__, out, [&] {
        return result_of(sleve::collide(shape_of(a, "a"), pose_of(pose_a), shape_of(b, "b"), pose_of(pose_b),
                                        options_of(options, sleve::CollideOptions{.clearance = clearance})));
    });
}

sleve_code sleve_closest(const sleve_shape* shape, const sleve_pose* pose, const sleve_vec3* point,
                         const sleve_options* options, sleve_closest_result* out) {
    return answer(__func__, out, [&]() -> sleve_closest_result {
        const sleve::Closest c =
            sleve::closest(shape_of(shape, "shape"), pose_of(pose), vector_of(required(point, "point")),
                           options_of<sleve::ClosestOptions>(options));
        return {report_of(c),
                c.lower,
                c.upper,
                to_c(c.point),
                to_c(c.normal),
                c.inside ? 1 : 0,
                location_of(c.location),
                {}};
    });
}

sleve_code sleve_raycast(const sleve_shape* shape, const sleve_pose* pose, const sleve_vec3* origin,
                         const sleve_vec3* direction, double max_distance, const sleve_options* options,
                         sleve_raycast_result* out) {
    return answer(__func__, out, [&]() -> sleve_raycast_result {
        const sleve::Ray ray{vector_of(required(origin, "origin")),
                             vector_of(required(direction, "direction"))};
        const sleve::RayHit h =
            sleve::raycast(shape_of(shape, "shape"), pose_of(pose), ray,
                           options_of(options, sleve::RayOptions{.max_distance = max_distance}));
        return {report_of(h),   h.hit ? 1 : 0,           h.distance, to_c(h.point),
                to_c(h.normal), location_of(h.location), {}};
    });
}

sleve_code sleve_contacts(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                          const sleve_pose* pose_b, double margin, const sleve_options* options,
                          sleve_contact* contacts, size_t capacity, sleve_contacts_result* out) {
    return answer(__func__, out, [&] {
        return find_contacts(a, pose_a, shape_of(b, "b"), pose_b, margin, options,
                             array(contacts, capacity, "contacts"));
    });
}

sleve_code sleve_contacts_convex(const sleve_shape* a, const sleve_pose* pose_a, const sleve_convex* b,
                                 const sleve_pose* pose_b, double margin, const sleve_options* options,
                                 sleve_contact* contacts, size_t capacity, sleve_contacts_result* out) {
    return answer(__func__, out, [&] {
        return find_contacts(a, pose_a, SupportFunction(input(b, "b")), pose_b, margin, options,
                             array(contacts, capacity, "contacts"));
    });
}

sleve_code sleve_penetration(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                             const sleve_pose* pose_b, const sleve_options* options,
                             sleve_penetration_result* out) {
    return answer(__func__, out, [&]() -> sleve_penetration_result {
        const sleve::Penetration p =
            sleve::penetration(shape_of(a, "a"), pose_of(pose_a), shape_of(b, "b"), pose_of(pose_b),
                               options_of<sleve::PenetrationOptions>(options));
        return {report_of(p), p.lower, p.upper, to_c(p.normal), {}};
    });
}

sleve_code sleve_sweep(const sleve_shape* a, const sleve_motion* motion_a, const sleve_shape* b,
                       const sleve_motion* motion_b, const sleve_options* options, sleve_sweep_result* out) {
    return answer(__func__, out,
                  [&] { return find_impact(a, motion_a, shape_of(b, "b"), motion_b, options); });
}

sleve_code sleve_sweep_convex(const sleve_shape* a, const sleve_motion* motion_a, const sleve_convex* b,
                              const sleve_motion* motion_b, const sleve_options* options,
                              sleve_sweep_result* out) {
    return answer(__func__, out, [&] {
        return find_impact(a, motion_a, SupportFunction(input(b, "b")), motion_b, options);
    });
}
