#include <cmath>

#include "tests/io/reading.hpp"

namespace sleve::test {
namespace {

std::string document(const std::string& body, const std::string& attributes = "") {
    return "<svg xmlns='http://www.w3.org/2000/svg' " + attributes + ">\n" + body + "</svg>";
}

Reading read_drawing(const std::string& body, const std::string& attributes = "") {
    return {"a.svg", document(body, attributes)};
}

Curve stroked(const std::string& data, const std::string& attributes = "") {
    return read_drawing("<path fill='none' stroke='red' d='" + data + "' " + attributes + "/>").part<Curve>();
}

// The lowest and the highest corner of the first region's control points.
std::pair<Vec3, Vec3> corners(const Reading& reading) {
    const std::vector<Vec3> points = reading.part<Region>().curves.at(0).points;
    Vec3 low = points.at(0);
    Vec3 high = low;
    for (const Vec3& point : points) {
        low = {std::min(low.x, point.x), std::min(low.y, point.y), 0};
        high = {std::max(high.x, point.x), std::max(high.y, point.y), 0};
    }
    return {low, high};
}

bool spans(const Reading& reading, const Vec2& low, const Vec2& high) {
    const auto [least, most] = corners(reading);
    return near(least, {low, 0}) && near(most, {high, 0});
}

}  // namespace

TEST_CASE("every spelling of a path gives the same curve") {
    const std::array<const char*, 2> pairs[] = {
        {"m1 1 2 0v3h-2z", "M 1,1 L 3,1 L 3,4 L 1,4 L 1,1"},
        {"M.5.5-1e1-.25+2+3", "M 0.5 0.5 L -10 -0.25 L 2 3"},
        {"M0 0c1 1 2 1 3 0s2-1 3 0", "M0 0 C1 1 2 1 3 0 4 -1 5 -1 6 0"},
        {"M0 0q1 1 2 0t2 0 2 0", "M0 0 Q1 1 2 0 3 -1 4 0 5 1 6 0"},
        {"M0 0Q1 1 2 0S3 1 4 0", "M0 0 Q1 1 2 0 C2 0 3 1 4 0"},
        {"M1 1a2 2 0 104 0", "M1 1 A 2 2 0 1 0 5 1"},
        {"M1 1A0 2 0 0 0 5 1A1 1 0 0 0 5 1", "M1 1 L5 1"},
    };
    for (const auto& [terse, plain] : pairs) {
        INFO(terse);
        CHECK(stroked(terse).points == stroked(plain).points);
    }
    const Curve mixed = stroked("M0 0L4 0Q4 4 0 4C-4 4 -4 0 0 0");
    CHECK(near(point_at(mixed, 0.25), {1, 0, 0}));
    CHECK(near(point_at(mixed, 1.5), {3, 3, 0}));
    CHECK(near(point_at(mixed, 2.5), {-3, 2, 0}));
}

TEST_CASE("arcs lie exactly on their ellipses") {
    // From (0, 0) to (4, 0) with radii 2.5: the centre is 1.5 to either side.
    for (const auto& [flags, side, peak] :
         {std::tuple{"0 1", 1.5, -1.0}, {"1 1", -1.5, -4}, {"0 0", -1.5, 1}, {"1 0", 1.5, 4}}) {
        const Curve arc = stroked(std::string("M0 0A2.5 2.5 0 ") + flags + " 4 0");
        for (int k = 0; k <= 16; ++k) {
            CHECK(std::abs(glm::distance(point_at(arc, arc.knots.back() * k / 16), {2, side, 0}) - 2.5) <
                  1e-14);
        }
        CHECK(near(point_at(arc, arc.knots.back() / 2), {2, peak, 0}));
    }
    // Radii that are too small grow in proportion, here to 1 along y and 4 along x.
    const Curve grown = stroked("M0 0A.5 2 90 0 1 8 0C9 0 9 1 9 2");
    for (double t = 0; t <= 2; t += 0.125) {
        const Vec3 point = point_at(grown, t);
        CHECK(std::abs(std::hypot((point.x - 4) / 4, point.y) - 1) < 1e-14);
    }
    CHECK(point_at(stroked("M0 0A1e12 1e12 0 0 0 2 0"), 0.5).y == Approx(0.5e-12).epsilon(1e-9));
}

TEST_CASE("transforms nest, and apply from right to left") {
    const auto image = [](const std::string& transform) {
        return stroked("M1 2L0 0", "transform='" + transform + "'").points.at(0);
    };
    CHECK(image("translate(5) scale(2,3)") == Vec3(7, 6, 0));
    CHECK(image("rotate(90 1 1)") == Vec3(0, 1, 0));
    CHECK(image("matrix(1 2 3 4 5 6)") == Vec3(12, 16, 0));
    CHECK(near(image("skewX(45),skewY(45)"), {4, 3, 0}));
    const std::string square = "<defs><rect id='s' width='1' height='1' transform='scale(2)'/></defs>";
    CHECK(
        spans(read_drawing(square +
                           "<g transform='scale(10)'><use href='#s' x='3' transform='translate(0 1)'/></g>"),
              {30, 10}, {50, 30}));
}

TEST_CASE("view boxes and units end in pixels") {
    const std::string all = "<rect x='-5' width='100%' height='10'/>";
    const std::string box = "viewBox='-5 0 10 10' ";
    CHECK(spans(read_drawing(all, box), {0, 0}, {10, 10}));
    CHECK(spans(read_drawing(all, box + "width='25.4mm' height='72pt'"), {0, 0}, {96, 96}));
    CHECK(spans(read_drawing(all, box + "height='20'"), {0, 0}, {20, 20}));
    const std::string wide = box + "width='40' height='20' preserveAspectRatio=";
    CHECK(spans(read_drawing(all, wide + "''"), {10, 0}, {30, 20}));
    CHECK(spans(read_drawing(all, wide + "'none'"), {0, 0}, {40, 20}));
    CHECK(spans(read_drawing(all, wide + "'xMinYMax slice'"), {0, -20}, {40, 20}));
    const std::string symbol = "<symbol id='s' viewBox='-1 -1 2 2'><circle r='1'/></symbol>";
    CHECK(spans(read_drawing(symbol + "<use href='#s' x='5' width='8' height='8'/>"), {5, 0}, {13, 8}));
    CHECK(spans(read_drawing("<ellipse cx='1in' rx='2'/>"), {94, -2}, {98, 2}));
}

TEST_CASE("paint decides between regions and curves") {
    const auto closed = read_drawing("<path d='M0 0H4V4'/>").part<Region>();
    CHECK(closed.fill_rule == FillRule::nonzero);
    CHECK(closed.curves.at(0).points == std::vector<Vec3>{{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 0, 0}});
    const Reading styled = read_drawing(
        "<style>#b { fill: red } .a { fill: none; stroke: red } .gone { display: none }</style>"
        "<g fill-rule='evenodd'><circle r='1' class='x a' fill='red'/><circle r='1' class='a' id='b'/>"
        "<circle r='1' class='gone'/><circle r='1' visibility='hidden'/></g>");
    CHECK(styled.parts.size() == 2);
    CHECK(styled.part<Curve>(0).dimension == 2);
    CHECK(styled.part<Region>(1).fill_rule == FillRule::even_odd);
    CHECK(styled.warnings.empty());
    CHECK(read_drawing("<path fill='none' d='M0 0H4V4'/>").part<Curve>().points.size() == 3);
    CHECK(read_sample("features.svg").parts.size() == 8);
}

TEST_CASE("a switch draws its first choice") {
    const Reading reading = read_drawing("<switch> <title>A</title><circle r='1'/><circle r='2'/></switch>");
    CHECK(reading.parts.size() == 1);
    CHECK(spans(reading, {-1, -1}, {1, 1}));
}

TEST_CASE("what is left out of an SVG is named") {
    const Reading reading = read_drawing(
        "<circle r='1' clip-path='url(#c)'/>\n<text>A</text><image/><use href='other.svg#a'/>"
        "<style>g > a { fill: none }</style><rect fill='none' width='9' height='9'/>");
    CHECK(reading.parts.size() == 1);
    for (const char* words : {"a.svg:2: the style 'clip-path'", "a.svg:3: 'text'", "'image'", "'other.svg#a'",
                              "'g > a'", "neither a fill nor a stroke"}) {
        CHECK_THAT(reading.warnings, Catch::Contains(words));
    }
}

TEST_CASE("a bad SVG names the line and the cause") {
    // Each level draws the one before ten times.
    std::string bomb = std::string("<defs><g id='a' desc='").append(100'000, 'x') + "'/>";
    for (char level = 'b'; level < 'k'; ++level) {
        const std::string use = std::string("<use href='#") + static_cast<char>(level - 1) + "'/>";
        bomb += std::string("<g id='") + level + "'>" + repeated(use, 10) + "</g>";
    }
    check_refusals("a.svg", {{document("<g>"), ":2: invalid XML"},
                             {"<html/>", "must be <svg>"},
                             {document("<path d='L1 1'/>"), ":2: in 'path': a path must start with 'M'"},
                             {document("<path d='M0 0 L1'/>"), "expected a number, found the end"},
                             {document("<path d='M0 0 X1'/>"), "'X' is not a path command"},
                             {document("<path d='M0 0A1 1 0 2 0 1 1'/>"), "flag"},
                             {document("<circle r='-1'/>"), "must not be negative"},
                             {document("<circle r='3 miles'/>"), "'3 miles' is not a length"},
                             {document("<circle r='1e300' transform='scale(1e300)'/>"), "in 'circle'"},
                             {document("<g transform='rotate(1 2)'/>"), "not a transform"},
                             {document("<g id='a'><use href='#a'/></g>"), "contains it"},
                             {document(repeated("<g>", 5000) + repeated("</g>", 5000)), "levels of nesting"},
                             {document(bomb + "</defs><use href='#j'/>"), "with each 'use' expanded"}});
}

}  // namespace sleve::test
