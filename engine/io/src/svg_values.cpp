#include "engine/io/src/svg_values.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/io/src/lines.hpp"

namespace sleve::io::svg {
namespace {

Mat3 affine(const Vec2& x_axis, const Vec2& y_axis, const Vec2& offset = Vec2(0)) {
    return {Vec3(x_axis, 0), Vec3(y_axis, 0), Vec3(offset, 1)};
}

Mat3 transform_step(std::string_view name, const std::vector<double>& v) {
    const std::size_t count = v.size();
    if (name == "matrix" && count == 6) return affine({v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]});
    if (name == "translate" && (count == 1 || count == 2)) return translation({v[0], count == 2 ? v[1] : 0});
    if (name == "scale" && (count == 1 || count == 2)) return affine({v[0], 0}, {0, v.back()});
    const Vec2 turn = direction_of(count > 0 ? v[0] : 0);
    if (name == "rotate" && (count == 1 || count == 3)) {
        const Vec2 pivot = count == 3 ? Vec2(v[1], v[2]) : Vec2(0);
        return affine(turn, {-turn.y, turn.x}, pivot) * translation(-pivot);
    }
    if (name == "skewX" && count == 1) return affine({1, 0}, {turn.y / turn.x, 1});
    if (name == "skewY" && count == 1) return affine({1, turn.y / turn.x}, {0, 1});
    throw Fault(quote(name) + " with " + std::to_string(count) + " numbers is not a transform");
}

}  // namespace

bool Scanner::done() {
    while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == ',')) rest_.remove_prefix(1);
    return rest_.empty();
}

bool Scanner::at_number() {
    return !done() && (is_digit(rest_[0]) || rest_[0] == '-' || rest_[0] == '+' || rest_[0] == '.');
}

bool Scanner::take(char wanted) {
    if (done() || rest_[0] != wanted) return false;
    rest_.remove_prefix(1);
    return true;
}

char Scanner::take_character() {
    if (done()) expected("a letter");
    const char taken = rest_[0];
    rest_.remove_prefix(1);
    return taken;
}

std::string_view Scanner::take_name() {
    if (done()) expected("a name");
    const std::string_view name = rest_.substr(0, rest_.find_first_of("( \t\n"));
    rest_.remove_prefix(name.size());
    return name;
}

double Scanner::number() {
    if (!at_number()) expected("a number");
    std::string_view after = rest_;
    const std::optional<double> value = take_number(after);
    if (!value || !std::isfinite(*value)) expected("a finite number");
    rest_ = after;
    return *value;
}

Vec2 Scanner::pair() {
    const double x = number();
    return {x, number()};
}

bool Scanner::flag() {
    if (take('1')) return true;
    if (!take('0')) expected("an arc's flag, 0 or 1");
    return false;
}

void Scanner::expected(const std::string& what) const {
    throw Fault("expected " + what + ", found " + (rest_.empty() ? "the end of the value" : quote(rest_)));
}

double parse_length(std::string_view text, double whole) {
    const std::pair<std::string_view, double> units[] = {
        {"", 1},           {"px", 1},  {"in", 96}, {"cm", 96 / 2.54}, {"mm", 96 / 25.4}, {"q", 96 / 101.6},
        {"pt", 96 / 72.0}, {"pc", 16}, {"em", 16}, {"rem", 16},       {"ex", 8},         {"%", whole / 100}};
    std::string_view rest = trim(text);
    const std::optional<double> value = take_number(rest);
    const std::string unit = lower_case(trim(rest));
    for (const auto& [name, pixels] : units) {
        if (value && unit == name && std::isfinite(*value * pixels)) return *value * pixels;
    }
    throw Fault(quote(text) + " is not a length");
}

Mat3 translation(const Vec2& offset) { return affine({1, 0}, {0, 1}, offset); }

Vec2 direction_of(double degrees) {
    const double radians = std::fmod(degrees, 360) * std::numbers::pi / 180;
    const Vec2 direction(std::cos(radians), std::sin(radians));
    return std::fmod(degrees, 90) == 0 ? Vec2(std::round(direction.x), std::round(direction.y)) : direction;
}

Mat3 parse_transform(std::string_view text) {
    Mat3 product(1);
    if (trim(text) == "none") return product;
    for (Scanner scanner(text); !scanner.done();) {
        const std::string_view name = scanner.take_name();
        if (!scanner.take('(')) scanner.expected("'(' in the transform");
        std::vector<double> values;
        while (!scanner.take(')')) values.push_back(scanner.number());
        product *= transform_step(name, values);
    }
    return product;
}

std::optional<ViewBox> parse_view_box(std::string_view text) {
    Scanner scanner(text);
    if (scanner.done()) return std::nullopt;
    const ViewBox box{scanner.pair(), scanner.pair()};
    if (!scanner.done() || box.size.x <= 0 || box.size.y <= 0) {
        throw Fault("a viewBox is x, y and a positive width and height, not " + quote(text));
    }
    return box;
}

Mat3 fit(const ViewBox& box, const Vec2& viewport, std::string_view alignment) {
    const auto says = [&](std::string_view word) { return alignment.find(word) != std::string_view::npos; };
    Vec2 scale = viewport / box.size;
    if (!says("none")) scale = Vec2(says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y));
    const Vec2 share(says("xMin") ? 0 : says("xMax") ? 1 : 0.5, says("YMin") ? 0 : says("YMax") ? 1 : 0.5);
    return affine({scale.x, 0}, {0, scale.y}, share * (viewport - box.size * scale) - box.corner * scale);
}

}  // namespace sleve::io::svg
