// Outlines in files whose ends miss each other.
#include <catch2/catch.hpp>
#include <numbers>

#include "engine/io/src/model.hpp"

namespace sleve::test {
namespace {

Shape read(const std::string& name, const std::string& text) {
    io::Source source(name, text);
    return Shape(io::read_model(source, false).parts);
}

Shape stroked(const std::string& paths) {
    return read("a.svg",
                "<svg xmlns='http://www.w3.org/2000/svg'><g fill='none' stroke='red' transform='rotate(17) "
                "scale(3)'>" +
                    paths + "</g></svg>");
}

TEST_CASE("ends that miss by a file's last digit close") {
    const Shape circle = stroked("<path d='M12.34 2.01a10 10 0 0 1 0 20 10 10 0 0 1 .01-19.99'/>");
    CHECK(mass_properties(circle).volume == Approx(900 * std::numbers::pi).epsilon(0.05));
    const Shape pair = stroked("<path d='M0 0H33.333V33.333'/><path d='M0 0V33.334H33.334'/>");
    CHECK(mass_properties(pair).volume == Approx(1e4).epsilon(1e-4));
    const std::string sides =
        R"("curves": [{"points": [[0, 0], [1.41421, 0]]}, {"points": [[1.41422, 0], [0, 1]]}, {"points": [[0, 0.00001], [0, 1]]}])";
    CHECK(mass_properties(read("a.json", "{" + sides + "}")).volume == Approx(0.7071).epsilon(1e-4));
    CHECK(read("a.json", R"({"regions": [{)" + sides + "}]}").info().closed);
    CHECK(read("a.obj", "v 0 0 0\nv 1.0000001 0 0\nv 1 0 0\nv 0.12345678901 1 0\nl 1 2\nl 3 4 1\n")
              .info()
              .closed);
}

TEST_CASE("a gap that the file's digits could have closed stays open") {
    CHECK(!stroked("<path d='M0 0h1000v1000h-1000v-999'/>").info().closed);
    CHECK(!stroked("<path d='M0 0h10.12345v10h-10.12345v-9.995'/>").info().closed);
    CHECK(!stroked("<path d='M0 0h10.1v10h-10.1v-9.9'/>").info().closed);
    // Nothing moves unless a loop closes.
    const Shape open = read(
        "a.json", R"({"curves": [{"points": [[0, 0], [1.41421, 0]]}, {"points": [[1.41422, 0], [0, 1]]}]})");
    CHECK(open.control_points()[1].x == 1.41421);
}

}  // namespace
}  // namespace sleve::test
