// What can be said of a part before it is cut into patches.
#pragma once

#include <sleve/shape.hpp>
#include <type_traits>

namespace sleve::detail {

/// Single precision must hold the square of any length.
inline constexpr double largest_coordinate = 1e15;
/// The tree's single precision must hold the rounding of a shape's size, 4e-6 of it, as a normal number.
inline constexpr double smallest_size = 1e-30;
inline constexpr int most_mesh_face_size = 10'000;

/// Throws `Error`, naming the cause.
void check_part(const Part& part);

/// Calls `visit` with each of the part's control points, in the order of `Shape::control_points`.
template <class SomePart, class Visit>
void for_each_point(SomePart& part, Visit visit) {
    std::visit(
        [&](auto& kind) {
            using Kind = std::remove_cvref_t<decltype(kind)>;
            if constexpr (std::is_same_v<Kind, Region>) {
                for (auto& curve : kind.curves) {
                    for (auto& point : curve.points) visit(point);
                }
            } else if constexpr (std::is_same_v<Kind, Sphere>) {
                visit(kind.center);
            } else if constexpr (std::is_same_v<Kind, Capsule>) {
                visit(kind.from);
                visit(kind.to);
            } else if constexpr (std::is_same_v<Kind, Box>) {
                visit(kind.pose.translation);
            } else if constexpr (!std::is_same_v<Kind, HalfSpace>) {
                for (auto& point : kind.points) visit(point);
            }
        },
        part);
}

/// The part with `origin` subtracted from its control points.
Part shifted(Part part, const Vec3& origin);
/// The part scaled about the origin, which may make it another kind.
Part scaled(const Part& part, const Vec3& factors);

/// Its faces are -x, +x, -y, +y, -z, +z.
Mesh mesh_of(const Box& box);
double radius_of(const Part& part);
std::size_t bytes_of(const Part& part);

/// A half-space's normal at unit length, however short or long it was given.
Vec3 unit_normal(const HalfSpace& half);

/// Cuts the polygons of meshes and boxes, concave or not, into triangles, once `origin` is subtracted. Lists
/// for each polygon a count, and then three of its corners' numbers for each triangle. A flat, convex quad
/// has none, since it is a bilinear patch as it is.
std::vector<int> triangulations(std::span<const Part> parts, const Vec3& origin);

/// Cuts each polygon as the first list does, or if that leaves it whole, as the second does.
std::vector<int> merged_triangulations(std::span<const int> first, std::span<const int> second);

}  // namespace sleve::detail
