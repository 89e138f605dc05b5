// Options and results, between C and C++.
#pragma once

#include "boundary.hpp"

namespace sleve::c {

/// Fills in those fields that the query's options have.
template <class Options>
Options options_of(const sleve_options* pointer, Options options = {}) {
    const sleve_options given = optional_input(pointer, "options");
    if (given.budget < 0) refuse("the budget is negative");
    if (given.tolerance != 0) options.tolerance = given.tolerance;
    if (given.budget != 0) options.budget = given.budget;
    if constexpr (requires { options.cache; })
        options.cache = given.cache == nullptr ? nullptr : &given.cache->cache;
    if constexpr (requires { options.any_hit; }) options.any_hit = given.any_hit != 0;
    if constexpr (requires { options.bound; }) {
        options.bound = choice(
            given.bound, {Bound::automatic, Bound::slefe, Bound::shell, Bound::hull, Bound::obb, Bound::aabb},
            "bound");
    }
    return options;
}

/// Throws for a status that is an error in C.
template <class Result>
sleve_report report_of(const Result& result) {
    if (result.status == Status::invalid_pose)
        refuse("a pose has a zero quaternion, or a number that is not finite");
    if (result.status == Status::invalid_argument) {
        refuse(
            "an argument is invalid: a tolerance or length that is negative, a number that is not finite, a "
            "zero direction, or a shape that does not suit the query");
    }
    const Work& work = result.work;
    return {static_cast<int32_t>(result.status),
            work.depth,
            work.nodes,
            work.leaves,
            work.pieces,
            work.newton_steps};
}

inline sleve_location location_of(const Location& at) { return {at.part, at.face, at.subface, at.u, at.v}; }

inline sleve_collide_result result_of(const Collision& c) {
    return {report_of(c),
            static_cast<int32_t>(c.verdict),
            to_c(c.point_a),
            to_c(c.point_b),
            location_of(c.location_a),
            location_of(c.location_b),
            {}};
}

/// Writes `*out` only once the whole query has succeeded.
template <class Result, class Query>
sleve_code answer(const char* function, Result* out, const Query& query) noexcept {
    return guarded(function, [&] {
        Result& result = required(out, "out");
        result = query();
    });
}

}  // namespace sleve::c
