// What one view shows in one frame, as a list that the renderer draws.
#pragma once

#include <glm/vec4.hpp>
#include <optional>

#include "render/color.hpp"
#include "render/mesh.hpp"

namespace sleve::render {

enum class Layer {
    scene,  ///< Hidden behind solids.
    xray,   ///< Faint behind solids.
    front   ///< Over everything.
};

struct Pen {
    Color color = palette::white;
    /// In points of the window, as is `dash`.
    float width = 1.5F;
    Layer layer = Layer::scene;
    float dash = 0;
};

struct Material {
    /// With alpha below 1, glass.
    Color color = palette::white;
    /// The opacity of a faceted mesh's edges.
    double wire = 0;
    /// Only the points p with dot(cut, (p, 1)) >= 0 are drawn.
    glm::dvec4 cut{0, 0, 0, 1};
};

/// A level plane with a grid, which takes shadows and fades out at `radius`.
struct Floor {
    Vec3 center{0};
    double radius = 1;
    double spacing = 1;
};

using Edge = std::array<Vec3, 2>;

/// Solids are drawn first, then everything else in the order given, then the front layer.
class Picture {
public:
    struct Stroke {
        glm::vec3 from;
        glm::vec3 to;
        Color color;
        float width;
        float dash;
    };
    struct Corner {
        glm::vec3 position;
        Color color;
    };
    struct Instance {
        Mesh mesh;
        Pose pose;
        Material material;
    };
    enum class Kind { strokes, xray_strokes, triangles, nonzero_fill, even_odd_fill, glass };
    /// A run of `strokes`, `corners` or `glass`.
    struct Batch {
        Kind kind;
        std::size_t first;
        std::size_t count;
    };
    struct Content {
        std::optional<Floor> floor;
        std::vector<Instance> solids;
        std::vector<Instance> glass;
        std::vector<Stroke> strokes;
        std::vector<Stroke> front;
        std::vector<Corner> corners;
        std::vector<Batch> batches;
    };

    void floor(const Floor& floor) { content_.floor = floor; }
    void mesh(const Mesh& mesh, const Pose& pose, const Material& material);
    void line(const Vec3& from, const Vec3& to, const Pen& pen);
    void polyline(std::span<const Vec3> points, const Pen& pen);
    void loop(std::span<const Vec3> points, const Pen& pen);
    /// A disc with a dark rim, in the front layer.
    void dot(const Vec3& point, const Color& color, float diameter);
    /// The columns of `half_axes` lead from the centre to the middles of three faces.
    void box(const Vec3& center, const Mat3& half_axes, const Pen& pen);
    void convex(std::span<const Vec3> points, const Color& color);
    /// Fills what the edges enclose. They lie in one plane and form loops, but may come in any order.
    void fill(std::span<const Edge> edges, const Color& color, FillRule rule);

    [[nodiscard]] const Content& content() const { return content_; }

private:
    void extend(Kind kind, std::size_t first, std::size_t count);

    Content content_;
};

}  // namespace sleve::render
