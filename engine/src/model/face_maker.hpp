// Turns each kind of part into faces, in Bézier form or as a cage's.
#pragma once

#include "engine/src/geometry/subdivision/cage.hpp"
#include "engine/src/model/patch_cutter.hpp"
#include "engine/src/model/seams.hpp"

namespace sleve::detail {

class FaceMaker {
public:
    FaceMaker(PatchCutter& cutter, Choices& choices) : cutter_(cutter), choices_(choices) {}

    /// Before a build adds any part: compiles every cage's rules.
    RuleBook compile_cages(std::span<const Part> parts);
    void add_part(int index, const Part& part);

    std::vector<Face> faces;
    /// Filled only while the choices are being recorded.
    Seams seams;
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

    void add_span(int index, const SurfaceSpan& span);
    void add_triangle(int index, int mesh_triangle, const TrianglePatch& patch);
    /// A patch of the newest face. Its net lasts until the next call.
    Patch patch_of(std::span<const Vec3> points, std::span<const double> weights, int degree_u, int degree_v);

    PatchCutter& cutter_;
    Choices& choices_;
    int part_ = 0;
    RuleCompiler compiler_;
    /// For each part that is a cage.
    std::vector<std::vector<CageFace>> cage_faces_;
    std::vector<double> planes_;
};

}  // namespace sleve::detail
