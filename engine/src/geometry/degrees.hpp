// Degrees as types, so that one body of code is unrolled for the common nets and loops over the rest.
#pragma once

#include <sleve/spline.hpp>

#include "engine/src/geometry/net.hpp"

namespace sleve::detail {

template <int Value>
struct FixedDegree {
    static constexpr int most = Value;

    constexpr FixedDegree() = default;
    constexpr explicit FixedDegree(int /*value*/) {}
    // NOLINTNEXTLINE(google-explicit-constructor): it stands for its number.
    constexpr operator int() const { return Value; }
    [[nodiscard]] constexpr FixedDegree<2 * Value> doubled() const { return {}; }
};

template <int Most>
struct DegreeUpTo {
    static constexpr int most = Most;

    constexpr explicit DegreeUpTo(int degree) : value(degree) {}
    // NOLINTNEXTLINE(google-explicit-constructor): it stands for its number.
    constexpr operator int() const { return value; }
    /// Callers keep the result within `Most`.
    [[nodiscard]] constexpr DegreeUpTo doubled() const { return DegreeUpTo(2 * value); }

    int value;
};

using AnyDegree = DegreeUpTo<max_degree>;

/// A polynomial's degrees. Coefficient (i, j) is at i `row()` + j.
template <class U, class V>
struct Degrees {
    static constexpr int most_count = (U::most + 1) * (V::most + 1);

    U u;
    V v;

    [[nodiscard]] static constexpr Degrees of(const Net& net) { return {U(net.degree_u), V(net.degree_v)}; }
    [[nodiscard]] constexpr int row() const { return v + 1; }
    [[nodiscard]] constexpr int count() const { return (u + 1) * row(); }
    /// Those of a product of two such polynomials.
    [[nodiscard]] constexpr auto doubled() const {
        return Degrees<decltype(u.doubled()), decltype(v.doubled())>{u.doubled(), v.doubled()};
    }
};

template <int U, int V>
using FixedDegrees = Degrees<FixedDegree<U>, FixedDegree<V>>;
using AnyDegrees = Degrees<AnyDegree, AnyDegree>;

}  // namespace sleve::detail
