#include "engine/io/src/cage_tags.hpp"

#include <algorithm>
#include <array>

namespace sleve::io {

struct TagReader::Arguments {
    Words integers;
    Words numbers;
    Words names;

    Arguments(const Lines& lines, Words words) {
        if (words.size() < 2 || std::ranges::count(words[1], '/') != 2) {
            lines.fail("a tag needs a name and three counts, as in 't crease 2/1/0 0 1 2.5'");
        }
        std::string_view counts = words[1];
        Words rest = words.subspan(2);
        for (Words* group : {&integers, &numbers, &names}) {
            const std::string_view digits = counts.substr(0, counts.find('/'));
            counts.remove_prefix(std::min(counts.size(), digits.size() + 1));
            const auto count = static_cast<std::size_t>(lines.integer(digits));
            if (count > rest.size())
                lines.fail("the tag has fewer arguments than " + quote(words[1]) + " counts");
            *group = rest.first(count);
            rest = rest.subspan(count);
        }
        if (!rest.empty()) lines.fail("the tag has more arguments than " + quote(words[1]) + " counts");
    }

    /// One value for all, one for each edge or vertex, or one for each index.
    double sharpness(Lines& lines, std::size_t item, std::size_t indices_per_item) const {
        std::size_t place = 0;
        if (numbers.size() == integers.size()) {
            place = item * indices_per_item;
        } else if (numbers.size() * indices_per_item == integers.size()) {
            place = item;
        } else if (numbers.size() != 1) {
            lines.fail("the tag needs one sharpness, or one for each edge or vertex");
        }
        return std::max(0.0, lines.number(numbers[place]));
    }

    /// Whether the tag's one word is `special` rather than `usual`.
    [[nodiscard]] bool chooses(const Lines& lines, std::string_view usual, std::string_view special) const {
        const std::string name = names.size() == 1 ? lower_case(names[0]) : "";
        if (name != usual && name != special)
            lines.fail("expected " + quote(usual) + " or " + quote(special));
        return name == special;
    }
};

void TagReader::read_creases(Lines& lines, const Arguments& arguments) {
    const Words ends = arguments.integers;
    if (ends.size() % 2 != 0) lines.fail("a crease lists its edges as pairs of vertices");
    for (std::size_t edge = 0; edge < ends.size() / 2; ++edge) {
        tags_.creases.push_back({lines.integer(ends[2 * edge]), lines.integer(ends[2 * edge + 1]),
                                 arguments.sharpness(lines, edge, 2)});
        crease_lines_.push_back(lines.line());
    }
}

void TagReader::read_corners(Lines& lines, const Arguments& arguments) {
    for (std::size_t k = 0; k < arguments.integers.size(); ++k) {
        tags_.corners.push_back({lines.integer(arguments.integers[k]), arguments.sharpness(lines, k, 1)});
        corner_lines_.push_back(lines.line());
    }
}

void TagReader::read(Lines& lines, Words words) {
    const Arguments arguments(lines, words);
    const std::string name = lower_case(words[0]);
    if (name == "crease") {
        read_creases(lines, arguments);
    } else if (name == "corner") {
        read_corners(lines, arguments);
    } else if (name == "hole") {
        for (const std::string_view face : arguments.integers) tags_.holes.push_back(lines.integer(face));
        hole_lines_.resize(tags_.holes.size(), lines.line());
    } else if (name == "interpolateboundary") {
        constexpr std::array rules{BoundaryRule::none, BoundaryRule::edge_and_corner,
                                   BoundaryRule::edge_only};
        const int rule = arguments.integers.size() == 1 ? lines.integer(arguments.integers[0]) : -1;
        if (rule < 0 || rule > 2) lines.fail("interpolateboundary takes 0, 1 or 2");
        tags_.boundary = rules[static_cast<std::size_t>(rule)];
    } else if (name == "creasemethod") {
        tags_.chaikin_creases = arguments.chooses(lines, "normal", "chaikin");
    } else if (name == "smoothtriangles") {
        tags_.smooth_triangles = arguments.chooses(lines, "catmark", "smooth");
    } else if (!name.starts_with("facevarying")) {  // Those shape the texture, not the surface.
        lines.warn("the tag " + quote(name) + " is ignored");
    }
}

void TagReader::check_creases(const Source& source, const Cage& cage) const {
    if (tags_.creases.empty()) return;
    std::vector<std::pair<int, int>> edges;
    std::span<const int> rest = cage.indices;
    for (const int size : cage.face_sizes) {
        const auto face = rest.first(static_cast<std::size_t>(size));
        for (std::size_t k = 0; k < face.size(); ++k) {
            edges.emplace_back(std::minmax(face[k], face[(k + 1) % face.size()]));
        }
        rest = rest.subspan(face.size());
    }
    std::ranges::sort(edges);
    for (std::size_t k = 0; k < tags_.creases.size(); ++k) {
        const Crease& crease = tags_.creases[k];
        if (std::ranges::binary_search(edges, std::pair<int, int>(std::minmax(crease.from, crease.to))))
            continue;
        source.fail(crease_lines_[k], "no edge joins the crease's vertices " + std::to_string(crease.from) +
                                          " and " + std::to_string(crease.to) + " (tags count from 0)");
    }
}

CageTags TagReader::finish(const Source& source, const Cage& cage) const {
    const auto check = [&](int line, const std::string& kind, int index, std::size_t count) {
        if (index >= 0 && static_cast<std::size_t>(index) < count) return;
        source.fail(line, kind + " " + std::to_string(index) + " is out of range: there are " +
                              std::to_string(count) + ", and tags count from 0");
    };
    for (std::size_t k = 0; k < tags_.corners.size(); ++k) {
        check(corner_lines_[k], "vertex", tags_.corners[k].vertex, cage.points.size());
    }
    for (std::size_t k = 0; k < tags_.holes.size(); ++k) {
        check(hole_lines_[k], "face", tags_.holes[k], cage.face_sizes.size());
    }
    check_creases(source, cage);
    return tags_;
}

}  // namespace sleve::io
