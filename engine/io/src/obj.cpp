// Wavefront OBJ: polygons, polylines and free-form elements, which all index one list of vertices.
#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/io/src/cage_tags.hpp"
#include "engine/io/src/freeform.hpp"
#include "engine/io/src/limits.hpp"
#include "engine/io/src/model.hpp"

namespace sleve::io {
namespace {

// Statements that say nothing about where the geometry is. `curv2` and `vp` serve only trimming, which
// has its own warning.
constexpr std::string_view harmless[] = {"vt",    "vn",         "vp",       "vc",       "g",        "o",
                                         "s",     "mg",         "usemtl",   "mtllib",   "usemap",   "maplib",
                                         "bevel", "lod",        "ctech",    "c_interp", "d_interp", "stech",
                                         "con",   "shadow_obj", "trace_obj"};

// Fewer triangles than this may well be a cage that someone drew.
constexpr std::size_t fine_mesh_triangles = 500;

std::size_t count_repeated_points(const Cage& cage) {
    std::vector<bool> seen(cage.points.size());
    std::vector<std::tuple<double, double, double>> used;
    for (const int index : cage.indices) {
        const auto at = static_cast<std::size_t>(index);
        if (!seen[at]) used.emplace_back(cage.points[at].x, cage.points[at].y, cage.points[at].z);
        seen[at] = true;
    }
    std::ranges::sort(used);
    return static_cast<std::size_t>(used.end() - std::unique(used.begin(), used.end()));
}

void warn_if_mesh(Source& source, const Cage& cage) {
    const std::string advice = "; it is read as a Catmull-Clark cage, and --flat takes its faces as they are";
    const std::size_t repeated = count_repeated_points(cage);
    const auto triangles = static_cast<std::size_t>(std::ranges::count(cage.face_sizes, 3));
    if (repeated >= 2 && repeated * 10 >= cage.points.size()) {
        source.warn(0, "this looks like an unwelded mesh (" + std::to_string(repeated) + " of " +
                           std::to_string(cage.points.size()) + " vertices repeat another)" + advice);
    } else if (triangles >= fine_mesh_triangles && triangles * 10 >= cage.face_sizes.size() * 9) {
        source.warn(0, "this looks like a finely triangulated mesh (" + std::to_string(triangles) +
                           " triangles)" + advice);
    }
}

// OBJ has no way to say "planar", so a file of nothing but curves at z = 0 is taken to be a drawing.
void mark_planar(std::vector<Part>& parts) {
    const bool planar = std::ranges::all_of(parts, [](const Part& part) {
        const auto* curve = std::get_if<Curve>(&part);
        return curve && std::ranges::all_of(curve->points, [](const Vec3& point) { return point.z == 0; });
    });
    if (!planar) return;
    for (Part& part : parts) std::get<Curve>(part).dimension = 2;
}

class ObjReader {
public:
    explicit ObjReader(Source& source) : source_(source), lines_(source) {}

    std::vector<Part> read(bool flat) {
        while (lines_.next()) {
            const Words words = lines_.words();
            read_statement(lower_case(words[0]), words.subspan(1));
        }
        if (highest_index_ > static_cast<int>(cage_.points.size()))
            out_of_range(highest_line_, highest_index_);

        std::vector<Part> parts;
        if (cage_.face_sizes.empty()) {
            elements_.insert(elements_.end(), polylines_.begin(), polylines_.end());
        } else {
            parts.push_back(polygons(flat));
            if (!polylines_.empty())
                source_.warn(polylines_[0].line, "loose edges ('l') beside faces are left out");
        }
        for (const Freeform& element : elements_) {
            try {
                parts.push_back(to_part(element, cage_.points, weights_));
            } catch (const Error& error) {
                source_.fail(element.line, error.what());
            }
        }
        mark_planar(parts);
        return parts;
    }

private:
    void read_statement(const std::string& keyword, Words words) {
        if (keyword == "v") return read_vertex(words);
        if (keyword == "f" || keyword == "fo") return read_face(words);
        if (std::ranges::count(harmless, keyword) > 0) return;
        if (keyword == "t") return tags_.read(lines_, words);
        if (keyword == "l") return read_polyline(words);
        if (keyword == "cstype") return read_basis(words);
        if (keyword == "deg") return read_degrees(words);
        if (keyword == "curv" || keyword == "surf") return read_element(keyword == "surf", words);
        if (keyword == "parm") return read_parameters(words);
        if (keyword == "end" || keyword == "curv2") {
            body_ = keyword == "end" ? Body::none : Body::trimming_curve;
        } else if (keyword == "trim" || keyword == "hole") {
            lines_.warn(quote(keyword) + " is not supported: the whole, untrimmed surface is used");
        } else if (keyword[0] == 'v' && keyword.find_first_of("-.,;0123456789") == 1) {
            // Passing over a vertex would shift every index after it.
            lines_.fail(quote(keyword) + " needs blanks between the 'v' and its numbers");
        } else if (keyword.find_first_of("-.0123456789") == 0) {
            lines_.fail("the line starts with a number; to continue a line, end it with a backslash");
        } else {
            lines_.warn("the statement " + quote(keyword) + " is not supported, and is left out");
        }
    }

