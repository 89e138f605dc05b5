// A host's loose triangles in the form that the traversals take. Nothing joins them: where two meet, the
// walk finds the neighbour through the tree.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

using Corners = std::array<Vec3, 3>;

/// Its arrays are reused, so it lives in a context's scratch memory.
class TriangleBody {
public:
    /// There must be at least one. Returns false for a coordinate that is not finite or is beyond the limit.
    bool assign(std::span<const Corners> triangles);

    [[nodiscard]] const Body& body() const { return body_; }
    /// The same for equal triangles, and all but surely not for others.
    [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }

private:
    /// A triangle is three quads, one at each corner.
    static constexpr std::uint32_t quads = 3;
    static constexpr std::size_t numbers_in_a_quad = 12;

    void add_quads(std::uint32_t index, const Corners& corners);
    /// Returns the node that it adds.
    std::int32_t add_node(std::span<std::uint32_t> triangles);
    [[nodiscard]] Vec3 point(std::uint32_t triangle, std::uint32_t quad, int corner) const {
        return patches_[quads * triangle + quad].net.point(corner);
    }

    std::vector<double> coordinates_;
    std::vector<Patch> patches_;
    std::vector<Face> faces_;
    std::vector<Leaf> leaves_;
    std::vector<bvh::Node> nodes_;
    std::vector<std::uint32_t> order_;
    Body body_;
    std::uint64_t fingerprint_ = 0;
};

}  // namespace sleve::detail
