#include "engine/src/contact/selection.hpp"

#include "engine/src/contact/surroundings.hpp"

namespace sleve::detail {
namespace {

double agreement(const Candidate& a, const Candidate& b) {
    return glm::dot(a.facing.witness.normal, b.facing.witness.normal);
}

/// Goes through the list in order, and keeps what `is_dropped(candidate, kept so far)` does not drop.
template <class IsDropped>
void sift(std::vector<Candidate>& list, IsDropped is_dropped) {
    std::size_t kept = 0;
    for (const Candidate& candidate : list) {
        if (!is_dropped(candidate, std::span<const Candidate>(list).first(kept))) list[kept++] = candidate;
    }
    list.resize(kept);
}

template <class Test>
bool any(std::span<const Candidate> list, Test test) {
    return std::any_of(list.begin(), list.end(), test);
}

bool is_real(const ContactScene& scene, const ContactLists& lists, const Facing& facing) {
    if (is_buried(scene, facing, 0) || is_buried(scene, facing, 1)) return false;
    if (facing.gap >= -scene.tolerance) return true;
    if (!are_sheets(scene, facing)) return is_overlap(scene, facing);
    // Sheets that have passed through each other cross on the way, within the width of a shallow lens.
    const double reach = std::sqrt(-32 * facing.gap * scene.scale) +
                         std::min(span_of(*facing.patch[0]), span_of(*facing.patch[1]));
    return std::any_of(lists.crossings.begin(), lists.crossings.end(), [&](const Vec3& crossing) {
        return squared(crossing - facing.point[0]) <= reach * reach;
    });
}

bool is_sheet(const ContactScene& scene, const Facing& facing, int side) {
    return scene.body(side).face(*facing.patch[side]).outward == 0 ||
           (!facing.patch[side]->net.is_surface() && !scene.is_planar);
}

/// Whether the contact would push a solid's middle through a sheet.
bool drags_through(const ContactScene& scene, const Facing& facing) {
    if (is_sheet(scene, facing, 0) == is_sheet(scene, facing, 1)) return false;
    const Vec3 a_to_b =
        is_sheet(scene, facing, 0) ? scene.pair.b_to_a.translation - facing.point[0] : facing.point[1];
    return glm::dot(a_to_b, facing.witness.normal) < 0;
}

/// Whether `deep` is a longer way out of the overlap that `shallow` already measures.
bool is_longer_way_out(const ContactScene& scene, const Candidate& deep, const Candidate& shallow) {
    if (shallow.facing.gap > scene.tolerance || agreement(deep, shallow) > 0.9) return false;
    const bool is_other_side = agreement(deep, shallow) < -0.5 && are_sheets(scene, deep.facing);
    // A box in a corner is pressed a little into floor and wall alike, and needs both.
    if (deep.facing.gap > (is_other_side ? 0 : -0.02 * scene.scale)) return false;
    const Vec3& normal = shallow.facing.witness.normal;
    const double slack = scene.tolerance - level_slope * deep.facing.gap;
    return std::any_of(deep.facing.point, deep.facing.point + 2, [&](const Vec3& point) {
        const double height = glm::dot(normal, point - shallow.facing.point[0]);
        return height <= slack && height >= shallow.facing.gap - slack;
    });
}

}  // namespace

bool are_sheets(const ContactScene& scene, const Facing& facing) {
    return is_sheet(scene, facing, 0) && is_sheet(scene, facing, 1);
}

void select_contacts(const ContactScene& scene, ContactLists& lists) {
    std::vector<Candidate>& found = lists.found;
    // Extreme points win ties.
    const auto rank = [&](const Candidate& candidate) {
        if (candidate.is_exact)
            return candidate.distance - scene.tolerance / 2 -
                   level_slope * level_slope * std::abs(candidate.distance);
        return candidate.distance - (candidate.extreme != 0 && candidate.is_flat ? scene.tolerance / 4 : 0);
    };
    std::sort(found.begin(), found.end(),
              [&](const Candidate& a, const Candidate& b) { return rank(a) < rank(b); });

    const double same_place = 0.01 * scene.scale;
    const auto has_extremes = [&](const Candidate& candidate) {
        return any(found, [&](const Candidate& other) {
            return other.extreme != 0 && agreement(candidate, other) > 0.99;
        });
    };
    sift(found, [&](const Candidate& candidate, std::span<const Candidate> kept) {
        const bool is_repeat = any(kept, [&](const Candidate& other) {
            return other.is_settled && agreement(candidate, other) > 0.9 &&
                   squared(candidate.facing.point[0] - other.facing.point[0]) < same_place * same_place;
        });
        // Of a flat region's own minima only the deepest can add to its extreme points.
        const auto stands_for_it = [&](const Candidate& other) {
            return other.is_flat && agreement(candidate, other) > 0.99;
        };
        const bool is_inner = candidate.is_flat && candidate.extreme == 0 && any(kept, stands_for_it) &&
                              has_extremes(candidate);
        return is_repeat || is_inner || !is_real(scene, lists, candidate.facing);
    });

    // A thin limb that is half through a sheet leaves on the side of its body, though the other is nearer.
    sift(found, [&](const Candidate& candidate, std::span<const Candidate> kept) {
        return drags_through(scene, candidate.facing) && any(kept, [&](const Candidate& deep) {
                   return agreement(deep, candidate) < -0.5 && !drags_through(scene, deep.facing) &&
                          is_longer_way_out(scene, deep, candidate);
               });
    });
    std::reverse(found.begin(), found.end());
    sift(found, [&](const Candidate& candidate, std::span<const Candidate> kept) {
        return any(kept,
                   [&](const Candidate& shallow) { return is_longer_way_out(scene, candidate, shallow); });
    });
    std::sort(found.begin(), found.end(),
              [](const Candidate& a, const Candidate& b) { return a.distance < b.distance; });
}

}  // namespace sleve::detail
