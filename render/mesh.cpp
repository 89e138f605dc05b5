#include "render/mesh.hpp"

#include <glm/common.hpp>
#include <numeric>

#include "render/gl.hpp"

namespace sleve::render {
namespace {

struct MeshVertex {
    glm::vec3 position;
    glm::vec3 normal;
};

}  // namespace

struct Mesh::Buffers {
    VertexBuffer vertices{{3, 3}};
    GlObject elements{GlObject::Kind::buffer};
    GLsizei count;

    Buffers(std::span<const MeshVertex> corners, std::span<const GLuint> indices)
        : count(static_cast<GLsizei>(indices.size())) {
        vertices.upload(std::as_bytes(corners), GL_STATIC_DRAW);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, elements.id());
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, static_cast<GLsizeiptr>(indices.size_bytes()), indices.data(),
                     GL_STATIC_DRAW);
    }
};

Mesh::Mesh(const Tessellation& tessellation) {
    measure(tessellation.points);
    // Corners share a vertex when they have the same point and normal. Nearly every normal has one point.
    struct Use {
        int point = -1;
        GLuint vertex = 0;
    };
    std::vector<Use> last_use(tessellation.normals.size());
    std::vector<MeshVertex> vertices;
    std::vector<GLuint> indices;
    for (std::size_t i = 0; i < 3 * tessellation.triangles.size(); ++i) {
        const int point = tessellation.triangles[i / 3][i % 3];
        const auto normal = static_cast<std::size_t>(tessellation.corner_normals[i / 3][i % 3]);
        if (last_use[normal].point != point) {
            last_use[normal] = {point, static_cast<GLuint>(vertices.size())};
            vertices.push_back({tessellation.points[static_cast<std::size_t>(point)] - center_,
                                tessellation.normals[normal]});
        }
        indices.push_back(last_use[normal].vertex);
    }
    buffers_ = std::make_shared<Buffers>(vertices, indices);
}

Mesh::Mesh(std::span<const Vec3> points, std::span<const Triangle> triangles) {
    measure(points);
    std::vector<MeshVertex> vertices;
    for (const Triangle& triangle : triangles) {
        const auto corner = [&](std::size_t k) { return points[static_cast<std::size_t>(triangle[k])]; };
        const Vec3 area = cross(corner(1) - corner(0), corner(2) - corner(0));
        if (!(length(area) > 0)) continue;
        for (std::size_t k = 0; k < 3; ++k) vertices.push_back({corner(k) - center_, normalize(area)});
    }
    std::vector<GLuint> indices(vertices.size());
    std::iota(indices.begin(), indices.end(), 0U);
    buffers_ = std::make_shared<Buffers>(vertices, indices);
}

void Mesh::measure(std::span<const Vec3> points) {
    if (points.empty()) return;
    Bounds bounds{points[0], points[0]};
    for (const Vec3& point : points) bounds = {min(bounds.min, point), max(bounds.max, point)};
    center_ = (bounds.min + bounds.max) / 2.0;
    for (const Vec3& point : points) radius_ = std::max(radius_, length(point - center_));
}

void Mesh::draw() const {
    buffers_->vertices.bind();
    glDrawElements(GL_TRIANGLES, buffers_->count, GL_UNSIGNED_INT, nullptr);
}

}  // namespace sleve::render