    void read_vertex(Words words) {
        // After x y z may come a weight, a colour, or both.
        if (words.size() < 3 || words.size() == 5 || words.size() > 8) {
            lines_.fail("a vertex is x y z, then perhaps a weight or a colour; found " +
                        std::to_string(words.size()) + " numbers");
        }
        std::array<double, 8> values{};
        std::ranges::transform(words, values.begin(),
                               [&](std::string_view word) { return lines_.coordinate(word); });
        cage_.points.emplace_back(values[0], values[1], values[2]);
        weights_.push_back(words.size() == 4 ? values[3] : 1);
        source_.check_limit(lines_.line(), cage_.points.size(), max_points, "vertices");
    }

    [[noreturn]] void out_of_range(int line, int index) const {
        source_.fail(line, "vertex index " + std::to_string(index) + " is out of range: there are " +
                               std::to_string(cage_.points.size()) + " vertices, counted from 1");
    }

    // Reads the vertex of each v/vt/vn. A positive index may point ahead, so the highest is checked last.
    void read_indices(Words words, std::vector<int>& indices) {
        const int count = static_cast<int>(cage_.points.size());
        for (const std::string_view word : words) {
            const int index = lines_.integer(word.substr(0, word.find('/')));
            if (index == 0 || index < -count) out_of_range(lines_.line(), index);
            if (index > highest_index_) highest_line_ = lines_.line();
            highest_index_ = std::max(highest_index_, index);
            indices.push_back(index < 0 ? count + index : index - 1);
        }
        source_.check_limit(lines_.line(), index_count_ += words.size(), max_points, "vertex indices");
        source_.check_limit(lines_.line(), ++element_count_, max_faces, "faces");
    }

    void read_face(Words words) {
        if (words.size() < 3)
            lines_.fail("a face needs at least 3 vertices, found " + std::to_string(words.size()));
        read_indices(words, cage_.indices);
        cage_.face_sizes.push_back(static_cast<int>(words.size()));
    }

    void read_polyline(Words words) {
        if (words.size() < 2) lines_.fail("a polyline needs at least 2 vertices");
        Freeform polyline{.line = lines_.line(), .bezier = true};
        polyline.axes[0] = {1, 0, static_cast<double>(words.size() - 1), std::vector<double>(words.size())};
        std::iota(polyline.axes[0].parameters.begin(), polyline.axes[0].parameters.end(), 0.0);
        read_indices(words, polyline.indices);
        polylines_.push_back(std::move(polyline));
    }

    void read_basis(Words words) {
        state_.rational = !words.empty() && lower_case(words[0]) == "rat";
        if (words.size() != (state_.rational ? 2U : 1U)) lines_.fail("expected 'cstype [rat] TYPE'");
        basis_ = lower_case(words.back());
        state_.bezier = basis_ == "bezier";
    }

    void read_degrees(Words words) {
        if (words.empty() || words.size() > 2) lines_.fail("'deg' takes one or two degrees");
        state_.axes[0].degree = lines_.integer(words[0]);
        state_.axes[1].degree = words.size() == 2 ? lines_.integer(words[1]) : 0;
    }

    void read_element(bool surface, Words words) {
        if (basis_.empty()) lines_.fail("a 'cstype' must come before this element");
        if (basis_ != "bspline" && basis_ != "bezier") {
            lines_.fail("cstype " + quote(basis_) + " is not supported; export 'bspline' or 'bezier'");
        }
        const std::size_t directions = surface ? 2 : 1;
        if (words.size() <= 2 * directions) lines_.fail("expected a parameter range and then control points");
        Freeform element = state_;
        element.line = lines_.line();
        element.surface = surface;
        for (std::size_t k = 0; k < directions; ++k) {
            element.axes[k].from = lines_.number(words[2 * k]);
            element.axes[k].to = lines_.number(words[2 * k + 1]);
        }
        read_indices(words.subspan(2 * directions), element.indices);
        elements_.push_back(std::move(element));
        body_ = Body::element;
    }

    void read_parameters(Words words) {
        if (body_ == Body::trimming_curve) return;
        if (body_ == Body::none) lines_.fail("'parm' belongs between 'curv' or 'surf' and its 'end'");
        const std::string direction = words.empty() ? "" : lower_case(words[0]);
        if (direction != "u" && direction != "v") lines_.fail("expected 'parm u' or 'parm v'");
        std::vector<double>& parameters = elements_.back().axes[direction == "u" ? 0 : 1].parameters;
        parameters.clear();
        for (const std::string_view word : words.subspan(1)) parameters.push_back(lines_.number(word));
    }

    Part polygons(bool flat) {
        if (flat) return Mesh{cage_.points, cage_.face_sizes, cage_.indices};
        cage_.tags = tags_.finish(source_, cage_);
        warn_if_mesh(source_, cage_);
        return cage_;
    }

    enum class Body { none, element, trimming_curve };

    Source& source_;
    Lines lines_;
    Cage cage_;
    std::vector<double> weights_;
    TagReader tags_;
    std::vector<Freeform> elements_;
    std::vector<Freeform> polylines_;
    /// `cstype` and `deg` hold until they are stated again.
    Freeform state_;
    std::string basis_;
    Body body_ = Body::none;
    int highest_index_ = 0;
    int highest_line_ = 0;
    std::size_t index_count_ = 0;
    std::size_t element_count_ = 0;
};

}  // namespace

std::vector<Part> read_obj(Source& source, bool flat) { return ObjReader(source).read(flat); }

}  // namespace sleve::io
