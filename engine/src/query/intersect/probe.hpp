// What every intersection search does with a pair of elements: bring them together, part them, or split them.
#pragma once

#include <sleve/intersect.hpp>
#include <unordered_map>

#include "engine/src/geometry/key_map.hpp"
#include "engine/src/query/intersect/cones.hpp"
#include "engine/src/query/intersect/veil.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {

/// What a query has spent, and whether it goes on.
struct Effort {
    std::int64_t budget = 0;
    Report report{};
    bool stopped = false;

    /// Counts an element, and returns whether it may be worked on.
    bool spend(int depth = 0) {
        if (!stopped && ++report.work.pieces > budget) {
            report.status = Status::budget_exhausted;
            stopped = true;
        }
        report.work.depth = std::max(report.work.depth, depth);
        return !stopped;
    }
    void fall_short() {
        if (report.status == Status::converged) report.status = Status::precision_limit;
    }
};

struct Place {
    const Patch* patch = nullptr;
    Vec2 at{0};
};

/// A place on each body, close together.
struct Meeting {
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
    Meeting nearest{};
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

/// Pieces are dropped when proved more than half the tolerance apart, and meet when found within `close`.
/// The room between lets every search end. Points are in A's coordinates.
class Probe {
public:
    Probe(const BodyPair& bodies, double length, bool self, const Veil& hidden, Effort& spent)
        : pair(bodies),
          tolerance(length),
          close(0.75 * length),
          joined(0.85 * length),
          is_self(self),
          veil(hidden),
          effort(spent) {}

    [[nodiscard]] Approach approach(const Element& a, const Element& b, const Vec2& start_a,
                                    const Vec2& start_b) const;
    /// The nearest place of an element to a place on the other body. Each needs the two to be close.
    [[nodiscard]] Meeting onto_b(const Place& a, const Element& b,
                                 const std::optional<Vec2>& start = {}) const;
    [[nodiscard]] Meeting onto_a(const Element& a, const Place& b,
                                 const std::optional<Vec2>& start = {}) const;
    [[nodiscard]] Meeting meeting(const Place& a, const Place& b) const;
    /// The meeting in the world.
    [[nodiscard]] Hit hit(const Meeting& meeting) const;
    /// Whether the meeting is inside a thick curve, or in the fold of one.
    [[nodiscard]] bool is_veiled(const Meeting& meeting) const;
    [[nodiscard]] bool is_fold(const Meeting& meeting) const;
    [[nodiscard]] Jet jet_a(const Place& a) const { return simd.jet(a.patch->net, a.at); }
    [[nodiscard]] Jet jet_b(const Place& b) const;
    [[nodiscard]] Slopes slopes_a(const Element& a) const { return {a, Frame{}, pair.a.pad / 16}; }
    [[nodiscard]] Slopes slopes_b(const Element& b) const { return {b, pair.b_to_a, pair.pad / 16}; }
    /// Whether a curve of A that stays by B for this length, round this meeting, shares it or only touches.
    [[nodiscard]] bool is_overlap(const Meeting& middle, double length) const;
    /// The `Side` bits of the element's sides that pass within `radius` of the point at these parameters.
    [[nodiscard]] unsigned sides_near(const Element& element, const Vec2& at, double radius) const;
    /// A point of a body within `radius`, and as a rule the nearest. It proves nothing if there is none.
    [[nodiscard]] std::optional<Vec3> point_near(bool of_a, const Vec3& point, double radius) const;
    /// Whether the element is a cap so small that the rings round it stand for it.
    [[nodiscard]] bool is_speck(const Element& element) const;

    /// Calls `visit(a, b, start_a, start_b)` with the pairs that one split makes.
    template <class Visit>
    void split(const Element& a, const Element& b, const Approach& found, int depth, Visit visit) const {
        const Split how = choose(a, b, found, depth);
        const Meeting& from = found.nearest;
        if (how.side < 0) return effort.fall_short();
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
            for (const Patch& child : caps->children(*body.rules, *element.patch)) visit(Element{&child});
        } else {
            for (int which = 0; which < 2; ++which) visit(element.half(direction, which));
        }
    }

    const BodyPair& pair;
    const double tolerance;
    const double close;
    /// Two meetings are one if the gap between them stays below this.
    const double joined;
    /// Whether both bodies are one.
    const bool is_self;
    const Veil& veil;
    Effort& effort;
    const Kernels& simd = kernels();
    CapLease caps;

private:
    [[nodiscard]] Split choose(const Element& a, const Element& b, const Approach& found, int depth) const;
    /// The point is in the element's own coordinates.
    [[nodiscard]] Vec2 foot(const Element& element, const Vec3& point,
                            const std::optional<Vec2>& start = {}) const;
    /// Moves `best` to any nearer point of the element, and lowers `radius` to match.
    void offer_nearer(const Body& body, const Element& element, const Vec3& point, double& radius,
                      std::optional<Vec3>& best) const;
};

inline bool is_same(const Element& a, const Element& b) {
    return a.patch == b.patch && a.rect.from == b.rect.from && a.rect.to == b.rect.to;
}

/// A side of a surface's element, as a curve. Not copied, since its patch points into it.
class Edge {
public:
    /// Side 2 k + end is where parameter k is at that end.
    Edge(const Element& surface, int side);
    Edge(const Edge&) = delete;
    Edge& operator=(const Edge&) = delete;
    ~Edge() = default;

    [[nodiscard]] Element element() const;
    /// The place on the surface for a parameter of the curve.
    [[nodiscard]] Place place(double along) const;

private:
    Element surface_;
    int fixed_;
    double level_;
    Patch patch_;
    double coordinates_[4 * (max_degree + 1)];
};

}  // namespace sleve::detail
