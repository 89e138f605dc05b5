#include <fstream>
#include <sleve/slefe.hpp>
#include <sstream>

#include "enclosure/src/knots.hpp"
#include "enclosure/src/triangle.hpp"
#include "tests/enclosure/samples.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;
using enclosure::bezier_part;
using enclosure::to_size;
using Values = std::vector<double>;

/// The numbers of a JSON text from its "tables" on, in order.
std::istringstream table_numbers(const std::filesystem::path& path) {
    std::string text;
    std::getline(std::ifstream(path), text, '\0');
    text.erase(0, text.find("\"tables\""));
    std::ranges::replace_if(
        text, [](char c) { return c != '-' && c != '.' && (c < '0' || c > '9'); }, ' ');
    return std::istringstream(text);
}

Values with_roots(const Values& roots) {
    Values c{1};
    for (const double root : roots) {
        const auto degree = static_cast<double>(c.size());
        Values next(c.size() + 1);
        for (std::size_t k = 0; k < c.size(); ++k) {
            next[k] -= root * c[k] * (degree - static_cast<double>(k)) / degree;
            next[k + 1] += (1 - root) * c[k] * static_cast<double>(k + 1) / degree;
        }
        c = next;
    }
    return c;
}

}  // namespace

TEST_CASE("the cubic table has the published values") {
    const Values lower{-0.0695214344, -0.4398918047, -0.3153515940, -0.0087327218};
    const Values upper{0, -0.3703703703, -0.2962962962, 0};
    for (int mu = 0; mu <= 3; ++mu) {
        CHECK(slefe_table(3, 3).lower(1, mu) == Approx(lower[to_size(mu)]).epsilon(0).margin(1.1e-10));
        CHECK(slefe_table(3, 3).upper(1, mu) == Approx(upper[to_size(mu)]).epsilon(0).margin(1.1e-10));
    }
}

TEST_CASE("the tables agree with the reference tables") {
    const auto path = shared_path("papers/slefe_tables.json");
    if (!path) return;
    std::istringstream numbers = table_numbers(*path);
    int tables = 0;
    for (int degree = 0, segments = 0; numbers >> degree >> segments; ++tables) {
        for (const auto side : {&SlefeTable::upper, &SlefeTable::lower}) {
            for (int k = 0; k < (degree - 1) * (segments + 1); ++k) {
                double expected = 1;
                numbers >> expected;
                const double value =
                    (slefe_table(degree, segments).*side)(1 + k / (segments + 1), k % (segments + 1));
                CHECK(std::abs(value - expected) < 1.1e-10);
            }
        }
    }
    CHECK(tables >= 5);
}

TEST_CASE("every table encloses its functions, and each lower bound touches") {
    for (int degree = 2; degree <= max_degree; ++degree) {
        for (const int segments : {1, 2, 3, 4, 5, 6, 7, 8, 9, max_segments}) {
            const SlefeTable& table = slefe_table(degree, segments);
            for (int nu = 1; nu < degree; ++nu) {
                Values a;
                for (int k = 0; k <= degree; ++k)
                    a.push_back(-std::min(k, nu) * (degree - std::max(k, nu)) / (1.0 * degree));
                Slefe bounds;
                for (int mu = 0; mu <= segments; ++mu) {
                    bounds.lower.push_back(table.lower(nu, mu));
                    bounds.upper.push_back(table.upper(nu, mu));
                }
                double below = 1;
                double above = 1;
                for (int k = 0; k <= 12 * segments; ++k) {
                    const double t = k / (12.0 * segments);
                    const double value = polynomial_at(a, t);
                    below = std::min(below, value - bounds.lower_at(t));
                    above = std::min(above, bounds.upper_at(t) - value);
                }
                CAPTURE(degree, segments, nu);
                REQUIRE((above >= 0 && below > 0 && below < 0.03 * bounds.width()));
            }
        }
    }
}

TEST_CASE("the cubic 0, -1, 1, 0 has the published slefe") {
    const Values c{0, -1, 1, 0};
    const Values upper{0.0261982, -0.1650563, 0.4307865, 0.2085643};
    const Slefe bounds = slefe(c, 3);
    for (std::size_t i = 0; i < 4; ++i) {
        CHECK(std::abs(bounds.upper[i] - upper[i]) < 1e-7);
        CHECK(std::abs(bounds.lower[3 - i] + upper[i]) < 1e-7);
    }
    CHECK(std::abs(bounds.width() - 0.265730196) < 1e-8);
    CHECK(std::abs(slefe(bezier_part(c, 0, 0.5), 3).width() - 0.052141076) < 1e-8);
}

