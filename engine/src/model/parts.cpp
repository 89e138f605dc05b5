#include "engine/src/model/parts.hpp"

#include <glm/gtc/quaternion.hpp>
#include <string>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {
namespace {

/// Scaled by a power of two until its square can neither underflow nor overflow.
template <class Vector>
Vector moderate(Vector vector) {
    double largest = 0;
    for (int k = 0; k < Vector::length(); ++k) largest = std::max(largest, std::abs(vector[k]));
    for (int k = 0; k < Vector::length(); ++k) vector[k] = std::scalbn(vector[k], -std::ilogb(largest));
    return vector;
}

void check_length(double length, const char* name) {
    if (!(length >= 0 && length <= largest_coordinate)) {
        throw Error(std::string(name) + " is negative, not a number, or above 1e15");
    }
}

void check_indices(const std::vector<int>& indices, std::size_t points) {
    if (indices.empty()) throw Error("the model is empty: it has no faces");
    for (const int index : indices) {
        if (index >= 0 && static_cast<std::size_t>(index) < points) continue;
        throw Error("index " + std::to_string(index) + " is out of range: there are " +
                    std::to_string(points) + " points, counted from 0");
    }
}

template <class Polygons>
void check_polygons(const Polygons& polygons) {
    check_indices(polygons.indices, polygons.points.size());
    std::size_t total = 0;
    for (const int size : polygons.face_sizes) {
        if (size < 3 || size > most_mesh_face_size) {
            throw Error("a face has " + std::to_string(size) + " vertices; it needs from 3 to " +
                        std::to_string(most_mesh_face_size));
        }
        total += static_cast<std::size_t>(size);
    }
    if (total != polygons.indices.size()) {
        throw Error("the face sizes add up to " + std::to_string(total) + ", but there are " +
                    std::to_string(polygons.indices.size()) + " indices");
    }
}

void check(const Cage& cage) { check_polygons(cage); }
void check(const Mesh& mesh) { check_polygons(mesh); }
void check(const Surface& surface) { validate(surface); }
void check(const TrianglePatch& patch) { validate(patch); }
void check(const Sphere& sphere) { check_length(sphere.radius, "a sphere's radius"); }
void check(const Capsule& capsule) { check_length(capsule.radius, "a capsule's radius"); }

void check(const Curve& curve) {
    validate(curve);
    check_length(curve.radius, "a curve's radius");
}

void check(const Bicubics& patches) {
    check_indices(patches.indices, patches.points.size());
    if (patches.indices.size() % 16 != 0) {
        throw Error("bicubic patches take sixteen indices each, but there are " +
                    std::to_string(patches.indices.size()));
    }
}

void check(const Region& region) {
    if (region.curves.empty()) throw Error("the region is empty: it has no curves");
    for (const Curve& curve : region.curves) {
        check(curve);
        if (curve.dimension != 2 || curve.radius != 0)
            throw Error("a region's curves must be planar, with no radius");
    }
}

void check(const Box& box) {
    for (int k = 0; k < 3; ++k) check_length(box.half_extents[k], "a box's half extent");
    const Quat& turn = box.pose.rotation;
    const glm::dvec4 entries{turn.x, turn.y, turn.z, turn.w};
    if (entries == glm::dvec4(0) || !is_finite(Vec3(entries)) || !std::isfinite(turn.w))
        throw Error("a box's rotation is zero or not finite");
}

void check(const HalfSpace& half) {
    if (half.normal == Vec3(0) || !is_finite(half.normal))
        throw Error("a half-space's normal is zero or not finite");
    check_length(std::abs(half.offset), "the size of a half-space's offset");
}

template <class Item>
std::size_t bytes_in(const std::vector<Item>& items) {
    return items.capacity() * sizeof(Item);
}

template <class Kind>
std::size_t held_bytes(const Kind& kind) {
    std::size_t bytes = 0;
    if constexpr (requires { kind.points; }) bytes += bytes_in(kind.points);
    if constexpr (requires { kind.indices; }) bytes += bytes_in(kind.indices);
    if constexpr (requires { kind.face_sizes; }) bytes += bytes_in(kind.face_sizes);
    if constexpr (requires { kind.weights; }) bytes += bytes_in(kind.weights);
    if constexpr (requires { kind.knots; }) bytes += bytes_in(kind.knots);
    if constexpr (requires { kind.knots_u; }) bytes += bytes_in(kind.knots_u) + bytes_in(kind.knots_v);
    if constexpr (requires { kind.tags; }) {
        bytes += bytes_in(kind.tags.creases) + bytes_in(kind.tags.corners) + bytes_in(kind.tags.holes);
    }
    if constexpr (requires { kind.curves; }) {
        for (const Curve& curve : kind.curves) bytes += sizeof(Curve) + held_bytes(curve);
    }
    return bytes;
}

/// A capsule's skin: a half circle with a straight middle, turned about the axis.
Surface skin_of(const Capsule& capsule) {
    const Mat3 axes = frame_around(unit_or(capsule.to - capsule.from, {0, 0, 1})) * capsule.radius;
    const double corner = std::sqrt(0.5);
    struct Ring {
        Vec3 center;
        double radius, weight;
    };
    std::vector<Ring> rings{
        {capsule.from - axes[2], 0, 1}, {capsule.from - axes[2], 1, corner}, {capsule.from, 1, 1}};
    Surface skin{
        .columns = 9, .knots_u = {0, 0, 0, 1, 1, 2, 2, 2}, .knots_v = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}};
    if (capsule.from != capsule.to) {
        rings.insert(rings.end(), {{(capsule.from + capsule.to) / 2.0, 1, 1}, {capsule.to, 1, 1}});
        skin.knots_u = {0, 0, 0, 1, 1, 2, 2, 3, 3, 3};
    }
    rings.insert(rings.end(), {{capsule.to + axes[2], 1, corner}, {capsule.to + axes[2], 0, 1}});
    skin.rows = static_cast<int>(rings.size());
    constexpr double around[]{1, 1, 0, -1, -1, -1, 0, 1};
    for (const Ring& ring : rings) {
        for (int k = 0; k < skin.columns; ++k) {
            skin.points.push_back(ring.center +
                                  ring.radius * (around[k % 8] * axes[0] + around[(k + 6) % 8] * axes[1]));
            skin.weights.push_back(ring.weight * (k % 2 == 0 ? 1 : corner));
        }
    }
    return skin;
}

