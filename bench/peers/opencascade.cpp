#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <Geom_BezierSurface.hxx>
#include <TColStd_Array2OfReal.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <gp_Quaternion.hxx>

#include "bench/peers/peers.hpp"

namespace sleve::bench {
namespace {

TopoDS_Face bezier_face(const Surface& patch, double tolerance) {
    TColgp_Array2OfPnt poles(1, patch.rows, 1, patch.columns);
    TColStd_Array2OfReal weights(1, patch.rows, 1, patch.columns);
    std::size_t next = 0;
    for (int i = 1; i <= patch.rows; ++i) {
        for (int j = 1; j <= patch.columns; ++j, ++next) {
            poles(i, j) = gp_Pnt(patch.points[next].x, patch.points[next].y, patch.points[next].z);
            weights(i, j) = patch.weights.empty() ? 1 : patch.weights[next];
        }
    }
    const Handle(Geom_Surface) surface = new Geom_BezierSurface(poles, weights);
    return BRepBuilderAPI_MakeFace(surface, tolerance).Face();
}

/// Sewing lets faces share their edges and vertices, each of which is then searched only once.
TopoDS_Shape sewn(const Shape& shape, double tolerance) {
    BRepBuilderAPI_Sewing sewing(tolerance);
    for (const Part& part : shape.parts()) {
        for (const Surface& patch : bezier_patches(part)) sewing.Add(bezier_face(patch, tolerance));
    }
    sewing.Perform();
    return sewing.SewedShape();
}

TopLoc_Location location_of(const Pose& pose) {
    const Vec3& t = pose.translation;
    const Quat& q = pose.rotation;
    gp_Trsf transform;
    transform.SetTransformation(gp_Quaternion(q.x, q.y, q.z, q.w), gp_Vec(t.x, t.y, t.z));
    return TopLoc_Location(transform);
}

}  // namespace

PeerPair opencascade_pair(const Shape& a, const Shape& b, double tolerance) {
    // The search keeps the boxes of A, which does not move.
    const auto search = std::make_shared<BRepExtrema_DistShapeShape>();
    search->SetFlag(Extrema_ExtFlag_MIN);
    search->SetDeflection(tolerance);
    search->LoadS1(sewn(a, tolerance));
    return {.distance = [search, moving = sewn(b, tolerance)](const Pose& pose) {
        search->LoadS2(moving.Moved(location_of(pose)));
        if (!search->Perform()) throw Error("OpenCascade finds no distance");
        return search->Value();
    }};
}

}  // namespace sleve::bench
