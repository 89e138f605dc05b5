// Draws the pictures of docs/enclosures.md into the folder that is named on the command line.
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sleve/envelope.hpp>
#include <sleve/midpath.hpp>
#include <sleve/shell.hpp>
#include <sleve/slefe.hpp>

#include "demos/cli/drawing.hpp"

namespace sleve::figures {
namespace {

using cli::Paint;
using cli::Polyline;
using Values = std::vector<double>;

constexpr Paint curve_paint{.stroke = "#111111", .stroke_width = 1.6};
constexpr Paint control_paint{.stroke = "#999999", .stroke_width = 1};
constexpr Paint band_paint{.fill = "#cfe3f7", .stroke = "#1f6fb5", .stroke_width = 1.2};
constexpr Paint rung_paint{.stroke = "#1f6fb5", .stroke_width = 0.8};
constexpr Paint accent_paint{.stroke = "#d9620f", .stroke_width = 1.4};
constexpr Paint accent_fill{.fill = "#fbd9b8", .stroke = "#d9620f", .stroke_width = 1};

/// Panels of one width in a row, on white so that they read on a dark page too.
class Figure {
public:
    Figure(int panels, Vec2 low, Vec2 high) : step_(high.x - low.x) {
        const double end = low.x + panels * step_;
        draw({{low, 0}, {end, low.y, 0}, {end, high.y, 0}, {low.x, high.y, 0}}, {.fill = "#ffffff"});
    }

    void next_panel() { shift_ += step_; }

    void draw_all(std::vector<Polyline> lines, const Paint& paint) {
        for (Polyline& line : lines) {
            for (Vec3& point : line) point = glm::round((point + Vec3(shift_, 0, 0)) * 1e3) / 1e3;
        }
        drawing_.path(lines, paint);
    }

    void draw(Polyline line, const Paint& paint) { draw_all({std::move(line)}, paint); }
    void draw(const Curve& curve) { draw(mid_path(curve, 1e-3).points, curve_paint); }

    void draw_band(Polyline one_side, const Polyline& other_side) {
        std::vector<Polyline> rungs;
        for (std::size_t i = 0; i < one_side.size(); ++i) rungs.push_back({one_side[i], other_side[i]});
        one_side.insert(one_side.end(), other_side.rbegin(), other_side.rend());
        draw(one_side, band_paint);
        draw_all(rungs, rung_paint);
    }

