// The boundary of whatever has a radius, as surfaces or, in the plane, as curves.
#pragma once

#include <optional>
#include <sleve/shape.hpp>
#include "engine/src/geometry/context.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// Whether any part has a radius.
bool has_radius(const Shape& shape);

/// Spheres and capsules are exact. Round a thick curve, the offset surface is fitted to a small share of the
/// tolerance.
class OffsetSurface {
public:
    /// Where one of the offset surface's parts comes from.
    struct Source {
        int part = 0;
        bool is_copy = true;
        /// The centre line's parameter, and its length so far, at u = 0 and u = 1.
        Vec2 parameters{0};
        Vec2 lengths{0};
        /// The length of a closed centre line; else 0.
        double round_trip = 0;
    };

    /// Building takes far longer than most queries, so a workspace keeps its last two. Throws `Error`.
    static std::shared_ptr<const OffsetSurface> of(Context& context, const Shape& shape, double tolerance,
                                                   bool is_planar);

    OffsetSurface(const Shape& solid, double tolerance, bool is_planar);

    /// The other parts are in it unchanged.
    [[nodiscard]] const Shape& shape() const { return *shape_; }
    /// False if the tolerance asks for more parts than an offset surface may have.
    [[nodiscard]] bool is_accurate() const { return is_accurate_; }
    /// The place on the solid: for an offset surface, on its centre line.
    [[nodiscard]] Location original(const Location& location) const;
    /// Where a thick curve bends sharply or meets itself, part of its offset surface lies inside it. Empty if
    /// the budget cannot tell.
    [[nodiscard]] std::optional<bool> is_buried(Context& context, const Vec3& point, double depth) const;
    /// Whether two places are so near along one thick curve that they only meet in the fold of a bend.
    [[nodiscard]] bool are_in_one_bend(const Location& first, const Location& second) const;

private:
    Shape solid_;
    double tolerance_;
    bool is_planar_;
    bool is_accurate_ = true;
    std::optional<Shape> shape_;
    std::optional<Shape> thick_curves_;
    std::vector<Source> sources_;
};

}  // namespace sleve::detail
