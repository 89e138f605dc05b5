// `sleve thread`: reads a channel, threads it, and draws the result.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <sleve/channel.hpp>

#include "demos/cli/drawing.hpp"
#include "demos/cli/files.hpp"
#include "demos/cli/record.hpp"
#include "engine/io/src/json.hpp"

namespace sleve::cli {
namespace {

Channel read_channel(const io::Json& root) {
    Channel channel;
    int dimension = 0;
    for (const io::Json& section : root.at("sections").items()) {
        channel.sections.push_back(section.points(dimension));
        if (dimension == 2 && channel.sections.back().size() != 2)
            section.fail("a cross-section in the plane needs two points");
        if (dimension == 3 && channel.sections.back().size() < 3)
            section.fail("a cross-section in space needs three points or more");
    }
    return channel;
}

ChannelOptions read_settings(const io::Json& root) {
    const auto integer = [&](const char* key) {
        const std::optional<io::Json> value = root.find(key);
        return value ? std::optional(value->integer()) : std::nullopt;
    };
    ChannelOptions options{integer("degree"), integer("continuity"), integer("sleeve_segments"),
                           integer("segments_per_piece")};
    if (const auto clearance = root.find("clearance")) options.clearance = clearance->number();
    if (const auto offsets = root.find("offsets")) options.offsets = offsets->numbers();
    return options;
}

std::vector<Polyline> control_polygons(const std::vector<Curve>& pieces) {
    std::vector<Polyline> polygons;
    polygons.reserve(pieces.size());
    for (const Curve& piece : pieces) polygons.push_back(piece.points);
    return polygons;
}

Record describe(const ChannelPath& path, const ChannelOptions& options, int dimension) {
    Record record;
    record.truth("feasible", path.feasible).count("degree", path.degree).count("continuity", path.continuity);
    record.count("sleeve_segments", path.sleeve_segments);
    if (!path.feasible) {
        std::vector<Record> tight(path.tight.size());
        for (std::size_t i = 0; i < tight.size(); ++i) {
            tight[i].count("segment", path.tight[i].segment).number("shortfall", path.tight[i].shortfall);
        }
        record.records("tight", tight).text("advice", path.advice);
        return record;
    }
    record.number("clearance", path.clearance).number("bending", path.bending);
    record.polylines("pieces", control_polygons(path.pieces), dimension);
    std::vector<Record> offsets(path.offsets.size());
    for (std::size_t i = 0; i < offsets.size(); ++i) {
        offsets[i]
            .number("offset", options.offsets[i])
            .polylines("pieces", control_polygons(path.offsets[i]), dimension);
    }
    if (!offsets.empty()) record.records("offsets", offsets);
    return record;
}

/// A broken line that is smooth to the eye, and strays from the pieces by under half the clearance.
Polyline traced(std::span<const Curve> pieces, double clearance) {
    Polyline line{pieces.front().points.front()};
    for (const Curve& piece : pieces) {
        const std::vector<Vec3>& points = piece.points;
        double bend = 0;
        for (std::size_t i = 2; i < points.size(); ++i)
            bend = std::max(bend, length(points[i - 2] - 2.0 * points[i - 1] + points[i]));
        // A chord over a step h strays by at most h^2 / 8 times the second derivative, d (d - 1) times
        // `bend`.
        const auto degree = static_cast<double>(points.size() - 1);
        const int steps = static_cast<int>(
            std::clamp(std::ceil(degree * std::sqrt(bend / (4 * clearance))), 16 * degree, 1e5));
        for (int i = 1; i <= steps; ++i) line.push_back(point_at(piece, static_cast<double>(i) / steps));
    }
    return line;
}

/// The edges of a segment's walls, and its two cross-sections.
std::vector<Polyline> edges_of(const Channel& channel, std::size_t segment) {
    std::vector<Polyline> edges{channel.sections[segment], channel.sections[segment + 1]};
    for (std::size_t i = 0; i < std::min(edges[0].size(), edges[1].size()); ++i)
        edges.push_back({edges[0][i], edges[1][i]});
    for (std::size_t i = 0; i < 2; ++i) edges[i].push_back(edges[i].front());
    return edges;
}

/// A channel in space is seen from above.
std::string draw_svg(const Channel& channel, const ChannelPath& path) {
    SvgDrawing drawing;
    for (std::size_t i = 0; i + 1 < channel.sections.size(); ++i) {
        const bool tight =
            std::ranges::binary_search(path.tight, static_cast<int>(i), {}, &TightSegment::segment);
        const auto& from = channel.sections[i];
        const auto& to = channel.sections[i + 1];
        if (from.size() == 2) {
            drawing.path(std::array{Polyline{from[0], to[0], to[1], from[1]}},
                         {.fill = tight ? "#f6c9c4" : "#eef1f5"});
        }
        drawing.path(edges_of(channel, i), {.stroke = tight ? "#c0392b" : "#aab2bd", .stroke_width = 0.8});
    }
    for (const Part& part : channel_walls(channel)) {
        if (const auto* wall = std::get_if<Curve>(&part))
            drawing.path(std::array{wall->points}, {.stroke = "#2c3e50", .stroke_width = 2});
    }
    for (const std::vector<Curve>& offset : path.offsets)
        drawing.path(std::array{traced(offset, path.clearance)}, {.stroke = "#27ae60"});
    if (!path.feasible) return drawing.text();
    drawing.path(std::array{traced(path.pieces, path.clearance)}, {.stroke = "#1565c0", .stroke_width = 2.5});
    for (const Curve& piece : path.pieces) drawing.dot(piece.points.front(), "#1565c0");
    drawing.dot(path.pieces.back().points.back(), "#1565c0");
    return drawing.text();
}

std::string draw_obj(const Channel& channel, const ChannelPath& path) {
    ObjDrawing drawing;
    drawing.object("walls");
    for (const Part& part : channel_walls(channel)) {
        if (const auto* wall = std::get_if<Curve>(&part)) {
            drawing.polyline(wall->points);
            continue;
        }
        const Mesh& mesh = std::get<Mesh>(part);
        std::vector<std::array<int, 3>> triangles;
        for (std::size_t i = 0; i < mesh.indices.size(); i += 3)
            triangles.push_back({mesh.indices[i], mesh.indices[i + 1], mesh.indices[i + 2]});
        drawing.triangles(mesh.points, triangles);
    }
    if (!path.feasible) {
        drawing.object("tight");
        for (const TightSegment& tight : path.tight) {
            for (const Polyline& edge : edges_of(channel, static_cast<std::size_t>(tight.segment)))
                drawing.polyline(edge);
        }
        return drawing.text();
    }
    drawing.object("path");
    drawing.polyline(traced(path.pieces, path.clearance));
    for (std::size_t i = 0; i < path.offsets.size(); ++i) {
        drawing.object("offset_" + std::to_string(i));
        drawing.polyline(traced(path.offsets[i], path.clearance));
    }
    return drawing.text();
}

}  // namespace

Exit run_thread(const Arguments& arguments) {
    const OutputFormat format = output_format(arguments);
    io::Source source = io::Source::read(arguments.inputs[0]);
    const io::Json root = io::Json::parse(source);
    const Channel channel = read_channel(root);
    root.expect_keys({"sections", "degree", "continuity", "sleeve_segments", "segments_per_piece",
                      "clearance", "offsets"});
    ChannelOptions options = read_settings(root);
    options.clearance = arguments.clearance.value_or(options.clearance);

    ChannelPath path;
    try {
        path = thread_channel(channel, options);
    } catch (const Error& error) {
        source.fail(0, error.what());
    }
    if (format != OutputFormat::none) {
        write_whole(*arguments.output,
                    format == OutputFormat::svg ? draw_svg(channel, path) : draw_obj(channel, path));
    }
    describe(path, options, channel.sections[0].size() == 2 ? 2 : 3).print(arguments.json);
    return arguments.clearance && !path.feasible ? Exit::too_close : Exit::ran;
}

}  // namespace sleve::cli
