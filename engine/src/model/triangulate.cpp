// Ear clipping in the plane that fits a polygon best.
#include <algorithm>
#include <numeric>

#include "engine/src/geometry/vectors.hpp"
#include "engine/src/model/parts.hpp"

namespace sleve::detail {
namespace {

class EarClipper {
public:
    explicit EarClipper(std::span<const Vec3> polygon) : polygon_(polygon), ring_(polygon.size()) {
        std::iota(ring_.begin(), ring_.end(), 0);
        for (std::size_t k = 2; k < polygon.size(); ++k) {
            normal_ += glm::cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]);
        }
        for (std::size_t k = 0; k < polygon.size(); ++k) {
            if (turn(at(k + ring_.size() - 1), at(k), at(k + 1)) <= 0) dents_.push_back(polygon[k]);
        }
    }

    [[nodiscard]] bool is_flat_convex_quad() const {
        if (polygon_.size() != 4 || !dents_.empty()) return false;
        const double warp = glm::dot(glm::normalize(normal_), at(0) - at(1) + at(2) - at(3));
        return warp * warp <= 1e-26 * squared(at(2) - at(0));
    }

    std::vector<int> clip() {
        std::vector<int> triangles;
        std::size_t first = 0;
        // A polygon that crosses itself may have no ear. After a fruitless lap, any corner will do.
        for (std::size_t misses = 0; ring_.size() >= 3;) {
            if (misses < ring_.size() && !is_ear(first)) {
                ++misses;
                first = (first + 1) % ring_.size();
                continue;
            }
            if (misses < ring_.size()) misses = 0;
            for (std::size_t k = 0; k < 3; ++k) triangles.push_back(ring_[(first + k) % ring_.size()]);
            const std::size_t tip = (first + 1) % ring_.size();
            ring_.erase(ring_.begin() + static_cast<std::ptrdiff_t>(tip));
            first = (tip + ring_.size() - 1) % ring_.size();
        }
        return triangles;
    }

private:
    [[nodiscard]] const Vec3& at(std::size_t place) const {
        return polygon_[static_cast<std::size_t>(ring_[place % ring_.size()])];
    }
    [[nodiscard]] double turn(const Vec3& a, const Vec3& b, const Vec3& c) const {
        return glm::dot(normal_, glm::cross(b - a, c - a));
    }
    [[nodiscard]] bool is_ear(std::size_t first) const {
        const Vec3& a = at(first);
        const Vec3& b = at(first + 1);
        const Vec3& c = at(first + 2);
        return turn(a, b, c) > 0 && std::none_of(dents_.begin(), dents_.end(), [&](const Vec3& dent) {
                   return dent != a && dent != b && dent != c && turn(a, b, dent) >= 0 &&
                          turn(b, c, dent) >= 0 && turn(c, a, dent) >= 0;
               });
    }

    std::span<const Vec3> polygon_;
    std::vector<int> ring_;
    Vec3 normal_{0};
    /// The corners that are not convex. Only they can spoil an ear.
    std::vector<Vec3> dents_;
};

void add_triangulations(const Mesh& mesh, const Vec3& origin, std::vector<int>& out) {
    const int* indices = mesh.indices.data();
    std::vector<Vec3> polygon;
    for (const int size : mesh.face_sizes) {
        polygon.resize(static_cast<std::size_t>(size));
        for (Vec3& point : polygon) point = mesh.points[static_cast<std::size_t>(*indices++)] - origin;
        if (size == 3) {
            out.insert(out.end(), {1, 0, 1, 2});
            continue;
        }
        EarClipper clipper(polygon);
        const std::vector<int> corners = clipper.is_flat_convex_quad() ? std::vector<int>{} : clipper.clip();
        out.push_back(static_cast<int>(corners.size() / 3));
        out.insert(out.end(), corners.begin(), corners.end());
    }
}

}  // namespace

std::vector<int> triangulations(std::span<const Part> parts, const Vec3& origin) {
    std::vector<int> all;
    for (const Part& part : parts) {
        if (const auto* mesh = std::get_if<Mesh>(&part)) add_triangulations(*mesh, origin, all);
        if (const auto* box = std::get_if<Box>(&part))
            add_triangulations(mesh_of(std::get<Box>(shifted(*box, origin))), Vec3(0), all);
    }
    all.shrink_to_fit();
    return all;
}

std::vector<int> merged_triangulations(std::span<const int> first, std::span<const int> second) {
    const auto take = [](std::span<const int>& list) {
        const std::span<const int> polygon = list.first(1 + 3 * static_cast<std::size_t>(list[0]));
        list = list.subspan(polygon.size());
        return polygon;
    };
    std::vector<int> all;
    while (!first.empty()) {
        const std::array both{take(first), take(second)};
        const std::span<const int> cut = both[both[0][0] == 0 ? 1 : 0];
        all.insert(all.end(), cut.begin(), cut.end());
    }
    return all;
}

}  // namespace sleve::detail
