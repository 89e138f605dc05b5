// Cost against the number of faces. Subdividing a cage leaves its surface, and so the answers, unchanged.
#include "bench/harness/opensubdiv.hpp"
#include "bench/harness/scoring.hpp"
#include "bench/suites/suites.hpp"

namespace sleve::bench {
namespace {

const Cage* lone_cage(const Shape& shape) {
    return shape.parts().size() == 1 ? std::get_if<Cage>(&shape.parts().front()) : nullptr;
}

Shape refined(const Shape& shape, int rounds) {
    Cage cage = *lone_cage(shape);
    for (int round = 0; round < rounds; ++round) cage = subdivided(cage);
    return Shape(std::move(cage));
}

Figures score_refined(Case pair, int rounds) {
    pair.a = refined(pair.a, rounds);
    pair.b = refined(pair.b, rounds);
    const Figures collision = score_collide(pair, *pair.samples);
    Figures figures = score_distance(pair, *pair.samples) | build_cost({pair.a});
    figures["collide"] = collision.at("median");
    figures["wrong"] += collision.at("wrong");
    return figures;
}

}  // namespace

void add_growth(const Case& pair) {
    const Cage* cage = lone_cage(pair.a);
    if (cage == nullptr || lone_cage(pair.b) == nullptr) return;
    const std::size_t most_faces = settings().smoke ? 2'000 : 400'000;
    std::size_t faces = cage->face_sizes.size();
    for (int rounds = 0; faces < most_faces; ++rounds) {
        add("growth/" + pair.name + "/" + std::to_string(faces), [=] { return score_refined(pair, rounds); });
        // The first round makes a quad of each corner.
        faces = rounds == 0 ? cage->indices.size() : 4 * faces;
    }
}

}  // namespace sleve::bench
