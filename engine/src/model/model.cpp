// From parts to a model: patches, leaves, the tree, and what is known of the whole.
#include "engine/src/model/model.hpp"

#include "enclosure/src/bezier.hpp"
#include "engine/src/model/edges.hpp"
#include "engine/src/model/face_maker.hpp"
#include "engine/src/model/leaves.hpp"
#include "engine/src/model/orient.hpp"
#include "engine/src/model/parts.hpp"
#include "engine/src/model/seams.hpp"

namespace sleve::detail {
namespace {

/// As a share of the shape's size: the most that its bounds have to spare.
constexpr double bounds_slack = 1e-7;

/// Holds every control point, and every part's solid unless it is a cage with Chaikin creases.
Bounds control_bounds(std::span<const Part> parts) {
    Bounds bounds{Vec3(infinity), Vec3(-infinity)};
    for (const Part& part : parts) {
        const auto* box = std::get_if<Box>(&part);
        const double radius = box != nullptr ? glm::length(box->half_extents) : radius_of(part);
        for_each_point(part, [&](const Vec3& point) {
            bounds = {glm::min(bounds.min, point - radius), glm::max(bounds.max, point + radius)};
        });
    }
    return bounds;
}

/// The proof in docs/guarantees.md derives these terms.
double rounding_pad(const FaceMaker& maker, const RuleBook& rules, double reach) {
    const double order = maker.highest_degree + 1;
    const double bezier = 128 * order * order * maker.weight_ratio;
    const double subdivision = rules.rules.empty() ? 0 : deepest_level * 2.0 * (rules.most_terms + 8);
    return (bezier + subdivision) * std::numeric_limits<double>::epsilon() / 2 * reach;
}

int dimension_of(std::span<const Part> parts) {
    bool has_planar_curve = false;
    for (const Part& part : parts) {
        const auto* curve = std::get_if<Curve>(&part);
        const bool is_planar =
            std::holds_alternative<Region>(part) || (curve != nullptr && curve->dimension == 2);
        bool is_level = std::holds_alternative<Sphere>(part) || std::holds_alternative<Capsule>(part);
        if (is_level) for_each_point(part, [&](const Vec3& point) { is_level &= point.z == 0; });
        if (const auto* half = std::get_if<HalfSpace>(&part)) is_level = half->normal.z == 0;
        if (!is_planar && !is_level) return 3;
        has_planar_curve |= is_planar;
    }
    return has_planar_curve ? 2 : 3;
}

/// Chaikin creases have negative weights, which can carry the surface out of the hull of a cage's points, and
/// magnify rounding. The patches that were cut from it still hold it.
void allow_for_negative_weights(Model& model, int rounds) {
    Body& body = model.body;
    const double reach = body.reach;
    for (const Patch& patch : model.patches) {
        for (int k = 0; k < patch.net.count && patch.level > 0; ++k)
            body.reach = std::max(body.reach, glm::length(patch.net.point(k)));
    }
    // The most that the sizes of one round's weights add up to.
    constexpr double growth = 4.0 / 3;
    body.pad *= std::pow(growth, rounds);
    if (body.reach > reach) body.reach += body.pad;
}

void cut_into_patches(Model& model, FaceMaker& maker, PatchCutter& cutter) {
    int index = 0;
    for (const Part& part : model.parts) maker.add_part(index++, shifted(part, model.body.origin));
    cutter.finish();
    Body& body = model.body;
    body.pad = rounding_pad(maker, *body.rules, body.reach);
    if (cutter.wild_rounds() > 0) allow_for_negative_weights(model, cutter.wild_rounds());
    body.radius = infinity;
    for (const Face& face : model.faces) body.radius = std::min(body.radius, face.radius);
    model.info.patches = maker.patch_count;
    model.info.curves = maker.curve_count;
}

void build_tree(Model& model) {
    const double scale = leaf_scale(2 * model.body.reach, model.faces.size(), model.info.patches > 0);
    const std::vector<Leaf> leaves = cut_leaves(model.body, model.patches.size(), scale);
    model.body.leaves = leaves.data();
    bvh::Tree tree = bvh::build(leaf_boxes(model.body, leaves.size()));
    model.leaves.reserve(leaves.size());
    for (const std::uint32_t leaf : tree.order) model.leaves.push_back(leaves[leaf]);
    model.nodes = std::move(tree.nodes);
    model.bind();
}

/// Everything that depends on where the points are is found afresh, by a refit too.
void find_solids(Model& model, const FaceMaker& maker, BodiesMeet meet) {
    const double input_rounding = 8 * enclosure::epsilon * glm::length(model.body.origin);
    join_faces(model, maker.vertex_numbers, weld_distance * 2 * model.body.reach + input_rounding);
    orient(model, meet);
    classify_edges(model);
}

void build_body(Model& model, std::vector<int> triangles, BodiesMeet meet) {
    const auto topology = std::make_shared<Topology>();
    model.topology = topology;
    topology->triangulations = std::move(triangles);
    const double scale = 2 * model.body.reach;
    Choices choices(topology->choices);
    PatchCutter cutter(model, choices, scale);
    FaceMaker maker(model, cutter, choices);
    model.rules = maker.compile_cages(model.parts);
    cut_into_patches(model, maker, cutter);
    topology->choices.shrink_to_fit();
    build_tree(model);
    find_solids(model, maker, meet);
}

void refit_body(Model& model, const Model& like, BodiesMeet meet) {
    model.topology = like.topology;
    const Topology& topology = *model.topology;
    const double scale = 2 * model.body.reach;
    model.rules = like.rules;
    model.nodes = like.nodes;
    model.leaves = like.leaves;
    model.coordinates.reserve(like.coordinates.size());
    model.patches.reserve(like.patches.size());
    model.faces.reserve(like.faces.size());
    model.half_edges.reserve(like.half_edges.size());
    Choices choices(topology.choices.data());
    PatchCutter cutter(model, choices, scale);
    FaceMaker maker(model, cutter, choices);
    cut_into_patches(model, maker, cutter);
    bvh::refit(model.nodes, leaf_boxes(model.body, model.leaves.size()));
    find_solids(model, maker, meet);
}

bool is_closed(const Model& model) {
    return std::all_of(model.patches.begin(), model.patches.end(), [&](const Patch& patch) {
        const Face& face = model.body.face(patch);
        const bool can_bound = patch.net.is_surface() || face.region >= 0;
        return face.radius > 0 || (model.fills_holes && patch.net.is_surface()) ||
               (can_bound && model.components[face.component].closed);
    });
}

std::size_t bytes_of(const Model& model) {
    const auto bytes_in = [](const auto&... lists) { return (... + (lists.capacity() * sizeof(lists[0]))); };
    const Topology& topology = *model.topology;
    std::size_t bytes = sizeof(Model) + sizeof(Topology) +
                        bytes_in(topology.choices, topology.triangulations, model.patches, model.cones);
    for_each_array(model, [&](const auto& array) { bytes += array.size() * sizeof(array[0]); });
    for (const Part& part : model.parts) bytes += detail::bytes_of(part);
    return bytes;
}

void check_parts(std::span<const Part> parts) {
    if (parts.empty()) throw Error("the model is empty: it has no parts");
    for (std::size_t index = 0; index < parts.size(); ++index) {
        try {
            check_part(parts[index]);
        } catch (const Error& error) {
            if (parts.size() == 1) throw;
            throw Error("part " + std::to_string(index) + ": " + error.what());
        }
    }
}

}  // namespace

Location Body::locate(const Patch& patch, const Vec2& at) const {
    const Face& owner = face(patch);
    Vec2 place = patch.place.at(at);
    if (!owner.is_triangle) return {owner.part, owner.index, patch.corner, place.x, place.y};
    const std::array<Vec2, 4> quad = corner_quad(patch.corner);
    place = glm::mix(glm::mix(quad[0], quad[1], place.y), glm::mix(quad[2], quad[3], place.y), place.x);
    return {owner.part, owner.index, owner.mesh_triangle, place.x, place.y};
}

std::shared_ptr<const Model> make_model(std::vector<Part> parts, const BuildOptions& options) {
    const Model* like = options.like;
    check_parts(parts);
    const auto model = std::make_shared<Model>();
    if (like != nullptr) model->lineage = like->lineage;
    model->fills_holes = options.fills_holes;
    model->parts = std::move(parts);
    int index = 0;
    for (const Part& part : model->parts) {
        if (const auto* half = std::get_if<HalfSpace>(&part))
            model->planes.push_back({unit_normal(*half), half->offset, index});
        ++index;
    }
    model->topology = like == nullptr ? std::make_shared<Topology>() : like->topology;
    ShapeInfo& info = model->info;
    info.dimension = dimension_of(model->parts);
    info.size = infinity;
    if (model->planes.size() < model->parts.size()) {
        const Bounds bounds = control_bounds(model->parts);
        Body& body = model->body;
        body.origin = (bounds.min + bounds.max) / 2.0;
        // Planar curves must stay at z = 0.
        const auto is_planar = [](const Part& part) { return dimension_of({&part, 1}) == 2; };
        if (std::any_of(model->parts.begin(), model->parts.end(), is_planar)) body.origin.z = 0;
        body.reach = glm::length(glm::max(bounds.max - body.origin, body.origin - bounds.min));
        if (bounds.min != bounds.max && 2 * body.reach < smallest_size)
            throw Error("the shape is smaller than the limit of 1e-30; use a smaller unit");
        std::vector<int> triangles =
            options.triangles != nullptr ? *options.triangles : triangulations(model->parts, body.origin);
        if (like != nullptr && triangles == like->topology->triangulations) {
            refit_body(*model, *like, options.meet);
        } else {
            build_body(*model, std::move(triangles), options.meet);
        }
        info.bounds = tight_bounds(body, bounds_slack * 2 * body.reach);
        if (bounds.min.z == 0 && bounds.max.z == 0) info.bounds.min.z = info.bounds.max.z = 0;
        info.size = glm::length(info.bounds.max - info.bounds.min);
    }
    info.closed = is_closed(*model);
    info.bytes = bytes_of(*model);
    return model;
}

}  // namespace sleve::detail
