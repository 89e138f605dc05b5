#include <embree3/rtcore.h>

#include <algorithm>

#include "bench/peers/peers.hpp"

namespace sleve::bench {
namespace {

class EmbreeScene {
public:
    explicit EmbreeScene(const Triangles& mesh) {
        rtcSetDeviceMemoryMonitorFunction(device_, count_bytes, &bytes_);
        RTCGeometry geometry = rtcNewGeometry(device_, RTC_GEOMETRY_TYPE_TRIANGLE);
        void* points = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                               sizeof(glm::vec3), mesh.points.size());
        void* corners = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                                sizeof(mesh.corners[0]), mesh.corners.size());
        if (points == nullptr || corners == nullptr) throw Error("Embree refuses the mesh");
        std::ranges::copy(mesh.points, static_cast<glm::vec3*>(points));
        std::ranges::copy(mesh.corners, static_cast<std::array<int, 3>*>(corners));
        rtcCommitGeometry(geometry);
        rtcAttachGeometry(scene_, geometry);
        rtcReleaseGeometry(geometry);
        rtcSetSceneBuildQuality(scene_, RTC_BUILD_QUALITY_HIGH);
        rtcCommitScene(scene_);
    }
    EmbreeScene(const EmbreeScene&) = delete;
    EmbreeScene& operator=(const EmbreeScene&) = delete;
    ~EmbreeScene() {
        rtcReleaseScene(scene_);
        rtcReleaseDevice(device_);
    }

    std::optional<double> first_hit(const Ray& ray) const {
        const glm::vec3 from(ray.origin);
        const glm::vec3 along(ray.direction);
        RTCRayHit query{};
        query.ray = {from.x, from.y, from.z, 0, along.x, along.y, along.z, 0, 1e30F, ~0U, 0, 0};
        query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
        RTCIntersectContext context;
        rtcInitIntersectContext(&context);
        rtcIntersect1(scene_, &context, &query);
        if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
        return query.ray.tfar;
    }

    double bytes() const { return bytes_; }

private:
    static bool count_bytes(void* total, ssize_t change, bool /*after*/) {
        *static_cast<double*>(total) += static_cast<double>(change);
        return true;
    }

    double bytes_ = 0;
    RTCDevice device_ = rtcNewDevice("threads=1");
    RTCScene scene_ = rtcNewScene(device_);
};

}  // namespace

PeerScene embree_scene(const Triangles& mesh) {
    const auto scene = std::make_shared<EmbreeScene>(mesh);
    return {[scene](const Ray& ray) { return scene->first_hit(ray); }, scene->bytes()};
}

}  // namespace sleve::bench
