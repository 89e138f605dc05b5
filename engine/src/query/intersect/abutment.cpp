#include "engine/src/query/intersect/abutment.hpp"

namespace sleve::detail {
namespace {

/// Holds the derivative that leads from a side into the element.
Cone inward(const Sheet& sheet, int side) {
    return sheet.slopes.along[side / 2].times(side % 2 == 0 ? 1 : -1);
}

/// From a point of one element to a point of the other leads a path out to the shared side, along it, and in
/// again. Its ends differ unless a mean of the steps across can be parallel to a mean of the steps along.
bool spread_apart(const Cone& into_a, const Cone& along_a, const Cone& into_b, const Cone& own_b) {
    const Cone across[2]{into_a, into_b.times(-1)};
    const Cone along_b = own_b.times(glm::dot(along_a.axis, own_b.axis) > 0 ? 1 : -1);
    const Vec3 normal = unit_or(glm::cross(across[0].axis, along_a.axis), Vec3(0)) +
                        unit_or(glm::cross(across[1].axis, along_b.axis), Vec3(0));
    return std::all_of(across, across + 2, [&](const Cone& cone) {
        return least_turn(normal, cone, along_a) > 0 && least_turn(normal, cone, along_b) > 0;
    });
}

std::optional<Abutment> common_side(const Probe& probe, const Sheet& a, int side_a, const Sheet& b,
                                    int side_b) {
    const Edge edge_a(a.element, side_a);
    const Edge edge_b(b.element, side_b);
    const Element curve_a = edge_a.element();
    const Element curve_b = edge_b.element();
    if (!spread_apart(inward(a, side_a), probe.slopes_a(curve_a).along[0], inward(b, side_b),
                      probe.slopes_b(curve_b).along[0]))
        return std::nullopt;
    const Meeting first = probe.onto_a(curve_a, {curve_b.patch, curve_b.rect.from});
    const Meeting last = probe.onto_a(curve_a, {curve_b.patch, curve_b.rect.to});
    const double length = glm::distance(first.point, last.point);
    // Sides that share only an end bound no path between the elements.
    if (length <= probe.pair.pad) return std::nullopt;
    const auto at = [&](double share) {
        return probe.onto_b({curve_a.patch, glm::mix(first.a.at, last.a.at, share)}, curve_b);
    };
    const auto on_sheets = [&](const Meeting& meeting) {
        return Meeting{edge_a.place(meeting.a.at.x), edge_b.place(meeting.b.at.x), meeting.point,
                       meeting.gap};
    };
    const int steps = curve_a.net().degree_u + curve_b.net().degree_u;
    std::array<Meeting, 2 * max_degree + 1> storage;
    const auto samples = std::span(storage).first(static_cast<std::size_t>(steps) + 1);
    int step = 0;
    for (Meeting& sample : samples) {
        sample = at(1.0 * step++ / steps);
        if (sample.gap > probe.close) return std::nullopt;
    }
    // Where both surfaces go on, a near miss is only the fringe of a contact nearby.
    const Meeting& middle = samples[samples.size() / 2];
    const bool is_contact =
        is_free(a.element, side_a) || is_free(b.element, side_b) || middle.gap <= probe.pair.pad;
    if (is_contact && probe.is_overlap(middle, length))
        return Abutment{on_sheets(samples.front()), on_sheets(samples.back())};
    const Meeting touch = on_sheets(*std::min_element(
        samples.begin(), samples.end(), [](const Meeting& x, const Meeting& y) { return x.gap < y.gap; }));
    return Abutment{touch, touch};
}

/// Vectors that must all fit in one open half-space.
class Fan {
public:
    /// Adds the ways into an element from a corner. Where a side has collapsed to it, one way reaches
    /// everything.
    bool add(const Sheet& sheet, int end_u, int end_v, double sign, double speck) {
        const Slopes& slopes = sheet.slopes;
        const Vec3& corner = slopes.corner(end_u, end_v);
        const bool is_needed[2]{glm::distance(corner, slopes.corner(1 - end_u, end_v)) > speck,
                                glm::distance(corner, slopes.corner(end_u, 1 - end_v)) > speck};
        for (int direction = 0; direction < 2; ++direction) {
            if (!is_needed[direction] && is_needed[1 - direction]) continue;
            const Cone cone = inward(sheet, 2 * direction + (direction == 0 ? end_u : end_v));
            if (!cone.exists()) return false;
            for (const Vec3& edge : cone.edges) vectors_[count_++] = sign * glm::normalize(edge);
        }
        return true;
    }

    /// Gilbert's walk towards the point of their hull that is nearest to the origin.
    [[nodiscard]] bool is_one_sided() const {
        const auto vectors = std::span(vectors_).first(count_);
        Vec3 direction{0};
        for (const Vec3& vector : vectors) direction += vector / static_cast<double>(count_);
        for (int round = 0; round < 24; ++round) {
            const Vec3 worst =
                *std::min_element(vectors.begin(), vectors.end(), [&](const Vec3& x, const Vec3& y) {
                    return glm::dot(x, direction) < glm::dot(y, direction);
                });
            if (glm::dot(worst, direction) > 1e-12) return true;
            direction +=
                (worst - direction) * (glm::dot(direction, direction - worst) / squared(worst - direction));
        }
        return false;
    }

private:
    std::array<Vec3, 16> vectors_;
    std::size_t count_ = 0;
};

std::optional<Abutment> common_corner(const Probe& probe, const Sheet& a, const Sheet& b) {
    for (int k = 0; k < 16; ++k) {
        const int ends[4]{k & 1, k >> 1 & 1, k >> 2 & 1, k >> 3};
        const Vec3 offset = a.slopes.corner(ends[0], ends[1]) - b.slopes.corner(ends[2], ends[3]);
        if (squared(offset) > probe.close * probe.close) continue;
        Fan fan;
        if (!fan.add(a, ends[0], ends[1], 1, probe.pair.pad) ||
            !fan.add(b, ends[2], ends[3], -1, probe.pair.pad) || !fan.is_one_sided())
            return std::nullopt;
        const Meeting corner = probe.meeting({a.element.patch, a.element.rect.at(Vec2(ends[0], ends[1]))},
                                             {b.element.patch, b.element.rect.at(Vec2(ends[2], ends[3]))});
        return Abutment{corner, corner};
    }
    return std::nullopt;
}

}  // namespace

std::optional<Abutment> abutment_of(const Probe& probe, const Sheet& a, const Sheet& b, const Meeting& near) {
    if (std::optional<Abutment> corner = common_corner(probe, a, b)) return corner;
    const unsigned sides_a = probe.sides_near(a.element, near.a.at, probe.tolerance);
    const unsigned sides_b = sides_a == 0 ? 0 : probe.sides_near(b.element, near.b.at, probe.tolerance);
    for (int k = 0; k < 16; ++k) {
        if ((sides_a >> k / 4 & sides_b >> k % 4 & 1U) == 0) continue;
        if (std::optional<Abutment> common = common_side(probe, a, k / 4, b, k % 4)) return common;
    }
    return std::nullopt;
}

}  // namespace sleve::detail
