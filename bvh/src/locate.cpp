#include "bvh/src/locate.hpp"

#include <cmath>

#include "bvh/src/walk.hpp"

namespace sleve::bvh {
namespace {

/// Distances here are squared.
class Locator {
public:
    Locator(const Vec3& point, double enough) : point_(point), enough_(static_cast<float>(enough * enough)) {}

    /// Four lanes suit every CPU's baseline, so this is left to the compiler.
    unsigned test(const Node& node, Slots& out) const {
        // Among boxes that hold the point, the key prefers a near centre.
        constexpr float centre_share = 1e-3F;
#pragma GCC unroll 1
        for (int slot = 0; slot < 4; ++slot) {
            const float offset[3]{node.center[0][slot] - point_.x, node.center[1][slot] - point_.y,
                                  node.center[2][slot] - point_.z};
            float outside = 0;
            float off_centre = 0;
            for (int k = 0; k < 3; ++k) {
                const auto& axis = node.axis[k];
                const float along =
                    offset[0] * axis[0][slot] + offset[1] * axis[1][slot] + offset[2] * axis[2][slot];
                const float excess = std::abs(along) - node.half_extent[k][slot];
                outside += excess * (excess + std::abs(excess)) / 2;
                off_centre += offset[k] * offset[k];
            }
            out.lower[slot] = outside;
            out.key[slot] = outside + centre_share * off_centre;
        }
        return 15;
    }
    [[nodiscard]] float cutoff() const { return least_ > enough_ ? least_ : 0; }
    void leaf(std::uint32_t index, float distance) {
        least_ = distance;
        found = index;
    }

    std::uint32_t found = 0;

private:
    glm::vec3 point_;
    float enough_;
    float least_ = std::numeric_limits<float>::infinity();
};

}  // namespace

std::uint32_t locate(const Node* nodes, const Vec3& point, double enough) {
    Locator locator(point, enough);
    walk(nodes, locator);
    return locator.found;
}

}  // namespace sleve::bvh
