// Triangles in the graphics card's memory.
#pragma once

#include <memory>
#include <sleve/shell.hpp>
#include <span>

namespace sleve::render {

class Mesh {
public:
    /// Smooth, with the surface's own normals.
    explicit Mesh(const Tessellation& tessellation);
    /// Faceted. Only such a mesh can show its edges.
    Mesh(std::span<const Vec3> points, std::span<const Triangle> triangles);

    void draw() const;
    /// Vertices are kept relative to this point, so that floats suffice far from the origin.
    [[nodiscard]] const Vec3& center() const { return center_; }
    [[nodiscard]] double radius() const { return radius_; }

private:
    struct Buffers;

    void measure(std::span<const Vec3> points);

    std::shared_ptr<const Buffers> buffers_;
    Vec3 center_{0};
    double radius_ = 0;
};

}  // namespace sleve::render
