// The commands that make polylines and triangles: `enclose` and `tessellate`.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <sleve/curve_sleves.hpp>
#include <sleve/shell.hpp>

#include "demos/cli/box_hull.hpp"
#include "demos/cli/drawing.hpp"
#include "demos/cli/files.hpp"
#include "demos/cli/record.hpp"

namespace sleve::cli {
namespace {

constexpr const char* blue = "#1f6fb2";
constexpr const char* red = "#c8452c";
constexpr const char* pale = "#1f6fb230";

// Triangles grow as the inverse of the tolerance, so the queries' default would make millions.
constexpr double default_curve_share = 1e-6;
constexpr double default_surface_share = 1e-3;

bool is_thin_curves(const Part& part) {
    const auto* curve = std::get_if<Curve>(&part);
    return curve != nullptr ? curve->radius == 0 : std::holds_alternative<Region>(part);
}

double tolerance_for(const Arguments& arguments, const std::vector<Part>& parts) {
    if (arguments.tolerance) return *arguments.tolerance;
    const double size = build_shape(arguments, 0, parts).info().size;
    const double share =
        std::ranges::all_of(parts, is_thin_curves) ? default_curve_share : default_surface_share;
    return size > 0 && std::isfinite(size) ? share * size : share;
}

Polyline in_space(const std::vector<Vec2>& points) {
    Polyline polyline;
    for (const Vec2& point : points) polyline.emplace_back(point, 0);
    return polyline;
}

/// What a construction prints, and its drawing in the format that `-o` asks for.
struct Result {
    OutputFormat format;
    SvgDrawing svg;
    ObjDrawing obj{};
    std::vector<Record> records{};

    void require_obj(const std::string& what) const {
        if (format == OutputFormat::svg) throw Error(what + " cannot be drawn as SVG; name an .obj after -o");
    }

