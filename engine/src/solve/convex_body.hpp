// A host's convex solid in the form that the traversals take.
#pragma once

#include <sleve/query.hpp>

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// A body of one leaf that lives on the stack. Its net is the corners of its box, which bound the solid's
/// speeds but are no points of it. The "core" is the solid without its radius.
class ConvexBody {
public:
    explicit ConvexBody(const Convex& convex);
    ConvexBody(const ConvexBody&) = delete;
    ConvexBody& operator=(const ConvexBody&) = delete;
    ~ConvexBody() = default;

    /// False for a negative radius, or a number that is not finite or is beyond 1e17.
    [[nodiscard]] bool is_valid() const { return is_valid_; }
    [[nodiscard]] const Body& body() const { return body_; }
    /// As `tolerance_for`, against a shape.
    [[nodiscard]] double tolerance(const std::optional<double>& given, const Model& other) const;

    /// A solid has no identity but its measures. This is never 0.
    [[nodiscard]] std::uint64_t fingerprint() const;

    /// These are of the core, in the body's coordinates.
    [[nodiscard]] Vec3 support(const Vec3& direction) const {
        // In single precision the square of a speck of rounding underflows, and a round rim is then
        // misplaced.
        const Vec3 speck{1e-12 * (std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z))};
        return convex_.support(glm::mix(direction, Vec3(0), glm::lessThan(glm::abs(direction), speck))) -
               body_.origin;
    }
    [[nodiscard]] const bvh::OrientedBox& box() const { return box_; }
    [[nodiscard]] const Vec3& inner_point() const { return inner_point_; }

private:
    const Convex& convex_;
    bool is_valid_ = false;
    bvh::OrientedBox box_;
    Vec3 inner_point_{0};
    bvh::Node node_;
    Leaf leaf_;
    Face face_;
    Patch patch_;
    double corners_[24]{};
    Body body_{&node_, &leaf_, &patch_, &face_};
};

}  // namespace sleve::detail
