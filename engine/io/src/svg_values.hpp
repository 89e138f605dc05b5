// The values of SVG's attributes: numbers, lengths, transforms and view boxes.
#pragma once

#include <optional>
#include <sleve/types.hpp>
#include <string>
#include <string_view>

namespace sleve::io::svg {

/// A fault in an element. Whoever walks the document adds the file and the line.
class Fault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Reads numbers in SVG's compact form, where "1.5.5-2" is three of them.
class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    /// Each of these first passes over blanks and commas.
    bool done();
    bool at_number();
    bool take(char wanted);
    char take_character();
    std::string_view take_name();
    double number();
    Vec2 pair();
    /// An arc's flag is one digit, and needs nothing after it.
    bool flag();

    [[noreturn]] void expected(const std::string& what) const;

private:
    std::string_view rest_;
};

/// In pixels, at 96 to the inch. A percentage is of `whole`.
double parse_length(std::string_view text, double whole);

/// Affine maps act on (x, y, 1).
Mat3 parse_transform(std::string_view text);
Mat3 translation(const Vec2& offset);
/// (cos, sin), exact at right angles.
Vec2 direction_of(double degrees);

struct ViewBox {
    Vec2 corner{0};
    Vec2 size{0};
};

std::optional<ViewBox> parse_view_box(std::string_view text);
/// Places the box in a viewport as a `preserveAspectRatio` of `alignment` asks.
Mat3 fit(const ViewBox& box, const Vec2& viewport, std::string_view alignment);

}  // namespace sleve::io::svg
