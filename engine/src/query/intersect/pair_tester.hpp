// What every intersection search does with a pair of elements: bring them together, part them, or split them.
#pragma once

#include <sleve/intersect.hpp>
#include <unordered_map>

#include "engine/src/geometry/key_map.hpp"
#include "engine/src/geometry/projection.hpp"
#include "engine/src/query/intersect/derivative_bounds.hpp"
#include "engine/src/query/intersect/interior_filter.hpp"
#include "engine/src/query/intersect/shares.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {

struct Place {
    const Patch* patch = nullptr;
    Vec2 at{0};

    /// In its own body's coordinates.
    [[nodiscard]] Jet evaluate(const Kernels& simd) const { return Element{patch}.evaluate(simd, at); }
};

/// A place on each body, close together.
struct CommonPoint {
    Place a{};
    Place b{};
    /// Where `a` is, in A's coordinates.
    Vec3 point{0};
    double gap = infinity;
    /// How far from here the elements can stay within the tolerance.
    double reach = infinity;
};

struct Approach {
    bool is_apart = false;
    /// The nearest places found, and the direction that came closest to parting the elements.
    CommonPoint nearest{};
    Vec3 normal{0};
};

using PatchPair = std::pair<const Patch*, const Patch*>;

struct PatchPairHash {
    std::size_t operator()(const PatchPair& pair) const {
        return scrambled(scrambled(reinterpret_cast<std::uintptr_t>(pair.first)) +
                         reinterpret_cast<std::uintptr_t>(pair.second));
    }
};

template <class Value>
using PatchPairMap = std::unordered_map<PatchPair, Value, PatchPairHash>;

/// Elements are dropped when proved more than half the tolerance apart, and meet when found within `close`.
/// The room between lets every search end. Points are in A's coordinates.
class PairTester {
public:
    PairTester(const BodyPair& bodies, double length, bool self, const InteriorFilter& hidden,
               Progress& spent)
        : pair(bodies),
          tolerance(length),
          close(close_share * length),
          joined(joined_share * length),
          is_self(self),
          interiors(hidden),
          progress(spent) {}

    [[nodiscard]] Approach approach(const Element& a, const Element& b, const Vec2& start_a,
                                    const Vec2& start_b) const;
    /// The nearest place of an element to a place on the other body. Each needs the two to be close.
    [[nodiscard]] CommonPoint onto_b(const Place& a, const Element& b,
                                     const std::optional<Vec2>& start = {}) const;
    [[nodiscard]] CommonPoint onto_a(const Element& a, const Place& b,
                                     const std::optional<Vec2>& start = {}) const;
    [[nodiscard]] CommonPoint common_point(const Place& a, const Place& b) const;
    /// The common point in the world.
    [[nodiscard]] Hit hit(const CommonPoint& common) const;
    /// Whether the common point is inside a thick curve, or in the fold of one.
    [[nodiscard]] bool is_hidden(const CommonPoint& common) const;
    [[nodiscard]] bool is_fold(const CommonPoint& common) const;
    [[nodiscard]] Jet jet_a(const Place& a) const { return a.evaluate(simd); }
    [[nodiscard]] Jet jet_b(const Place& b) const;
    [[nodiscard]] DerivativeBounds derivatives_a(const Element& a) const {
        return {simd, a, Frame{}, control_point_error(pair.a.pad)};
    }
    [[nodiscard]] DerivativeBounds derivatives_b(const Element& b) const {
        return {simd, b, pair.b_to_a, control_point_error(pair.pad)};
    }
    /// Whether a curve of A that stays by B for this length, round this meeting, shares it or only touches.
    [[nodiscard]] bool is_overlap(const CommonPoint& middle, double length) const;
    /// The `Side` bits of the element's sides that pass within `radius` of the point at these parameters.
    [[nodiscard]] unsigned sides_near(const Element& element, const Vec2& at, double radius) const;
    /// A point of a body within `radius`, and as a rule the nearest. It proves nothing if there is none.
    [[nodiscard]] std::optional<Vec3> point_near(bool of_a, const Vec3& point, double radius) const;
    /// Whether the element is a cap so small that the rings round it stand for it.
    [[nodiscard]] bool is_speck(const Element& element) const;

    /// A length. The pad is a worst case, and points as a rule agree this well.
    [[nodiscard]] double rounding() const { return pair.pad / 64; }

    /// Calls `visit(a, b, start_a, start_b)` with the pairs that one split makes.
    template <class Visit>
    void split(const Element& a, const Element& b, const Approach& found, int depth, Visit visit) const {
        const Split how = choose(a, b, found, depth);
        const CommonPoint& from = found.nearest;
        if (how.side < 0) return progress.fall_short();
        for_each_child(how.side == 0 ? pair.a : pair.b, how.side == 0 ? a : b, how.direction,
                       [&](const Element& child) {
                           const Place& old = how.side == 0 ? from.a : from.b;
                           const Vec2 at = child.patch == old.patch ? child.rect.clamp(old.at) : Vec2(0.5);
                           how.side == 0 ? visit(child, b, at, from.b.at) : visit(a, child, from.a.at, at);
                       });
    }

    template <class Visit>
    void for_each_child(const Body& body, const Element& element, int direction, Visit visit) const {
        if (element.is_cap()) {
            for (const Patch& child : context.caps.children(*body.rules, *element.patch))
                visit(Element{&child});
        } else {
            for (int which = 0; which < 2; ++which) visit(element.half(direction, which));
        }
    }

    const BodyPair& pair;
    const double tolerance;
    const double close;
    /// Two common points are one if the gap between them stays below this.
    const double joined;
    /// Whether both bodies are one.
    const bool is_self;
    const InteriorFilter& interiors;
    Progress& progress;
    Context& context = progress.context;
    const Kernels& simd = context.simd;

private:
    [[nodiscard]] Split choose(const Element& a, const Element& b, const Approach& found, int depth) const;
    /// The point is in the element's own coordinates.
    [[nodiscard]] Vec2 foot(const Element& element, const Vec3& point,
                            const std::optional<Vec2>& start = {}) const {
        return project(context, element, point, start.value_or(element.rect.middle()), rounding());
    }

    /// Moves `best` to any nearer point of the element, and lowers `radius` to match.
    void offer_nearer(const Body& body, const Element& element, const Vec3& point, double& radius,
                      std::optional<Vec3>& best) const;
};

inline bool is_same(const Element& a, const Element& b) {
    return a.patch == b.patch && a.rect.from == b.rect.from && a.rect.to == b.rect.to;
}

}  // namespace sleve::detail
