// Turns each kind of part into faces, in Bézier form or as a cage's.
#pragma once

#include "engine/src/geometry/subdivision/cage.hpp"
#include "engine/src/model/patch_cutter.hpp"

namespace sleve::detail {

class FaceMaker {
public:
    /// Fills the model's faces and half-edges, but for their links.
    FaceMaker(Model& model, PatchCutter& cutter, Choices& choices)
        : model_(model),
          cutter_(cutter),
          choices_(choices),
          triangles_(model.topology->triangulations.data()) {}

    /// Before a build adds any part: compiles every cage's rules.
    RuleBook compile_cages(std::span<const Part> parts);
    void add_part(int index, const Part& part);

    /// For each half-edge; see `join_faces`.
    std::vector<std::uint32_t> vertex_numbers;
    /// The faces that `ShapeInfo` counts.
    int patch_count = 0;
    int curve_count = 0;
    /// The highest degree, and the largest ratio of two weights in one net.
    int highest_degree = 1;
    double weight_ratio = 1;

private:
    void add(const Cage& cage);
    void add(const Bicubics& patches);
    void add(const Surface& surface);
    void add(const TrianglePatch& patch);
    void add(const Mesh& mesh);
    void add(const Curve& curve, int index = 0, int region = 0);
    void add(const Region& region);
    void add(const Sphere& sphere);
    void add(const Capsule& capsule);
    void add(const Box& box);
    void add(const HalfSpace& half);

    /// `vertices` are its corners' indices in the part, if it has such.
    void add_face(Face face, std::size_t sides, const int* vertices = nullptr);
    void add_span(int index, const SurfaceSpan& span, const int* vertices = nullptr);
    void add_triangle(int index, int mesh_triangle, const TrianglePatch& patch,
                      const int* vertices = nullptr);
    /// A patch of the newest face. Its net lasts until the next call.
    Patch patch_of(std::span<const Vec3> points, std::span<const double> weights, int degree_u, int degree_v);

    Model& model_;
    PatchCutter& cutter_;
    Choices& choices_;
    const int* triangles_;
    /// How many points the earlier cages and meshes have.
    std::size_t first_number_ = 0;
    int part_ = 0;
    RuleCompiler compiler_;
    /// For each part that is a cage.
    std::vector<std::vector<CageFace>> cage_faces_;
    std::vector<double> planes_;
};

}  // namespace sleve::detail