    void deliver(const Arguments& arguments) const {
        if (arguments.output)
            write_whole(*arguments.output, format == OutputFormat::svg ? svg.text() : obj.text());
        for (const Record& record : records) {
            if (!arguments.json && &record != records.data()) std::putchar('\n');
            record.print(arguments.json);
        }
    }
};

// Returns the middle of the sleve.
Polyline enclose_planar(const Curve& curve, double tolerance, Result& result) {
    const Sleve sleve = planar_sleve(curve, {.tolerance = tolerance});
    const Polyline left = in_space(sleve.left);
    const Polyline right = in_space(sleve.right);
    Record& record = result.records.emplace_back();
    record.points("left", left, 2).points("right", right, 2).number("width", sleve.width());
    record.truth("closed", sleve.closed);
    if (result.format == OutputFormat::obj) {
        for (const auto& [side, points] : {std::pair{"left_", &left}, {"right_", &right}}) {
            result.obj.object(side + std::to_string(result.records.size()));
            result.obj.polyline(*points);
        }
    } else if (result.format == OutputFormat::svg) {
        Polyline band = right;
        band.insert(band.end(), left.rbegin(), left.rend());
        result.svg.path({&band, 1}, {.fill = pale});
        result.svg.path({&left, 1}, {.stroke = red});
        result.svg.path({&right, 1}, {.stroke = blue});
    }
    Polyline middle = left;
    for (std::size_t k = 0; k < middle.size(); ++k) middle[k] = (left[k] + right[k]) / 2.0;
    return middle;
}

void enclose_spatial(const Curve& curve, double tolerance, Result& result) {
    result.require_obj("a curve in space");
    const BoxChain chain = box_chain(curve, {.tolerance = tolerance});
    std::vector<Polyline> boxes;
    double width = 0;
    for (const Bounds& box : chain.boxes) {
        boxes.push_back({box.min, box.max});
        width = std::max(width, glm::distance(box.min, box.max));
    }
    result.records.emplace_back().polylines("boxes", boxes).number("width", width);
    if (result.format != OutputFormat::obj) return;
    result.obj.object("hulls_" + std::to_string(result.records.size()));
    for (std::size_t k = 1; k < chain.boxes.size(); ++k) {
        const BoxHull hull = box_hull(chain.boxes[k - 1], chain.boxes[k]);
        result.obj.triangles(hull.points, hull.triangles);
    }
}

void enclose_region(const Region& region, double tolerance, Result& result) {
    constexpr double far = std::numeric_limits<double>::max();
    std::vector<Polyline> loops;
    Vec3 loop_start(0);
    bool loop_closed = true;
    for (const Curve& curve : region.curves) {
        if (loop_closed) {
            loops.emplace_back();
            loop_start = point_at(curve, -far);
        }
        const Polyline middle = enclose_planar(curve, tolerance, result);
        loops.back().insert(loops.back().end(), middle.begin(), middle.end());
        loop_closed = glm::distance(loop_start, point_at(curve, far)) <= 1e-3 * tolerance;
    }
    if (result.format == OutputFormat::svg)
        result.svg.path(loops, {.fill = pale, .fill_rule = region.fill_rule});
}

void enclose_curves(const Part& part, double tolerance, Result& result) {
    if (const auto* region = std::get_if<Region>(&part)) return enclose_region(*region, tolerance, result);
    const auto& curve = std::get<Curve>(part);
    if (std::ranges::all_of(curve.points, [](const Vec3& point) { return point.z == 0; })) {
        enclose_planar(curve, tolerance, result);
    } else {
        enclose_spatial(curve, tolerance, result);
    }
}

void enclose_surfaces(const Shape& shape, double tolerance, Result& result) {
    result.require_obj("a surface");
    const Shell shell = enclose(shape, tolerance);
    Record& record = result.records.emplace_back();
    record.number("width", shell.width).count("vertices", std::ssize(shell.outer.points));
    record.count("triangles", std::ssize(shell.outer.triangles)).count("rim_edges", std::ssize(shell.rim));
    record.count("loose_triangles", std::ssize(shell.loose)).number("loose_margin", shell.margin);
    if (result.format != OutputFormat::obj) return;
    for (const auto& [name, sheet] : {std::pair{"outer", &shell.outer}, {"inner", &shell.inner}}) {
        result.obj.object(name);
        result.obj.triangles(sheet->points, sheet->triangles);
    }
}

// Half-spaces have no end, so nothing that is drawn can hold them.
std::vector<Part> bounded_parts(const Arguments& arguments, std::vector<Part> parts) {
    io::Source input(arguments.inputs[0], "");
    if (std::erase_if(parts, is_half_space) > 0) {
        if (parts.empty()) input.fail(0, "a half-space has no end, and cannot be made of triangles");
        input.warn(0, "half-spaces are left out");
    }
    return parts;
}

// Runs `build(parts, tolerance, result)`, whose errors get the input's name.
template <class Build>
Exit construct(const Arguments& arguments, Build build) {
    const OutputFormat format = output_format(arguments);
    io::Model model = read_input(arguments, 0);
    std::vector<Part> parts = bounded_parts(arguments, std::move(model.parts));
    const double tolerance = tolerance_for(arguments, parts);
    Result result{format, SvgDrawing(model.page)};
    try {
        build(std::move(parts), tolerance, result);
    } catch (const Error& error) {
        io::Source(arguments.inputs[0], "").fail(0, error.what());
    }
    result.deliver(arguments);
    return Exit::ran;
}

}  // namespace

Exit run_enclose(const Arguments& arguments) {
    return construct(arguments, [](std::vector<Part> parts, double tolerance, Result& result) {
        for (const Part& part : parts) {
            if (is_thin_curves(part)) enclose_curves(part, tolerance, result);
        }
        std::erase_if(parts, is_thin_curves);
        if (!parts.empty()) enclose_surfaces(Shape(std::move(parts)), tolerance, result);
    });
}

Exit run_tessellate(const Arguments& arguments) {
    return construct(arguments, [](std::vector<Part> parts, double tolerance, Result& result) {
        const Shape shape(std::move(parts));
        const Tessellation mesh = tessellate(shape, tolerance);
        Record& record = result.records.emplace_back();
        record.number("error", mesh.error).count("vertices", std::ssize(mesh.points));
        record.count("triangles", std::ssize(mesh.triangles));
        record.polylines("polylines", mesh.polylines, shape.info().dimension);
        if (!mesh.triangles.empty()) result.require_obj("a surface");
        if (result.format == OutputFormat::svg) {
            if (shape.info().bounds.min.z != shape.info().bounds.max.z && shape.info().dimension == 3) {
                io::Source("-o", "").warn(0, "the SVG shows x and y only");
            }
            result.svg.path(mesh.polylines, {.stroke = blue});
        } else if (result.format == OutputFormat::obj) {
            result.obj.object("mid");
            result.obj.triangles(mesh.points, mesh.triangles);
            for (const Polyline& polyline : mesh.polylines) result.obj.polyline(polyline);
        }
    });
}

}  // namespace sleve::cli
