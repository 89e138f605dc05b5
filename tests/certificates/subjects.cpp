#include "tests/certificates/subjects.hpp"

#include "bench/harness/opensubdiv.hpp"
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

constexpr int points_in_a_part = 24;

struct Draft {
    Part part;
    std::function<Planted(const Location&)> evaluate{};
    std::vector<Planted> points{};
    std::vector<Vec3> interior{};
};

/// A Bézier net, summed term by term in extended precision.
struct BezierNet {
    int rows, columns;
    std::vector<Vec3> points{};
    std::vector<double> weights{};
    double radius = 0;

    static std::vector<long double> bernstein(int order, long double t) {
        std::vector<long double> terms;
        long double choices = 1;
        for (int k = 0; k < order; ++k) {
            long double term = choices;
            for (int factor = 0; factor < order - 1; ++factor) term *= factor < k ? t : 1 - t;
            terms.push_back(term);
            choices = choices * (order - 1 - k) / (k + 1);
        }
        return terms;
    }

    Planted operator()(const Location& place) const {
        using Wide = glm::vec<3, long double>;
        const std::vector<long double> across = bernstein(columns, place.v);
        Wide sum{0};
        long double total = 0;
        std::size_t index = 0;
        for (const long double first : bernstein(rows, place.u)) {
            for (const long double second : across) {
                const long double weight = first * second * (weights.empty() ? 1 : weights[index]);
                sum += weight * Wide(points[index++]);
                total += weight;
            }
        }
        return {Vec3(sum / total), radius};
    }
};

Draft random_net(Dice& dice) {
    const int most_order = one_in(dice, 8) ? max_degree + 1 : 5;
    BezierNet net{dice.whole(2, most_order), one_in(dice, 3) ? 1 : dice.whole(2, 5)};
    if (one_in(dice, 4)) net.rows = net.columns = 4;
    const double roughness = decades(dice, -3, -0.5);
    const double weight_decades = one_in(dice, 2) ? 0 : one_in(dice, 3) ? dice.between(1, 7) : 1;
    const Vec2 bend{dice.point(1)};
    const Pose pose = dice.pose(0.3);
    for (int i = 0; i < net.rows; ++i) {
        for (int j = 0; j < net.columns; ++j) {
            const Vec2 at = Vec2(i, j) / Vec2(net.rows - 1, std::max(1, net.columns - 1)) - 0.5;
            net.points.push_back(pose.translation + pose.rotation * Vec3(at, glm::dot(bend, at * at)) +
                                 dice.point(roughness));
            if (weight_decades > 0) net.weights.push_back(decades(dice, 0, weight_decades));
        }
    }
    if (one_in(dice, 6)) std::fill_n(net.points.begin(), std::max(2, net.columns), net.points[0]);
    if (net.columns == 1 && one_in(dice, 2)) net.radius = decades(dice, -4, -0.7);
    Draft draft{Curve{.points = net.points, .weights = net.weights, .radius = net.radius}, net};
    if (net.columns > 1)
        draft.part =
            Surface{.rows = net.rows, .columns = net.columns, .points = net.points, .weights = net.weights};
    for (int k = 0; k < points_in_a_part; ++k)
        draft.points.push_back(net({.u = parameter(dice), .v = parameter(dice)}));
    return draft;
}

Draft random_capsule(Dice& dice) {
    const bool is_sphere = one_in(dice, 2);
    const Vec3 from = dice.point(0.4);
    const Vec3 to = is_sphere ? from : dice.point(0.4);
    const double radius = dice.between(0.05, 0.5);
    Draft draft{is_sphere ? Part(Sphere{from, radius}) : Part(Capsule{from, to, radius}),
                BezierNet{2, 1, {from, to}, {}, radius}};
    for (int k = 0; k < points_in_a_part / 2; ++k)
        draft.points.push_back(draft.evaluate({.u = parameter(dice)}));
    return draft;
}

/// A closed tetrahedron whose faces wind either way, or triangles that share corners at random.
Draft random_mesh(Dice& dice) {
    const bool is_closed = one_in(dice, 2);
    Mesh mesh;
    for (int k = 0; k < (is_closed ? 4 : 7); ++k) mesh.points.push_back(dice.point(0.6));
    for (int face = 0; face < (is_closed ? 4 : 5); ++face) {
        const int step = is_closed ? 1 : dice.whole(1, 3);
        std::array corners{face, face + step, face + 2 * step};
        if (one_in(dice, 2)) std::swap(corners[0], corners[1]);
        for (const int corner : corners) mesh.indices.push_back(corner % (is_closed ? 4 : 7));
        mesh.face_sizes.push_back(3);
    }
    Draft draft{mesh, [mesh](const Location& place) {
                    const auto corner = [&](int k) {
                        return mesh.points[static_cast<std::size_t>(
                            mesh.indices[static_cast<std::size_t>(3 * place.face + k)])];
                    };
                    // Parameters beyond the long side fold back.
                    const Vec2 at = Vec2(place.u, place.v) / std::max(1.0, place.u + place.v);
                    return Planted{(1 - at.x - at.y) * corner(0) + at.x * corner(1) + at.y * corner(2)};
                }};
    for (int k = 0; k < points_in_a_part; ++k)
        draft.points.push_back(draft.evaluate({.face = k % 4, .u = parameter(dice), .v = parameter(dice)}));
    if (is_closed)
        draft.interior = {glm::mix((mesh.points[0] + mesh.points[1]) / 2.0,
                                   (mesh.points[2] + mesh.points[3]) / 2.0, dice.between(0.1, 0.9))};
    return draft;
}

