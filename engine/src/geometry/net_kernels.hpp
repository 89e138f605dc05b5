// The kernels for every net but the polynomial bicubic, chosen by its degrees.
#pragma once

#include <sleve/spline.hpp>

#include "engine/src/geometry/net.hpp"

namespace sleve::detail {

/// For one kind of net. `Kernels` says what each returns.
struct NetKernels {
    Jet (*jet)(const Net& net, const Vec2& at);
    double (*hull_bound)(const Net& net, const Rect& rect, const Vec3& direction);
    double (*slefe_bound)(const Net& net, const Rect& rect, const Vec3& direction);
    double (*support_bound)(const Net& net, const Rect& rect, const Vec3& direction);
    double (*support_bound_near)(const Net& net, const Rect& rect, const Vec3& direction, const Vec2& about);
    double (*quadric_bound)(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about);
    Vec2 (*bend)(const Net& net, const Rect& rect, const Vec3& direction);
    Bounds (*extents)(const Net& net, const Rect& rect, const Mat3& axes);
};

struct NetKernelTable {
    /// As [rational][degree in u][degree in v].
    const NetKernels* entries[2][max_degree + 1][max_degree + 1];

    [[nodiscard]] const NetKernels& operator[](const Net& net) const {
        return *entries[net.rational ? 1 : 0][net.degree_u][net.degree_v];
    }
};

/// The table for this CPU.
const NetKernelTable& net_kernels();

}  // namespace sleve::detail
