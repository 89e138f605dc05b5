// Between Box2D's floats and Sleve's doubles.
#pragma once

#include <box2d/b2_math.h>

#include <cmath>
#include <sleve/types.hpp>

namespace sleve::box2d::detail {

inline Vec3 to_sleve(const b2Vec2& v) { return {v.x, v.y, 0}; }
inline b2Vec2 to_box2d(const Vec2& v) { return {static_cast<float>(v.x), static_cast<float>(v.y)}; }

inline Pose to_sleve(const b2Transform& transform) {
    const Vec2 turn = normalize(Vec2(transform.q.c, transform.q.s));
    // Either bisects the angle, and the longer is the more exact.
    const Vec2 half = normalize(turn.x > 0 ? Vec2(1 + turn.x, turn.y) : Vec2(turn.y, 1 - turn.x));
    return {to_sleve(transform.p), Quat(half.x, 0, 0, half.y)};
}

inline bool same(const b2Transform& a, const b2Transform& b) {
    return a.p == b.p && a.q.s == b.q.s && a.q.c == b.q.c;
}

inline b2Vec2 local_direction(const b2Transform& frame, const Vec2& v) {
    return to_box2d({frame.q.c * v.x + frame.q.s * v.y, frame.q.c * v.y - frame.q.s * v.x});
}

inline b2Vec2 local_point(const b2Transform& frame, const Vec2& point) {
    return local_direction(frame, point - Vec2(frame.p.x, frame.p.y));
}

}  // namespace sleve::box2d::detail