Cage grid_cage() {
    Cage cage;
    for (int k = 0; k < 16; ++k) {
        cage.points.emplace_back(Vec2(k / 4, k % 4) / 1.5 - 1.0, 0);
        if (k / 4 == 3 || k % 4 == 3) continue;
        cage.face_sizes.push_back(4);
        cage.indices.insert(cage.indices.end(), {k, k + 4, k + 5, k + 1});
    }
    return cage;
}

/// Soft creases end within this many rounds, after which OpenSubdiv's limits are exact.
constexpr int cage_rounds = 3;

Draft random_cage(Dice& dice) {
    const int kind = dice.whole(0, 2);
    Cage cage = kind == 0 ? cube<Cage>() : kind == 1 ? grid_cage() : spindle(dice.whole(3, 7));
    const Vec3 stretch{dice.between(0.2, 1), 0.5, dice.between(0.1, 0.5)};
    for (Vec3& point : cage.points) point = stretch * point + dice.point(0.1);
    // Sixty-fourths are exact in OpenSubdiv's single precision.
    const auto sharpness = [&] {
        return one_in(dice, 3) ? infinitely_sharp : dice.whole(1, 64 * cage_rounds) / 64.0;
    };
    CageTags& tags = cage.tags;
    const int rarity = dice.whole(2, 12);
    std::size_t first = 0;
    for (const int size : cage.face_sizes) {
        for (std::size_t k = 0; k < static_cast<std::size_t>(size); ++k) {
            const int from = cage.indices[first + k];
            const int to = cage.indices[first + (k + 1) % static_cast<std::size_t>(size)];
            if (from < to && one_in(dice, rarity)) tags.creases.push_back({from, to, sharpness()});
        }
        first += static_cast<std::size_t>(size);
    }
    for (int vertex = 0; vertex < static_cast<int>(cage.points.size()); ++vertex) {
        if (one_in(dice, rarity)) tags.corners.push_back({vertex, sharpness()});
    }
    if (one_in(dice, 4)) tags.holes = {dice.whole(0, 3)};
    tags.boundary = static_cast<BoundaryRule>(dice.whole(0, 2));
    tags.chaikin_creases = one_in(dice, 2);
    tags.smooth_triangles = one_in(dice, 2);

    const std::vector<Vec3> limits = bench::limit_points(cage, cage_rounds);
    if (limits.empty()) return random_cage(dice);
    Draft draft{cage};
    // The first points are the limits of the cage's own vertices.
    for (std::size_t k = 0; k < points_in_a_part; ++k)
        draft.points.push_back({k < 6 ? limits[k] : dice.pick(limits)});
    return draft;
}

Draft random_draft(Dice& dice) {
    const int kind = dice.whole(0, 9);
    return kind < 4   ? random_net(dice)
           : kind < 6 ? random_cage(dice)
           : kind < 8 ? random_mesh(dice)
                      : random_capsule(dice);
}

/// OpenSubdiv's points are good to single precision, which is too rough to aim a ray at a rim. They move to
/// the nearest point of the cage's surface, and the distance that they move is checked.
double snap(const Shape& cage, std::vector<Planted>& points) {
    double stray = 0;
    for (Planted& point : points) {
        const Closest nearest = closest(cage, {}, point.center, {.tolerance = 1e-7});
        stray = std::max(stray, nearest.upper);
        point.center = nearest.point;
    }
    return stray;
}

Shape through_refit(const Shape& shape, Dice& dice) {
    std::vector<Vec3> elsewhere = shape.control_points();
    for (Vec3& point : elsewhere) point += dice.point(0.3);
    const Shape moved = shape.refit(elsewhere);
    return Shape(std::vector(moved.parts().begin(), moved.parts().end())).refit(shape.control_points());
}

}  // namespace

std::optional<Planted> Subject::at(const Location& place) const {
    if (place.part < 0) return std::nullopt;
    const auto& evaluate = evaluators[static_cast<std::size_t>(place.part)];
    return evaluate ? std::optional(evaluate(place)) : std::nullopt;
}

Subject random_subject(Dice& dice) {
    std::vector<Draft> drafts;
    std::vector<Part> parts;
    for (int count = one_in(dice, 3) ? dice.whole(2, 3) : 1; count > 0; --count)
        parts.push_back(drafts.emplace_back(random_draft(dice)).part);
    Subject subject{Shape(parts), {}, {}, {}};
    for (Draft& draft : drafts) {
        if (!draft.evaluate) {
            const Shape cage = drafts.size() == 1 ? subject.shape : Shape(draft.part);
            subject.stray = std::max(subject.stray, snap(cage, draft.points));
        }
        subject.points.insert(subject.points.end(), draft.points.begin(), draft.points.end());
        subject.interior.insert(subject.interior.end(), draft.interior.begin(), draft.interior.end());
        subject.evaluators.push_back(draft.evaluate);
        subject.has_radius = subject.has_radius || draft.points[0].radius > 0;
    }
    if (one_in(dice, 3)) subject.shape = through_refit(subject.shape, dice);
    return subject;
}

}  // namespace sleve::test