/// The part as a kind that stays itself under these factors.
Part scalable(const Part& part, const Vec3& factors) {
    const Vec3 sizes = glm::abs(factors);
    const auto* curve = std::get_if<Curve>(&part);
    const bool alike =
        sizes.x == sizes.y && (sizes.y == sizes.z || (curve != nullptr && curve->dimension == 2));
    if (const auto* box = std::get_if<Box>(&part)) {
        const Quat& turn = box->pose.rotation;
        return Vec3(turn.x, turn.y, turn.z) == Vec3(0) || factors == Vec3(factors.x) ? part : mesh_of(*box);
    }
    if (alike || radius_of(part) == 0) return part;
    if (const auto* sphere = std::get_if<Sphere>(&part))
        return skin_of({sphere->center, sphere->center, sphere->radius});
    if (const auto* capsule = std::get_if<Capsule>(&part)) return skin_of(*capsule);
    throw Error("a curve with a radius cannot be scaled by unequal factors");
}

}  // namespace

void check_part(const Part& part) {
    for_each_point(part, [](const Vec3& point) {
        if (!is_finite(point)) throw Error("a control point is not finite (NaN or infinity)");
        if (glm::any(glm::greaterThan(glm::abs(point), Vec3(largest_coordinate)))) {
            throw Error("a control point has a coordinate above the limit of 1e15");
        }
    });
    std::visit([](const auto& kind) { check(kind); }, part);
}

Part shifted(Part part, const Vec3& origin) {
    for_each_point(part, [&](Vec3& point) { point -= origin; });
    return part;
}

Part scaled(const Part& part, const Vec3& factors) {
    Part result = scalable(part, factors);
    for_each_point(result, [&](Vec3& point) { point *= factors; });
    std::visit(
        [&](auto& kind) {
            if constexpr (requires { kind.radius; }) kind.radius *= std::abs(factors.x);
            if constexpr (requires { kind.half_extents; }) kind.half_extents *= glm::abs(factors);
            if constexpr (requires { kind.offset; }) {
                kind.normal = unit_normal(kind) / factors;
                kind.offset /= glm::dot(kind.normal, unit_normal(kind));
            }
        },
        result);
    return result;
}

Mesh mesh_of(const Box& box) {
    Mesh mesh{.face_sizes = std::vector(6, 4),
              .indices = {0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6}};
    const Mat3 rotation = glm::mat3_cast(glm::normalize(moderate(box.pose.rotation)));
    for (int k = 0; k < 8; ++k) {
        const Vec3 signs{k % 2 == 0 ? -1 : 1, k / 2 % 2 == 0 ? -1 : 1, k / 4 == 0 ? -1 : 1};
        mesh.points.push_back(box.pose.translation + rotation * (signs * box.half_extents));
    }
    return mesh;
}

Vec3 unit_normal(const HalfSpace& half) { return glm::normalize(moderate(half.normal)); }

double radius_of(const Part& part) {
    return std::visit(
        [](const auto& kind) {
            if constexpr (requires { kind.radius; }) return kind.radius;
            return 0.0;
        },
        part);
}

std::size_t bytes_of(const Part& part) {
    return sizeof(Part) + std::visit([](const auto& kind) { return held_bytes(kind); }, part);
}

}  // namespace sleve::detail