TEST_CASE("slefes enclose polynomials and their quotients") {
    SplineDice dice(4);
    int faults = 0;
    int quotients = 0;
    for (int trial = 0; trial < 1000; ++trial) {
        const int segments = dice.whole(1, 9);
        const Values p = dice.coefficients(dice.whole(1, max_degree + 1));
        const Values q = trial % 2 == 0 ? dice.reals(dice.whole(1, 5), 1, 4) : dice.reals(3, -4, -1);
        const Slefe denominator = slefe(q, segments);
        const bool divides =
            std::ranges::min(denominator.lower) > 0 || std::ranges::max(denominator.upper) < 0;
        const Slefe bounds = slefe(p, segments);
        const Slefe ratio = divides ? rational_slefe(p, q, segments) : Slefe{};
        quotients += divides;
        for (int k = 0; k < 30; ++k) {
            const double t = dice.parameter();
            const double value = polynomial_at(p, t);
            faults += value < bounds.lower_at(t) || value > bounds.upper_at(t);
            const double quotient = value / polynomial_at(q, t);
            faults += divides && (quotient < ratio.lower_at(t) || quotient > ratio.upper_at(t));
        }
    }
    CHECK(faults == 0);
    CHECK(quotients > 900);
}

TEST_CASE("a negative numerator is bounded with the denominator's upper bound") {
    CHECK(rational_slefe(Values{-1}, Values{2, 1, 2}, 2).upper[0] >= -0.5);
}