    void save(const std::filesystem::path& path) const {
        if (!(std::ofstream(path) << drawing_.text() << std::flush))
            throw Error("cannot write " + path.string());
    }

private:
    cli::SvgDrawing drawing_;
    double step_;
    double shift_ = 0;
};

Polyline in_space(const std::vector<Vec2>& points) {
    Polyline line;
    for (const Vec2 point : points) line.emplace_back(point, 0);
    return line;
}

std::vector<Polyline> in_space(const std::vector<std::vector<Vec2>>& loops) {
    std::vector<Polyline> lines;
    for (const auto& loop : loops) lines.push_back(in_space(loop));
    return lines;
}

Polyline graph(const Values& abscissae, const Values& values) {
    Polyline line;
    for (std::size_t i = 0; i < values.size(); ++i) line.emplace_back(abscissae[i], values[i], 0);
    return line;
}

/// Values at even steps from `from` to `to`.
Polyline graph(double from, double to, const Values& values) {
    Values abscissae(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        abscissae[i] = from + (to - from) * static_cast<double>(i) / static_cast<double>(values.size() - 1);
    }
    return graph(abscissae, values);
}

Figure slefe_figure() {
    Figure figure(3, {-0.15, -1.1}, {2.15, 1.1});
    const Values cubic{0, -1, 1, 0};
    const std::vector<std::vector<Values>> panels{{cubic}, {{0, -0.5, -0.25, 0}, {0, 0.25, 0.5, 0}}, {cubic}};
    for (std::size_t panel = 0; panel < panels.size(); ++panel) {
        const double length = 2 / static_cast<double>(panels[panel].size());
        double from = 0;
        for (const Values& piece : panels[panel]) {
            const Slefe bounds = slefe(piece, panel == 2 ? 8 : 3);
            figure.draw_band(graph(from, from + length, bounds.lower),
                             graph(from, from + length, bounds.upper));
            figure.draw(graph(from, from + length, piece), control_paint);
            from += length;
        }
        figure.draw(Curve{graph(0, 2, cubic)});
        figure.next_panel();
    }
    return figure;
}

Figure envelope_figure() {
    Figure figure(2, {-1.5, -1.4}, {5.5, 4.2});
    const Values knots{0, 0, 0, 0, 1, 2, 4, 4, 4, 4};
    const Values coefficients{0, 1, 3, 0, 3, 2};
    for (const EnvelopeKind kind : {EnvelopeKind::tight, EnvelopeKind::coarse}) {
        const Envelope bounds = EnvelopeBasis(knots, 3).envelope(coefficients, kind);
        const Polyline polygon = graph(bounds.parameters, coefficients);
        figure.draw_band(graph(bounds.parameters, bounds.lower), graph(bounds.parameters, bounds.upper));
        figure.draw(polygon, control_paint);
        figure.draw(Curve{polygon, knots});
        figure.next_panel();
    }
    return figure;
}

void draw_sleve(Figure& figure, const Curve& curve, const SleveOptions& options) {
    const Sleve sides = planar_sleve(curve, options);
    figure.draw_band(in_space(sides.right), in_space(sides.left));
    figure.draw(curve);
}

Figure sleve_figure() {
    Figure figure(3, {-0.4, -0.3}, {3.4, 2.6});
    const Curve arch{{{0, 0, 0}, {0.2, 3.4, 0}, {3.4, 2.4, 0}, {2.8, 0.2, 0}}};
    draw_sleve(figure, arch, {.tolerance = 1, .segments = 4});
    for (const Bounds& box : box_chain(arch, {.tolerance = 1, .segments = 4}).boxes) {
        figure.draw({box.min, {box.max.x, box.min.y, 0}, box.max, {box.min.x, box.max.y, 0}, box.min},
                    accent_paint);
    }
    figure.next_panel();
    draw_sleve(figure, {{{0, 0, 0}, {5.5, 3, 0}, {-2.5, 3, 0}, {3, 0, 0}}}, {.tolerance = 0.3});
    figure.next_panel();
    draw_sleve(figure, {{{0, 0, 0}, {3, 3, 0}, {0, 3, 0}, {3, 0, 0}}}, {.tolerance = 0.6});
    return figure;
}

Figure domain_figure() {
    Figure figure(2, {-2.6, -2}, {2.6, 2});
    const auto loop = [](Polyline points) {
        points.insert(points.end(), {points[0], points[1], points[2]});
        Curve curve{points};
        for (std::size_t i = 0; i < points.size() + 4; ++i) curve.knots.push_back(static_cast<double>(i));
        return curve;
    };
    const Region domain{{loop({{3, -1.5, 0}, {2, 2.6, 0}, {0, 0.8, 0}, {-3, 2.2, 0}, {-2, -2.2, 0}}),
                         loop({{1.8, -0.2, 0}, {0, 0.9, 0}, {-1.8, -0.2, 0}, {0, -1.3, 0}})}};
    const DomainPolygons polygons = domain_polygons(domain, 0.6);
    figure.draw_all(in_space(polygons.outer), band_paint);
    figure.draw_all(in_space(polygons.inner), accent_fill);
    for (const Curve& curve : domain.curves) figure.draw(curve);
    figure.next_panel();
    for (const Curve& curve : domain.curves) {
        figure.draw(curve);
        figure.draw(mid_path(curve, 0.15).points, accent_paint);
    }
    return figure;
}

Polyline corners_of(const std::vector<Vec3>& points, const Triangle& triangle) {
    Polyline corners;
    for (const int index : triangle) corners.push_back(points[static_cast<std::size_t>(index)]);
    return corners;
}

/// Where the plane z = 0.1 cuts the triangles, magnified about a point and cropped to a square.
template <class Indexed>
std::vector<Polyline> section_of(const Indexed& mesh) {
    const auto magnified = [](const Vec3& point) { return 3.6 * (point - Vec3(0.5, 0.5, 0.1)); };
    std::vector<Polyline> lines;
    for (const Triangle& triangle : mesh.triangles) {
        const Polyline corners = corners_of(mesh.points, triangle);
        Polyline ends;
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3 from = magnified(corners[k]);
            const Vec3 to = magnified(corners[(k + 1) % 3]);
            if ((from.z < 0) != (to.z < 0)) ends.push_back(glm::mix(from, to, from.z / (from.z - to.z)));
        }
        for (int axis = 0; axis < 2 && !ends.empty(); ++axis) {
            constexpr double crop = -0.9;
            if (ends[0][axis] > ends[1][axis]) std::swap(ends[0], ends[1]);
            if (ends[1][axis] <= crop) {
                ends.clear();
            } else if (ends[0][axis] < crop) {
                ends[0] =
                    glm::mix(ends[0], ends[1], (crop - ends[0][axis]) / (ends[1][axis] - ends[0][axis]));
            }
        }
        if (!ends.empty()) lines.push_back(ends);
    }
    return lines;
}

/// The triangles of a convex sheet that face the eye and start left of `peel`.
std::vector<Polyline> front_of(const Sheet& sheet, double peel) {
    const Vec3 eye = glm::normalize(Vec3(0.5, 0.4, 1));
    const Vec3 right = glm::normalize(glm::cross(Vec3(0, 1, 0), eye));
    const Mat3 view{right, glm::cross(eye, right), eye};
    std::vector<Polyline> faces;
    for (const Triangle& triangle : sheet.triangles) {
        Polyline face = corners_of(sheet.points, triangle);
        for (Vec3& point : face) point = 1.15 * point * view;
        const bool faces_eye = glm::cross(face[1] - face[0], face[2] - face[0]).z > 0;
        if (faces_eye && face[0].x + face[1].x + face[2].x < 3 * peel) faces.push_back(face);
    }
    return faces;
}

Figure shell_figure() {
    Figure figure(3, {-1.2, -1.2}, {1.3, 1.3});
    Cage cube{.face_sizes = std::vector(6, 4),
              .indices = {0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3}};
    for (int k = 0; k < 8; ++k) cube.points.emplace_back(k / 4 * 2 - 1, (k & 2) - 1, k % 2 * 2 - 1);
    const Shape ball(cube);
    const Shell coarse = enclose(ball, 0.12);
    figure.draw_all(front_of(coarse.inner, 2), accent_fill);
    figure.draw_all(front_of(coarse.outer, 0.1), band_paint);
    for (const Shell& shell : {coarse, enclose(ball, 0.02)}) {
        figure.next_panel();
        figure.draw_all(section_of(shell.outer), {.stroke = band_paint.stroke, .stroke_width = 1.4});
        figure.draw_all(section_of(shell.inner), accent_paint);
        figure.draw_all(section_of(tessellate(ball, 5e-4)), curve_paint);
    }
    return figure;
}

}  // namespace
}  // namespace sleve::figures

int main(int count, char** words) {
    using namespace sleve::figures;
    try {
        if (count != 2) throw sleve::Error("usage: sleve-figures FOLDER");
        const std::filesystem::path folder(words[1]);
        slefe_figure().save(folder / "slefe.svg");
        envelope_figure().save(folder / "envelope.svg");
        sleve_figure().save(folder / "sleve.svg");
        domain_figure().save(folder / "domain.svg");
        shell_figure().save(folder / "shell.svg");
    } catch (const sleve::Error& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
    return 0;
}
