// `sleve intersect`: where two models meet, or where one meets itself.
#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <sleve/intersect.hpp>
#include <sleve/shell.hpp>

#include "demos/cli/batch.hpp"
#include "demos/cli/drawing.hpp"
#include "demos/cli/files.hpp"

namespace sleve::cli {
namespace {

Record describe_hit(const Hit& hit, int dimension) {
    Record record;
    record.number("s", hit.location_a.u).number("t", hit.location_b.u).point("point", hit.point, dimension);
    add_location(record, "location_a", hit.location_a);
    add_location(record, "location_b", hit.location_b);
    return record;
}

void describe_intersection(const Intersection& found, int dimension, Record& record) {
    const auto describe_all = [&](const std::vector<Hit>& hits) {
        std::vector<Record> records;
        for (const Hit& hit : hits) records.push_back(describe_hit(hit, dimension));
        return records;
    };
    std::vector<Record> overlaps;
    for (const auto& [from, to] : found.overlaps) {
        Record& overlap = overlaps.emplace_back();
        overlap.numbers("s", {from.location_a.u, to.location_a.u});
        overlap.numbers("t", {from.location_b.u, to.location_b.u});
        overlap.record("from", describe_hit(from, dimension)).record("to", describe_hit(to, dimension));
    }
    record.records("hits", describe_all(found.hits)).records("overlaps", overlaps);
    record.polylines("polylines", found.polylines).records("coincident", describe_all(found.coincident));
}

/// The curve that a location is on, if any.
std::optional<Curve> curve_at(const Shape& shape, const Location& location) {
    const Part& part = shape.parts()[static_cast<std::size_t>(location.part)];
    if (const auto* region = std::get_if<Region>(&part))
        return region->curves[static_cast<std::size_t>(location.face)];
    const auto* curve = std::get_if<Curve>(&part);
    return curve != nullptr && curve->radius == 0 ? std::optional(*curve) : std::nullopt;
}

Vec3 posed(const Pose& pose, const Vec3& point) {
    return glm::normalize(pose.rotation) * point + pose.translation;
}

struct Scene {
    const Shape& a;
    const Shape& b;
    Pose pose_b;
    const Intersection& found;

    [[nodiscard]] Polyline trace(const Overlap& overlap) const {
        const std::optional<Curve> of_a = curve_at(a, overlap.from.location_a);
        const std::optional<Curve> curve = of_a ? of_a : curve_at(b, overlap.from.location_b);
        if (!curve) return {overlap.from.point, overlap.to.point};
        const auto parameter = [&](const Hit& hit) { return (of_a ? hit.location_a : hit.location_b).u; };
        const std::size_t steps = std::min<std::size_t>(32 * curve->points.size(), 4096);
        Polyline points;
        for (std::size_t k = 0; k <= steps; ++k) {
            const double share = static_cast<double>(k) / static_cast<double>(steps);
            const Vec3 point =
                point_at(*curve, glm::mix(parameter(overlap.from), parameter(overlap.to), share));
            points.push_back(of_a ? point : posed(pose_b, point));
        }
        return points;
    }
};

/// A shape's thin curves. Its surfaces would hide the result.
std::vector<Polyline> curves_of(const Shape& shape, const Pose& pose) {
    std::vector<Part> parts;
    std::ranges::copy_if(shape.parts(), std::back_inserter(parts), [](const Part& part) {
        return std::holds_alternative<Region>(part) || std::holds_alternative<Curve>(part);
    });
    if (parts.empty()) return {};
    for (Part& part : parts) {
        if (auto* curve = std::get_if<Curve>(&part)) curve->radius = 0;
    }
    const Shape curves(std::move(parts));
    const double far = glm::length(curves.info().bounds.max);
    std::vector<Polyline> polylines =
        tessellate(curves, 1e-4 * curves.info().size + 1e-10 * far + 1e-30).polylines;
    for (Polyline& polyline : polylines) {
        for (Vec3& point : polyline) point = posed(pose, point);
    }
    return polylines;
}

std::string svg_of(const Scene& scene, const std::optional<Vec2>& page) {
    constexpr const char* found_colour = "#c8452c";
    SvgDrawing svg(page);
    svg.path(curves_of(scene.a, {}), {.stroke = "#1f6fb2"});
    if (&scene.a != &scene.b) svg.path(curves_of(scene.b, scene.pose_b), {.stroke = "#3a9a5c"});
    svg.path(scene.found.polylines, {.stroke = found_colour});
    for (const Overlap& overlap : scene.found.overlaps)
        svg.path(std::array{scene.trace(overlap)}, {.stroke = found_colour, .stroke_width = 5});
    for (const Hit& hit : scene.found.hits) svg.dot(hit.point, found_colour);
    for (const Hit& hit : scene.found.coincident) svg.dot(hit.point, "#8a56b0");
    return svg.text();
}

std::string obj_of(const Scene& scene) {
    ObjDrawing obj;
    const auto draw = [&](const std::string& name, const auto& items, const auto& points_of) {
        int count = 0;
        for (const auto& item : items) {
            obj.object(name + std::to_string(++count));
            obj.polyline(points_of(item));
        }
    };
    const auto point_of = [](const Hit& hit) { return Polyline{hit.point}; };
    draw("hit_", scene.found.hits, point_of);
    draw("overlap_", scene.found.overlaps, [&](const Overlap& overlap) { return scene.trace(overlap); });
    draw("polyline_", scene.found.polylines, [](const Polyline& polyline) { return polyline; });
    draw("coincident_", scene.found.coincident, point_of);
    return obj.text();
}

}  // namespace

Exit run_intersect(const Arguments& arguments) {
    const OutputFormat format = output_format(arguments);
    const bool is_self = arguments.inputs.size() == 1;
    if (is_self && (arguments.row || arguments.rows_file)) throw Error("a pose moves B, but there is no B");
    const std::vector<Pose> poses = read_poses(arguments);
    if (format != OutputFormat::none && poses.size() != 1)
        throw Error("-o draws one pose, but there are " + std::to_string(poses.size()));
    io::Model model = read_input(arguments, 0);
    const Shape a = build_shape(arguments, 0, std::move(model.parts));
    const Shape b = is_self ? a : load_input(arguments, 1);
    const IntersectOptions options{arguments.tolerance,
                                   arguments.intersect_budget.value_or(default_intersect_budget)};

    const auto query = [&](const Pose& pose) {
        std::pair<Intersection, Report> result;
        result.second = is_self ? self_intersect(a, {}, result.first, options)
                                : intersect(a, {}, b, pose, result.first, options);
        return result;
    };
    answer_each(arguments, poses, query, [&](const std::pair<Intersection, Report>& result, Record& record) {
        describe_intersection(result.first, std::max(a.info().dimension, b.info().dimension), record);
        add_outcome(record, arguments, result.second.status, result.second.work);
        if (format == OutputFormat::none) return;
        const Scene scene{a, is_self ? a : b, poses[0], result.first};
        write_whole(*arguments.output,
                    format == OutputFormat::svg ? svg_of(scene, model.page) : obj_of(scene));
    });
    return Exit::ran;
}

}  // namespace sleve::cli