TEST_CASE("tensor slefes enclose, whichever degree is greater") {
    SplineDice dice(5);
    int faults = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const int degree_u = dice.whole(1, 7);
        const int degree_v = dice.whole(1, 7);
        const Values c = dice.coefficients((degree_u + 1) * (degree_v + 1));
        const int segments_u = dice.whole(1, 6);
        const TensorSlefe bounds = tensor_slefe(c, degree_u, degree_v, segments_u, dice.whole(1, 6));
        for (int k = 0; k < 30; ++k) {
            const Vec2 at{dice.parameter(), dice.parameter()};
            Values column;
            for (int i = 0; i <= degree_u; ++i) {
                column.push_back(
                    polynomial_at(enclosure::grid_row(c, to_size(degree_v + 1), to_size(i)), at.y));
            }
            const double value = polynomial_at(column, at.x);
            faults += value < bounds.lower_at(at.x, at.y) || value > bounds.upper_at(at.x, at.y);
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("triangle slefes enclose") {
    SplineDice dice(6);
    int faults = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const int degree = trial < 3 ? max_degree : dice.whole(1, 7);
        const Values c = dice.coefficients((degree + 1) * (degree + 2) / 2);
        const TriangleSlefe bounds = triangle_slefe(c, degree, dice.whole(1, 4));
        for (int k = 0; k < 40; ++k) {
            const Vec2 at = dice.in_triangle();
            const double value = triangle_at(c, degree, at);
            faults += value < bounds.lower_at(at.x, at.y) || value > bounds.upper_at(at.x, at.y);
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("a triangle slefe sees a function of u alone") {
    const Values u_squared{0, 0, 0, 0, 0, 1};
    const TriangleSlefe bounds = triangle_slefe(u_squared, 2, 2);
    CHECK((bounds.lower_at(0.25, 0.1) <= 0.0625 && bounds.upper_at(0.25, 0.1) >= 0.0625));
    CHECK(bounds.width() < 0.1);
}

TEST_CASE("widths shrink about fourfold with each subdivision") {
    SplineDice dice(7);
    const Values p = dice.reals(6);
    const Values q = dice.reals(4, 1, 2);
    const Values net = dice.reals(15);
    const auto widths = [&](int pieces) {
        std::array<double, 4> widest{};
        const auto note = [&](std::size_t i, double width) { widest[i] = std::max(widest[i], width); };
        for (int k = 0; k < pieces; ++k) {
            const Values top = bezier_part(p, 1.0 * k / pieces, (k + 1.0) / pieces);
            const Values bottom = bezier_part(q, 1.0 * k / pieces, (k + 1.0) / pieces);
            Values product;
            for (const double a : top) {
                for (const double b : bottom) product.push_back(a * b);
            }
            note(0, slefe(top, 3).width());
            note(1, rational_slefe(top, bottom, 3).width());
            note(2, tensor_slefe(product, 5, 3, 3, 3).width());
        }
        for (const auto& cell : enclosure::triangle_cells(pieces)) {
            note(3, triangle_slefe(enclosure::triangle_part(net, 4, cell, pieces), 4, 3).width());
        }
        return widest;
    };
    const auto coarse = widths(16);
    const auto fine = widths(32);
    for (std::size_t i = 0; i < 4; ++i) CHECK(coarse[i] / fine[i] == Approx(4).epsilon(0.15));
}

TEST_CASE("simple roots are isolated and proven") {
    SplineDice dice(8);
    for (int trial = 0; trial < 200; ++trial) {
        Values roots;
        for (int i = 0; i < 6; ++i) {
            if (dice.whole(0, 2) > 0) roots.push_back((i + dice.between(0.1, 0.9)) / 6);
        }
        Values all = roots;
        all.insert(all.end(), {-0.3, 1.4});
        const auto found = find_roots(with_roots(all), 1e-9);
        REQUIRE(found.size() == roots.size());
        for (std::size_t i = 0; i < roots.size(); ++i) {
            REQUIRE(found[i].count == RootCount::exactly_one);
            REQUIRE((found[i].from <= roots[i] && roots[i] <= found[i].to &&
                     found[i].to - found[i].from <= 1e-9));
        }
    }
}

TEST_CASE("no change of sign escapes the root finder") {
    SplineDice dice(9);
    int missed = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Values c = dice.coefficients(dice.whole(1, max_degree + 1));
        const auto found = find_roots(c, std::pow(10, dice.between(-20, -1)));
        for (int k = 0; k < 64; ++k) {
            if (polynomial_at(c, k / 64.0) * polynomial_at(c, (k + 1) / 64.0) > 0) continue;
            missed += std::ranges::none_of(
                found, [&](const RootInterval& r) { return r.from <= (k + 1) / 64.0 && r.to >= k / 64.0; });
        }
    }
    CHECK(missed == 0);
}

TEST_CASE("multiple roots claim no more than is proven") {
    const auto only = [](const Values& c, double root) {
        const auto found = find_roots(c, 1e-12);
        REQUIRE(found.size() == 1);
        REQUIRE((found[0].from <= root && root <= found[0].to));
        return found[0].count;
    };
    CHECK(only({1, -1, 1}, 0.5) == RootCount::unknown);
    CHECK(only({-1, 1, -1, 1}, 0.5) == RootCount::at_least_one);
    CHECK(only({0, 1, 2}, 0) == RootCount::exactly_one);
    CHECK(only({0, 0, 0}, 0.7) == RootCount::at_least_one);
    const auto three = find_roots(Values{0, -1, 1, 0}, 1e-12);
    CHECK(std::ranges::count(three, RootCount::exactly_one, &RootInterval::count) == 3);
    CHECK(find_roots(Values{1, -0.999999, 1}, 1e-12).empty());
}

TEST_CASE("slefes name the limit that their input passes") {
    CHECK_THROWS_WITH(slefe(Values(17), 3), Contains("degree is 16") && Contains("15"));
    CHECK_THROWS_WITH(slefe(Values{}, 3), Contains("degree"));
    CHECK_THROWS_WITH(slefe(Values(4), 0), Contains("segments"));
    CHECK_THROWS_WITH(slefe(Values{0, std::nan("")}, 1), Contains("not finite"));
    CHECK_THROWS_WITH(tensor_slefe(Values(5), 1, 1, 1, 1), Contains("expected 4"));
    CHECK_THROWS_WITH(tensor_slefe(Values(4), 1, 1, -5, 1), Contains("segments"));
    CHECK_THROWS_WITH(triangle_slefe(Values(6), 2, 17), Contains("segments"));
    CHECK_THROWS_WITH(rational_slefe(Values{1}, Values{1, -1}, 2), Contains("denominator"));
    CHECK_THROWS_WITH(find_roots(Values{1, -1}, 0), Contains("tolerance"));
}

}  // namespace sleve::test
