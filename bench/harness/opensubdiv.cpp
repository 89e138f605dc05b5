#include "bench/harness/opensubdiv.hpp"

#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <memory>

namespace sleve::bench {
namespace {

namespace osd = OpenSubdiv::OPENSUBDIV_VERSION;
using Rules = osd::Sdc::Options;

/// Deep enough that OpenSubdiv's approximation of what is left lies far below the finest mesh's error.
constexpr int isolation_depth = 8;

Rules rules_of(const CageTags& tags) {
    Rules rules;
    rules.SetVtxBoundaryInterpolation(tags.boundary == BoundaryRule::none ? Rules::VTX_BOUNDARY_NONE
                                      : tags.boundary == BoundaryRule::edge_only
                                          ? Rules::VTX_BOUNDARY_EDGE_ONLY
                                          : Rules::VTX_BOUNDARY_EDGE_AND_CORNER);
    if (tags.chaikin_creases) rules.SetCreasingMethod(Rules::CREASE_CHAIKIN);
    if (tags.smooth_triangles) rules.SetTriangleSubdivision(Rules::TRI_SUB_SMOOTH);
    return rules;
}

std::unique_ptr<osd::Far::TopologyRefiner> refiner_of(const Cage& cage) {
    std::vector<int> crease_ends, corners;
    std::vector<float> crease_sharpness, corner_sharpness;
    for (const Crease& crease : cage.tags.creases) {
        crease_ends.insert(crease_ends.end(), {crease.from, crease.to});
        crease_sharpness.push_back(static_cast<float>(crease.sharpness));
    }
    for (const Corner& corner : cage.tags.corners) {
        corners.push_back(corner.vertex);
        corner_sharpness.push_back(static_cast<float>(corner.sharpness));
    }
    osd::Far::TopologyDescriptor mesh;
    mesh.numVertices = static_cast<int>(cage.points.size());
    mesh.numFaces = static_cast<int>(cage.face_sizes.size());
    mesh.numVertsPerFace = cage.face_sizes.data();
    mesh.vertIndicesPerFace = cage.indices.data();
    mesh.numCreases = static_cast<int>(crease_sharpness.size());
    mesh.creaseVertexIndexPairs = crease_ends.data();
    mesh.creaseWeights = crease_sharpness.data();
    mesh.numCorners = static_cast<int>(corners.size());
    mesh.cornerVertexIndices = corners.data();
    mesh.cornerWeights = corner_sharpness.data();
    mesh.numHoles = static_cast<int>(cage.tags.holes.size());
    mesh.holeIndices = cage.tags.holes.data();
    using Factory = osd::Far::TopologyRefinerFactory<osd::Far::TopologyDescriptor>;
    std::unique_ptr<osd::Far::TopologyRefiner> refiner(
        Factory::Create(mesh, Factory::Options(osd::Sdc::SCHEME_CATMARK, rules_of(cage.tags))));
    if (!refiner) throw Error("OpenSubdiv refuses the cage");
    return refiner;
}

/// The interface through which OpenSubdiv averages points.
struct Average {
    Vec3 sum{0};

