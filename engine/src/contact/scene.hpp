// What the steps of a contact query share.
#pragma once

#include "engine/src/solve/newton.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// Surfaces that part at less than this slope touch along a line or a face.
inline constexpr double level_slope = 0.06;

/// A minimum that lies on a smooth seam is pulled across it by no more than Newton's error.
inline constexpr double resting_pull = 3e-4;

struct ContactScene {
    const BodyPair& pair;
    /// The shapes that the two bodies belong to.
    const Model& model_a;
    const Model& model_b;
    double tolerance;
    double margin;
    Work& work;
    const Kernels& simd = kernels();
    /// The smaller body's reach, which sets every length that is not a tolerance.
    double scale =
        std::max(std::min(pair.a.reach, pair.b.reach), 1e-6 * std::max(pair.a.reach, pair.b.reach));
    /// Whether both lie in one plane, where curves have sides and can cross.
    bool is_planar = std::abs(pair.b_to_a.rotation[2][2]) > 1 - 1e-12 &&
                     std::abs(pair.b_to_a.translation.z) <= tolerance &&
                     (model_a.info.dimension == 2 || model_b.info.dimension == 2);

    [[nodiscard]] const Body& body(int side) const { return side == 0 ? pair.a : pair.b; }
    [[nodiscard]] const Model& model(int side) const { return side == 0 ? model_a : model_b; }
    /// How far off a surface to look for what lies next to a point.
    [[nodiscard]] double probe_length() const { return 2e-3 * scale; }
    /// A cap this small counts as its tip.
    [[nodiscard]] double tip_size() const { return std::min(tolerance, 1e-6 * scale) + 16 * pair.pad; }
    /// Whether a point in A's coordinates is in that side's solid.
    [[nodiscard]] bool is_in(int side, const Vec3& point) const;
};

/// A pair of points that face each other, in A's coordinates, with the radii left out.
struct Facing {
    const Patch* patch[2]{};
    Witness witness;
    Vec3 point[2]{};
    /// Along the normal. Negative where the faces have passed through each other.
    double gap = 0;
    /// Whether the offset lies along the normal, and the normal leaves both solids.
    bool is_valid = false;
    /// Bits, as in `Step`, for the parameters at a side of their patch.
    unsigned held = 0;
    /// For each of those, the slope at which the gap would go on closing beyond the side.
    double pull[4]{};
    /// Each face's curvature, roughly.
    double curvature_of[2]{};
    /// Whether a point is on a collapsed side, where the slope is known in one direction only.
    bool is_at_pole[2]{};

    [[nodiscard]] double curvature() const { return curvature_of[0] + curvature_of[1]; }

    [[nodiscard]] const Vec2& at(int side) const { return side == 0 ? witness.a : witness.b; }
    [[nodiscard]] bool is_held(int parameter) const { return (held >> parameter & 1U) != 0; }
    [[nodiscard]] bool is_at_corner(int side) const { return is_held(2 * side) && is_held(2 * side + 1); }
    /// Newton's method can stall at a side that it ought to leave, where the gap closes going inward.
    [[nodiscard]] bool is_at_rest(double slope) const { return *std::min_element(pull, pull + 4) >= -slope; }
    [[nodiscard]] double pull_on(int side) const {
        return side == 0 ? std::max(pull[0], pull[1]) : std::max(pull[2], pull[3]);
    }
};

}  // namespace sleve::detail
