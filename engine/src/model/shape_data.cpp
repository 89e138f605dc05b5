// Between a model and its plain data.
#include "engine/src/model/model.hpp"

namespace sleve::detail {

Model::Model() {
    static std::atomic<std::uint64_t> serials{0};
    lineage = serial = ++serials;
}

Model::Model(ShapeData data) : Model() {
    patches.reserve(data.patches.size());
    for (const PatchRecord& record : data.patches) {
        patches.push_back(
            {.net = {nullptr, record.point_count, record.degree_u, record.degree_v, record.rational},
             .place = record.place,
             .face = record.face,
             .rule = record.rule,
             .corner = record.corner,
             .smooth_sides = record.smooth_sides,
             .level = record.level,
             .seam_sides = record.seam_sides});
    }
    body = {.origin = data.origin,
            .radius = data.radius,
            .reach = data.reach,
            .pad = data.pad,
            .seam_width = data.seam_width};
    static_cast<ShapeTables&>(*this) = std::move(data);
    bind();
}

ShapeData Model::data() const {
    ShapeData data{static_cast<const ShapeTables&>(*this),
                   {},
                   body.origin,
                   body.radius,
                   body.reach,
                   body.pad,
                   body.seam_width};
    data.patches.reserve(patches.size());
    for (const Patch& patch : patches) {
        const Net& net = patch.net;
        data.patches.push_back({patch.place, patch.face, patch.rule, net.count, patch.corner, net.degree_u,
                                net.degree_v, net.rational, patch.smooth_sides, patch.seam_sides,
                                patch.level});
    }
    return data;
}

void Model::bind() {
    if (cones.size() != 4 * nodes.size()) cones = std::vector<std::atomic<std::uint32_t>>(4 * nodes.size());
    const double* next = coordinates.data();
    for (Patch& patch : patches) {
        patch.net.data = next;
        next += (patch.net.rational ? 4 : 3) * std::ptrdiff_t{patch.net.count};
    }
    body.nodes = nodes.data();
    body.leaves = leaves.data();
    body.patches = patches.data();
    body.faces = faces.data();
    body.rules = &rules;
    body.half_edges = half_edges.data();
}

}  // namespace sleve::detail