    void Clear() { sum = Vec3(0); }
    void AddWithWeight(const Vec3& point, double weight) { sum += weight * point; }
    void AddWithWeight(const Average& other, double weight) { sum += weight * other.sum; }
};

void copy_sharpness(const osd::Far::TopologyLevel& level, CageTags& tags) {
    for (int edge = 0; edge < level.GetNumEdges(); ++edge) {
        const auto ends = level.GetEdgeVertices(edge);
        const double sharpness = level.GetEdgeSharpness(edge);
        if (sharpness > 0) tags.creases.push_back({ends[0], ends[1], sharpness});
    }
    for (int vertex = 0; vertex < level.GetNumVertices(); ++vertex) {
        const double sharpness = level.GetVertexSharpness(vertex);
        if (sharpness > 0) tags.corners.push_back({vertex, sharpness});
    }
}

}  // namespace

void for_each_limit_sheet(const Cage& cage, const std::function<void(const Sheet&)>& visit) {
    const auto refiner = refiner_of(cage);
    osd::Bfr::SurfaceFactory::Options options;
    options.SetApproxLevelSmooth(isolation_depth).SetApproxLevelSharp(isolation_depth);
    const osd::Bfr::RefinerSurfaceFactory<> factory(*refiner, options);
    osd::Bfr::Surface<double> surface;
    std::vector<double> patch_points;
    for (int face = 0; face < factory.GetNumFaces(); ++face) {
        if (!factory.InitVertexSurface(face, &surface)) continue;
        patch_points.resize(3 * static_cast<std::size_t>(surface.GetNumPatchPoints()));
        surface.PreparePatchPoints(&cage.points[0].x, 3, patch_points.data(), 3);
        const osd::Bfr::Parameterization domain = surface.GetParameterization();
        for (int corner = 0; corner < (domain.HasSubFaces() ? domain.GetFaceSize() : 1); ++corner) {
            visit([&](const Vec2& local) {
                Vec2 uv = local;
                if (domain.HasSubFaces()) domain.ConvertNormalizedSubFaceToCoord(corner, &local.x, &uv.x);
                Vec3 point(0);
                surface.Evaluate(&uv.x, patch_points.data(), 3, &point.x);
                return point;
            });
        }
    }
}

std::vector<Vec3> limit_points(const Cage& cage, int rounds) {
    const auto refiner = refiner_of(cage);
    osd::Far::TopologyRefiner::UniformOptions options(rounds);
    options.fullTopologyInLastLevel = true;
    refiner->RefineUniform(options);
    const osd::Far::PrimvarRefinerReal<double> averager(*refiner);
    std::vector<Average> points;
    for (const Vec3& point : cage.points) points.push_back({point});
    for (int round = 1; round <= rounds + 1; ++round) {
        std::vector<Average> next(
            static_cast<std::size_t>(refiner->GetLevel(std::min(round, rounds)).GetNumVertices()));
        Average* destination = next.data();
        round <= rounds ? averager.Interpolate(round, points.data(), destination)
                        : averager.Limit(points.data(), destination);
        points = std::move(next);
    }
    const osd::Far::TopologyLevel& level = refiner->GetLevel(rounds);
    std::vector<Vec3> limits;
    for (int vertex = 0; vertex < level.GetNumVertices(); ++vertex) {
        const auto faces = level.GetVertexFaces(vertex);
        if (std::all_of(faces.begin(), faces.end(), [&](int face) { return level.IsFaceHole(face); }))
            continue;
        const osd::Sdc::Crease::Rule rule = level.GetVertexRule(vertex);
        if (rule == osd::Sdc::Crease::RULE_DART ||
            (rule == osd::Sdc::Crease::RULE_SMOOTH && faces.size() == 2))
            continue;
        limits.push_back(points[static_cast<std::size_t>(vertex)].sum);
    }
    return limits;
}

Cage subdivided(const Cage& cage) {
    const auto refiner = refiner_of(cage);
    osd::Far::TopologyRefiner::UniformOptions options(1);
    options.fullTopologyInLastLevel = true;
    refiner->RefineUniform(options);
    const osd::Far::TopologyLevel& level = refiner->GetLevel(1);
    std::vector<Average> averages(static_cast<std::size_t>(level.GetNumVertices()));
    Average* destination = averages.data();
    osd::Far::PrimvarRefinerReal<double>(*refiner).Interpolate(1, cage.points.data(), destination);

    Cage finer;
    finer.tags = {.boundary = cage.tags.boundary, .chaikin_creases = cage.tags.chaikin_creases};
    copy_sharpness(level, finer.tags);
    for (const Average& average : averages) finer.points.push_back(average.sum);
    for (int face = 0; face < level.GetNumFaces(); ++face) {
        const auto corners = level.GetFaceVertices(face);
        finer.face_sizes.push_back(corners.size());
        finer.indices.insert(finer.indices.end(), corners.begin(), corners.end());
        if (level.IsFaceHole(face)) finer.tags.holes.push_back(face);
    }
    return finer;
}

}  // namespace sleve::bench
