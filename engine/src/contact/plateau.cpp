#include "engine/src/contact/plateau.hpp"

namespace sleve::detail {

Plateau::Plateau(const ContactScene& scene, const Facing& flat, Extents& extents)
    : scene_(scene),
      extents_(extents),
      normal_(flat.witness.normal),
      ways_(PairSolver(scene, *flat.patch[0], *flat.patch[1]).ways_out(normal_)) {
    extents.clear();
    for (std::size_t way = 0; way < ways_.size(); ++way) reach_[way] = glm::dot(ways_[way], flat.point[0]);
    take_in(*flat.patch[0], *flat.patch[1]);
}

bool Plateau::take_in(const Patch& a, const Patch& b) {
    const Scores of_a = extents_of(0, a);
    const Scores of_b = extents_of(1, b);
    std::array<double, 4> grown = reach_;
    for (std::size_t way = 0; way < ways_.size(); ++way) {
        const double reach = std::min(of_a[1 + way], of_b[1 + way]);
        if (reach + reach_[way ^ 2U] < -scene_.probe_length()) return false;
        grown[way] = std::max(grown[way], reach);
    }
    reach_ = grown;
    return true;
}

void Plateau::choose_slope(double lowest) {
    const double width = std::min(reach_[0] + reach_[2], reach_[1] + reach_[3]);
    slope_ =
        std::clamp(3 * (scene_.margin - lowest) / (width + scene_.tolerance), level_slope / 5, level_slope);
}

bool Plateau::holds(const Facing& facing) const {
    for (std::size_t way = 0; way < ways_.size(); ++way) {
        if (glm::dot(ways_[way], facing.point[0]) > reach_[way] + scene_.probe_length()) return false;
    }
    return glm::dot(facing.witness.normal, normal_) > 0.99;
}

Plateau::Scores Plateau::extents_of(int side, const Patch& patch) {
    // Both bodies may be one model.
    const auto [known, is_new] =
        extents_.find_or_add(reinterpret_cast<std::uintptr_t>(&patch) + static_cast<std::uintptr_t>(side));
    if (!is_new) return known;
    const Frame& b_to_a = scene_.pair.b_to_a;
    const auto reach = [&](const Vec3& way) {
        return side == 0 ? Element{&patch}.support_bound(scene_.simd, way)
                         : Element{&patch}.support_bound(scene_.simd, b_to_a.unturn(way)) +
                               glm::dot(way, b_to_a.translation);
    };
    known[0] = reach(side == 0 ? normal_ : -normal_) + scene_.body(side).face(patch).radius;
    for (std::size_t k = 0; k < ways_.size(); ++k) known[k + 1] = reach(ways_[k]);
    return known;
}

Plateau::Scores Plateau::bounds(const Patch& a, const Patch& b) {
    const Scores of_a = extents_of(0, a);
    const Scores of_b = extents_of(1, b);
    Scores scores{-of_a[0] - of_b[0]};
    // Patches that lie beside each other are at least that far apart.
    const double radii = scene_.pair.a.face(a).radius + scene_.pair.b.face(b).radius;
    for (std::size_t way = 0; way < ways_.size(); ++way) {
        const double beside = -of_a[1 + way] - of_b[1 + (way ^ 2U)] - radii;
        if (beside > scene_.probe_length()) scores[0] = std::max(scores[0], beside);
    }
    for (std::size_t goal = 1; goal < goals; ++goal)
        scores[goal] = scores[0] - slope_ * std::min(of_a[goal], of_b[goal]);
    return scores;
}

void Plateau::offer(const Facing& facing, std::size_t goal) {
    if (!holds(facing) || !may_serve(facing, goal)) return;
    const Facing end = goal == 0 ? facing
                                 : PairSolver(scene_, *facing.patch[0], *facing.patch[1])
                                       .farthest(facing, ways_[goal - 1], slope_);
    const Vec3 offset = end.point[1] - end.point[0];
    const double height = glm::dot(offset, normal_);
    // A slide may end with one point beyond the other's patch.
    const double beside = glm::length(offset - height * normal_);
    const double distance =
        height - scene_.pair.a.face(*end.patch[0]).radius - scene_.pair.b.face(*end.patch[1]).radius;
    if (distance > scene_.margin || beside > 0.2 * std::abs(height) + scene_.probe_length()) return;
    const double tilt = goal == 0 ? 0 : slope_ * glm::dot(ways_[goal - 1], end.point[0]);
    best_[goal] = std::min(best_[goal], distance - tilt);
}

double Plateau::cutoff(std::size_t goal) const {
    // An extreme point on a rounded edge counts only if the flat beside it is seen too.
    return goal == 0 ? best_[0] - scene_.tolerance / 2 : best_[goal] + slope_ * 0.01 * scene_.scale;
}

}  // namespace sleve::detail
