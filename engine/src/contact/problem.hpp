// What every step of a contact query shares: two bodies, what is asked of them, and its lengths.
#pragma once

#include "engine/src/geometry/context.hpp"
#include "engine/src/solve/convex_body.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// A list with a fixed capacity, on the stack.
template <class Item, std::size_t Capacity>
class SmallList {
public:
    /// Does nothing once the list is full.
    void add(const Item& item) {
        if (!is_full()) items_[size_++] = item;
    }
    void insert(std::size_t index, const Item& item) {
        add(item);
        std::rotate(begin() + index, end() - 1, end());
    }
    template <class Test>
    void erase_if(Test test) {
        size_ = static_cast<std::size_t>(std::remove_if(begin(), end(), test) - begin());
    }
    void clear() { size_ = 0; }

    [[nodiscard]] bool is_full() const { return size_ == Capacity; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] Item* begin() { return items_.data(); }
    [[nodiscard]] Item* end() { return begin() + size_; }
    [[nodiscard]] const Item* begin() const { return items_.data(); }
    [[nodiscard]] const Item* end() const { return begin() + size_; }
    [[nodiscard]] Item& operator[](std::size_t index) { return items_[index]; }
    [[nodiscard]] const Item& operator[](std::size_t index) const { return items_[index]; }

private:
    std::array<Item, Capacity> items_;
    std::size_t size_ = 0;
};

/// The points x with normal · x <= offset, in A's coordinates.
struct Cut {
    Vec3 normal{0};
    double offset = 0;
};

/// Part of space. Bodies that are wedged are solved one cell at a time; a quarter of a bore takes two cuts.
using Cell = SmallList<Cut, 4>;

/// A slope. Surfaces that part more gently than this lie level with each other, as along a line of contact.
inline constexpr double level_slope = 0.06;

/// A share of the scale. An overlap this shallow is a resting contact, whose side of a sheet is plain.
inline constexpr double shallow = 0.02;

/// Everything is in A's coordinates. Each body is taken less its least radius, which is put back at the end,
/// so balls and capsules overlap only once their centres do.
struct ContactProblem {
    /// `placed_b` is null if B is `convex`, or loose triangles.
    ContactProblem(Context& shared, const BodyPair& bodies, const Placed& placed_a, const Placed* placed_b,
                   const ConvexBody* convex_b, double asked_tolerance);

    /// `pivot` is where `motion` turns about. Both are in the world.
    void set_margin(double length, const Twist& motion, const Vec3& pivot);
    /// Takes the bodies whole, and not less their radii.
    void keep_radii() { radii = 0; }
    /// What is left out of one body.
    [[nodiscard]] double radius_left_out(int side) const { return radii > 0 ? body(side).radius : 0; }
    /// Puts a wider margin, which must cover the motion, in place of that.
    void look_all_round(double lookout) {
        margin += lookout;
        travel = turn = middle_travel = Vec3(0);
        swing = 0;
    }

    [[nodiscard]] const Body& body(int side) const { return side == 0 ? pair.a : pair.b; }
    /// Whether the body is a shape's own, and not one that was made for this query.
    [[nodiscard]] bool is_stored(int side) const {
        return side == 0 ? &pair.a == &a.model.body : b != nullptr && &pair.b == &b->model.body;
    }
    /// The bodies with B moved.
    [[nodiscard]] BodyPair shifted(const Vec3& shift) const;
    /// The widest gap that counts as a contact, at a point and along a normal.
    [[nodiscard]] double margin_at(const Vec3& point, const Vec3& normal) const {
        return margin + std::max(0.0, -glm::dot(normal, travel + glm::cross(turn, point)));
    }
    /// Whether a piece of one body lies in the other's solid once B is moved. Their surfaces must be apart.
    [[nodiscard]] bool is_contained(const Vec3& shift) const;
    /// From A to B, if one of them is a half-space.
    [[nodiscard]] std::optional<Vec3> half_space_normal() const;
    /// The gap left between bodies that have been moved apart by `depth`. A wide one is quick to prove.
    [[nodiscard]] double clearance(double depth) const { return 4 * tolerance + depth / 16; }

    /// How much wider than a contact's a gap must be, at this squared distance from it, to be of no account.
    [[nodiscard]] double rise(double squared_distance) const { return bend * squared_distance; }

    Context& context;
    BodyPair pair;
    const Placed& a;
    const Placed* b;
    const ConvexBody* convex;
    /// Tells one B from another, if it is no shape.
    std::uint64_t fingerprint = 0;
    /// No finer than rounding allows.
    double tolerance;
    /// Bodies that are no farther apart than this have no reliable normal between them, and count as
    /// crossing.
    double touching = tolerance / 4;
    /// The smaller body's reach, which sets every length that is not a tolerance.
    double scale;
    /// What is left out of both bodies.
    double radii = pair.a.radius + pair.b.radius;
    /// Whether both lie in the plane z = 0, where curves have sides and nothing may leave.
    bool is_planar = false;
    Cell cell;

    /// With the radii.
    double margin = 0;
    /// B's point x is about to move by travel + turn × x.
    Vec3 travel{0}, turn{0};
    /// The same at the middle of the smaller body, and the most by which it differs elsewhere on that body.
    Vec3 middle_travel{0};
    double swing = 0;
    /// Per length. A contact stands for whatever lies above a paraboloid with this coefficient.
    double bend = 0;
};

}  // namespace sleve::detail
