// The JSON model format: an object with a list for each kind of part.
#include <algorithm>

#include "engine/io/src/json.hpp"
#include "engine/io/src/model.hpp"

namespace sleve::io {
namespace {

template <class Spline>
Spline validated(const Json& json, Spline spline) {
    try {
        validate(spline);
    } catch (const Error& error) {
        json.fail(error.what());
    }
    return spline;
}

Vec3 read_point(const Json& json) {
    int dimension = 0;
    return json.point(dimension);
}

double read_length(const Json& json) {
    const double length = json.number();
    if (length < 0) json.fail("must not be negative");
    return length;
}

// In the library an empty list means "none", which is not what a list with too few entries means.
std::vector<double> optional_numbers(const Json& json, const char* key) {
    const std::optional<Json> list = json.find(key);
    if (!list) return {};
    std::vector<double> numbers = list->numbers();
    if (numbers.empty()) list->fail("the list is empty");
    return numbers;
}

// A degree without knots asks for uniform, clamped knots over [0, 1].
std::vector<double> read_knots(const Json& json, const char* knots_key, const char* degree_key, int points) {
    std::vector<double> knots = optional_numbers(json, knots_key);
    const std::optional<Json> stated = json.find(degree_key);
    if (!stated) return knots;
    const int degree = stated->integer();
    if (degree < 1 || degree >= points) stated->fail("must be at least 1, and below the number of points");
    const int count = points + degree + 1;
    if (knots.empty()) {
        for (int k = 0; k < count; ++k) {
            knots.push_back(std::clamp(static_cast<double>(k - degree) / (points - degree), 0.0, 1.0));
        }
    } else if (static_cast<int>(knots.size()) != count) {
        json.at(knots_key).fail(std::to_string(points) + " points of degree " + std::to_string(degree) +
                                " need " + std::to_string(count) + " knots, not " +
                                std::to_string(knots.size()));
    }
    return knots;
}

Curve read_curve(const Json& json) {
    json.expect_keys({"points", "knots", "degree", "weights", "radius"});
    Curve curve{.dimension = 0};
    curve.points = json.at("points").points(curve.dimension);
    if (curve.points.empty()) json.at("points").fail("the list is empty");
    curve.knots = read_knots(json, "knots", "degree", static_cast<int>(curve.points.size()));
    curve.weights = optional_numbers(json, "weights");
    if (const auto radius = json.find("radius")) curve.radius = read_length(*radius);
    return validated(json, std::move(curve));
}

void check_row(const Json& row, std::size_t length, int columns) {
    if (static_cast<int>(length) == columns) return;
    row.fail("the row has " + std::to_string(length) + " entries, not " + std::to_string(columns));
}

// In rows like the points, or in one list.
std::vector<double> read_surface_weights(const Json& json, int columns) {
    const std::optional<Json> list = json.find("weights");
    const std::vector<Json> rows = list ? list->items() : std::vector<Json>{};
    if (rows.empty() || !rows[0].is_array()) return optional_numbers(json, "weights");
    std::vector<double> weights;
    for (const Json& row : rows) {
        const std::vector<double> values = row.numbers();
        check_row(row, values.size(), columns);
        weights.insert(weights.end(), values.begin(), values.end());
    }
    return weights;
}

Surface read_surface(const Json& json) {
    json.expect_keys({"points", "knots_u", "knots_v", "degree_u", "degree_v", "weights"});
    Surface surface;
    int dimension = 0;
    for (const Json& row : json.at("points").items()) {
        const std::vector<Vec3> points = row.points(dimension);
        if (surface.rows++ == 0) surface.columns = static_cast<int>(points.size());
        check_row(row, points.size(), surface.columns);
        surface.points.insert(surface.points.end(), points.begin(), points.end());
    }
    surface.knots_u = read_knots(json, "knots_u", "degree_u", surface.rows);
    surface.knots_v = read_knots(json, "knots_v", "degree_v", surface.columns);
    surface.weights = read_surface_weights(json, surface.columns);
    return validated(json, std::move(surface));
}

TrianglePatch read_triangle(const Json& json) {
    json.expect_keys({"points", "degree", "weights"});
    int dimension = 0;
    TrianglePatch patch{.points = json.at("points").points(dimension),
                        .weights = optional_numbers(json, "weights")};
    const int count = static_cast<int>(patch.points.size());
    while ((patch.degree + 1) * (patch.degree + 2) / 2 < count) ++patch.degree;
    if (const auto degree = json.find("degree")) patch.degree = degree->integer();
    return validated(json, std::move(patch));
}

Region read_region(const Json& json) {
    json.expect_keys({"curves", "fill_rule"});
    Region region;
    for (const Json& item : json.at("curves").items()) {
        region.curves.push_back(read_curve(item));
        if (region.curves.back().dimension != 2) item.fail("a region's points have 2 coordinates");
    }
    if (const auto rule = json.find("fill_rule")) {
        if (rule->text() != "nonzero" && rule->text() != "even_odd")
            rule->fail("expected nonzero or even_odd");
        region.fill_rule = rule->text() == "nonzero" ? FillRule::nonzero : FillRule::even_odd;
    }
    return region;
}

Sphere read_sphere(const Json& json) {
    json.expect_keys({"center", "radius"});
    const auto center = json.find("center");
    return {center ? read_point(*center) : Vec3(0), read_length(json.at("radius"))};
}

Capsule read_capsule(const Json& json) {
    json.expect_keys({"from", "to", "radius"});
    return {read_point(json.at("from")), read_point(json.at("to")), read_length(json.at("radius"))};
}

Box read_box(const Json& json) {
    json.expect_keys({"half_extents", "center", "rotation"});
    int dimension = 3;
    Box box{.half_extents = json.at("half_extents").point(dimension)};
    if (const auto center = json.find("center")) box.pose.translation = read_point(*center);
    if (const auto rotation = json.find("rotation")) {
        const std::vector<double> q = rotation->numbers();
        if (q.size() != 4) rotation->fail("expected a quaternion, [qx, qy, qz, qw]");
        box.pose.rotation = Quat(q[3], q[0], q[1], q[2]);
    }
    return box;
}

HalfSpace read_half_space(const Json& json) {
    json.expect_keys({"normal", "offset"});
    const auto offset = json.find("offset");
    return {read_point(json.at("normal")), offset ? offset->number() : 0};
}

}  // namespace

std::vector<Part> read_json_model(Source& source) {
    const Json root = Json::parse(source);
    if (root.find("sections")) root.fail("this is a channel, not a model; 'sleve thread' takes it");
    root.expect_keys(
        {"curves", "surfaces", "triangles", "regions", "spheres", "capsules", "boxes", "half_spaces"});
    std::vector<Part> parts;
    const auto read_list = [&](const char* key, auto read_part) {
        if (const std::optional<Json> list = root.find(key)) {
            for (const Json& item : list->items()) parts.emplace_back(read_part(item));
        }
    };
    read_list("curves", read_curve);
    read_list("surfaces", read_surface);
    read_list("triangles", read_triangle);
    read_list("regions", read_region);
    read_list("spheres", read_sphere);
    read_list("capsules", read_capsule);
    read_list("boxes", read_box);
    read_list("half_spaces", read_half_space);
    return parts;
}

}  // namespace sleve::io
