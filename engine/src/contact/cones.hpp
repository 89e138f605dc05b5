// Drops pairs of boxes whose surfaces do not face each other, so that a wide margin costs little.
#pragma once

#include "engine/src/contact/scene.hpp"

namespace sleve::detail {

/// About the most by which the normal turns within a cap.
double turning_in(const Patch& cap);

/// At a contact the two normals are opposed, and lie along the line between the points. Each box has a
/// cone that holds its normals, which the first query to need it works out and leaves in the model.
class ConeFilter {
public:
    explicit ConeFilter(const ContactScene& scene);

    /// Of the `open` lanes, those that may hold a contact or an extreme point, now or after the bodies
    /// have moved by `skin`. Boxes that nearly touch always pass, since crossings must be seen.
    [[nodiscard]] unsigned facing_lanes(bvh::Boxes a, bvh::Boxes b, const bvh::Lanes& lanes, unsigned open,
                                        double skin) const;

private:
    struct Outline;
    [[nodiscard]] Outline outline_of(int side, const bvh::Node& node, int slot) const;

    const ContactScene& scene_;
    /// Whether the normals' signs mean something: both shapes are solid throughout.
    bool is_signed_;
};

}  // namespace sleve::detail
