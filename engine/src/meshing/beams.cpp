#include "engine/src/meshing/beams.hpp"

#include <numeric>

namespace sleve::detail::meshing {
namespace {

/// A beam that leans over farther than this is made no longer for it.
constexpr double least_cosine = 0.1;
/// How much two beams' ends may differ for each length of the edge between them.
constexpr double steepest = 0.5;
/// The cosine between a group's beam and its normals stays above this, unless one vertex alone needs less.
constexpr double widest_crowd = 0.5;

double top_of(const Bounds& box, const Vec3& direction) {
    return glm::dot(glm::max(direction * box.min, direction * box.max), Vec3(1));
}

struct Vote {
    std::size_t group;
    Vec3 direction;
};

/// For each group, the mean of its unit vectors. Where they spread widely, as at a crease, it is turned
/// to the axis of the narrowest cone round them, which passes through the point of their hull nearest zero.
std::vector<Vec3> central_directions(std::vector<Vote> votes, std::size_t groups) {
    std::vector<Vec3> centers(groups, Vec3(0));
    for (const Vote& vote : votes) centers[vote.group] += vote.direction;
    for (Vec3& center : centers) center = unit_or(center, {0, 0, 1});
    std::vector<bool> is_wide(groups);
    for (const Vote& vote : votes) {
        if (glm::dot(centers[vote.group], vote.direction) < 0.9) is_wide[vote.group] = true;
    }
    std::erase_if(votes, [&](const Vote& vote) { return !is_wide[vote.group]; });
    std::ranges::stable_sort(votes, {}, &Vote::group);
    for (auto first = votes.begin(), last = first; first != votes.end(); first = last) {
        Vec3 nearest{0};
        for (; last != votes.end() && last->group == first->group; ++last) nearest += last->direction;
        nearest /= static_cast<double>(last - first);
        for (int round = 0; round < 24; ++round) {
            const auto along = [&](const Vote& vote) { return glm::dot(vote.direction, nearest); };
            const Vec3 step = std::ranges::min_element(first, last, {}, along)->direction - nearest;
            nearest += step * std::clamp(-glm::dot(nearest, step) / (squared(step) + 1e-100), 0.0, 1.0);
        }
        centers[first->group] = unit_or(nearest, first->direction);
    }
    return centers;
}

/// Where a group's vertices are, and a cone round their normals.
struct Crowd {
    Bounds extent;
    Vec3 axis;
    double cosine = 1;

    [[nodiscard]] Crowd with(const Crowd& other) const {
        const auto angle = [](double cos) { return std::acos(std::clamp(cos, -1.0, 1.0)); };
        const double between = angle(glm::dot(axis, other.axis));
        const double own = angle(cosine);
        const double half = std::max({own, angle(other.cosine), (between + own + angle(other.cosine)) / 2});
        const double turn = std::min(between, half - own);
        return {enclosure::joined(extent, other.extent),
                unit_or(std::sin(between - turn) * axis + std::sin(turn) * other.axis, axis), std::cos(half)};
    }
};

}  // namespace

Beam Beams::Need::met_by(Beam beam) const {
    const double cosine = std::max(least_cosine, glm::dot(facing, beam.direction));
    beam.above = (above + beam.spare - glm::dot(facing, beam.push)) / cosine;
    beam.below = (below + beam.spare + glm::dot(facing, beam.push)) / cosine;
    return beam;
}

Beams::Beams(CellComplex& complex, std::span<const double> limits, double tolerance, double rounding)
    : complex_(complex),
      limits_(limits),
      tolerance_(tolerance),
      rounding_(rounding),
      group_(complex.vertices.size()) {
    std::iota(group_.begin(), group_.end(), 0);
    needs_.resize(complex.border_points());
    for (const Cell& cell : complex.cells) add_needs(cell);
    find_rim();
    find_short_edges();
    aim();
    is_hopeless_.resize(group_.size());
    for (const Need& need : needs_) {
        if (glm::dot(need.normal, (*this)[need.vertex].direction) < 0.02)
            is_hopeless_[to_size(need.vertex)] = true;
    }
    for (int round = 0; round < 6 && group_crowded(); ++round) aim();
}

void Beams::find_short_edges() {
    for (const Cell& cell : complex_.cells) {
        const auto border = complex_.border(cell);
        for (std::size_t k = 0; k < border.size(); ++k) {
            const int from = border[k].vertex;
            const int to = border[(k + 1) % border.size()].vertex;
            const double length = glm::distance(complex_.vertices[from], complex_.vertices[to]);
            if (length < 4 * tolerance_ && (from < to || is_rim(cell, k)))
                edges_.push_back({from, to, length});
        }
    }
    std::ranges::stable_sort(edges_, {}, &Edge::length);
}

double Beams::lift(const Cell& cell, double doubt) const {
    return rounding_ + doubt * (1 << (2 * cell.widenings));
}

void Beams::add_needs(const Cell& cell) {
    const auto border = complex_.border(cell);
    const auto needs = std::span(needs_).subspan(cell.border_start, border.size());
    const Facet base = complex_.facet(cell);
    const Mat3 axes = base.axes();
    Vec3 mean{0};
    for (std::size_t k = 0; k < border.size(); ++k) {
        needs[k].normal = complex_.normal(cell, border[k].place);
        mean += needs[k].normal;
    }
    // A narrow cell that bows has a facet which says little about its normals.
    Vec3 facing = complex_.orientation(cell) * axes[2];
    mean = unit_or(mean, facing);
    const bool is_askew = glm::dot(mean, facing) < 0.95;
    if (is_askew) facing = mean;
    // A failed proof shows that the sheet tilts, even if the surface is flat.
    double spread = cell.widenings > 0 ? 0.04 : 0;
    for (const Need& need : needs) spread = std::max(spread, glm::distance(need.normal, facing));
    // The extreme facets ignore that a curved surface also drifts sideways from its triangles.
    const Bounds whole = cell.deviation();
    const Vec3 extent = whole.max - whole.min;
    const double drift = glm::length(Vec2(extent)) + glm::length(base.twist()) / 4;
    double margin = lift(cell, 0.04 * extent.z + 0.3 * spread * drift);
    // Only a quadrilateral has a crease direction that clears its twist.
    if (border.size() > 4 || is_askew) margin += std::abs(glm::dot(base.twist(), facing)) / 4;
    for (std::size_t k = 0; k < border.size(); ++k) {
        const auto& [vertex, place] = border[k];
        const Bounds box = cell.box_at(place);
        const double level = glm::dot(facing, base.at(place) - complex_.vertices[vertex]);
        needs[k] = {vertex, needs[k].normal, facing,
                    std::max(0.0, top_of(box, facing * axes) + level) + margin,
                    std::max(0.0, top_of(box, -facing * axes) - level) + margin};
    }
}

void Beams::find_rim() {
    KeyMap<int> balance;
    const auto for_each_edge = [&](auto visit) {
        for (const Cell& cell : complex_.cells) {
            const auto border = complex_.border(cell);
            for (std::size_t k = 0; k < border.size(); ++k) {
                const BorderPoint& next = border[(k + 1) % border.size()];
                const auto [low, high] = std::minmax(border[k].vertex, next.vertex);
                if (low == high) continue;
                const int sign = (low == next.vertex) == (complex_.orientation(cell) > 0) ? 1 : -1;
                const std::uint64_t key = std::uint64_t{to_size(low)} << 32U | to_size(high);
                visit(cell, k, next, sign, balance.find_or_add(key).first);
            }
        }
    };
    for_each_edge([](const Cell&, std::size_t, const BorderPoint&, int sign, int& sum) { sum += sign; });
    for_each_edge([&](const Cell& cell, std::size_t k, const BorderPoint& next, int sign, int& sum) {
        if (sum * sign <= 0) return;
        sum -= sign;
        needs_[cell.border_start + k].starts_rim = true;
        add_rim_needs(cell, complex_.border(cell)[k], next);
    });
}

void Beams::add_rim_needs(const Cell& cell, const BorderPoint& from, const BorderPoint& to) {
    const Facet base = complex_.facet(cell);
    const Mat3 axes = base.axes();
    const Vec3 along =
        complex_.orientation(cell) * (complex_.vertices[to.vertex] - complex_.vertices[from.vertex]);
    for (const auto& [vertex, place] : {from, to}) {
        const Bounds box = cell.box_at(place);
        const Vec3 level = (base.at(place) - complex_.vertices[vertex]) * axes;
        rim_needs_.push_back({vertex,
                              along,
                              {box.min + level, box.max + level},
                              axes,
                              lift(cell, 0.05 * enclosure::diagonal(box))});
    }
}

void Beams::aim() {
    std::vector<Vote> votes;
    votes.reserve(needs_.size());
    for (const Need& need : needs_) votes.push_back({group_[to_size(need.vertex)], need.normal});
    beams_.clear();
    for (const Vec3& direction : central_directions(std::move(votes), group_.size()))
        beams_.push_back({direction});
    for (std::size_t k = 0; k < group_.size(); ++k)
        beams_[group_[k]].limit = std::min(beams_[group_[k]].limit, limits_[k]);
    for (Beam& beam : beams_) beam.spare = std::min(beam.limit, 0.01 * complex_.reach()) / 200;
    if (!rim_needs_.empty()) push_rim();
    for (const Need& need : needs_) {
        Beam& beam = beams_[group_[to_size(need.vertex)]];
        const Beam least = need.met_by(beam);
        beam.above = std::max(beam.above, least.above);
        beam.below = std::max(beam.below, least.below);
    }
    for (int pass = 0; pass < 3; ++pass) even_out();
}

void Beams::push_rim() {
    std::vector<Vote> votes;
    votes.reserve(rim_needs_.size());
    for (const RimNeed& need : rim_needs_) {
        const std::size_t group = group_[to_size(need.vertex)];
        votes.push_back({group, unit_or(glm::cross(need.along, beams_[group].direction), Vec3(0))});
    }
    const std::vector<Vec3> directions = central_directions(votes, group_.size());
    for (std::size_t k = 0; k < votes.size(); ++k) {
        const RimNeed& need = rim_needs_[k];
        const auto& [group, outward] = votes[k];
        const double bulge = top_of(need.bulge, outward * need.axes);
        const double length = (std::max(0.0, bulge) + need.lift + beams_[group].spare) /
                              std::max(least_cosine, glm::dot(outward, directions[group]));
        if (length > glm::length(beams_[group].push)) beams_[group].push = length * directions[group];
    }
}

/// Lengthens beams that are far shorter than a near neighbour, as far as their limits allow.
void Beams::even_out() {
    const auto raise = [&](int vertex, double above, double below) {
        Beam& beam = beams_[group_[to_size(vertex)]];
        const Vec2 wish = glm::max(Vec2(0), Vec2(above - beam.above, below - beam.below));
        const double room = 0.999 * beam.limit - beam.width();
        if (room <= 0 || wish == Vec2(0)) return;
        const double share = std::min(1.0, room / (wish.x + wish.y));
        beam.above += share * wish.x;
        beam.below += share * wish.y;
    };
    for (const Edge& edge : edges_) {
        for (const auto& [from, to] : {std::pair{edge.from, edge.to}, {edge.to, edge.from}}) {
            const Beam& beam = (*this)[from];
            const double fall = steepest * edge.length;
            if (beam.width() <= beam.limit) raise(to, beam.above - fall, beam.below - fall);
        }
    }
}

/// Merging lengthens beams, which calls for more merging. The bounds on a group's cone and extent end that.
bool Beams::group_crowded() {
    std::vector<std::size_t> merged = group_;
    const auto root = [&](std::size_t vertex) {
        while (merged[vertex] != vertex) vertex = merged[vertex] = merged[merged[vertex]];
        return vertex;
    };
    std::vector<Crowd> crowds(group_.size());
    for (std::size_t k = 0; k < crowds.size(); ++k) {
        const Vec3& point = complex_.vertices[static_cast<int>(k)];
        crowds[k] = {{point, point}, beams_[k].direction};
    }
    for (const Need& need : needs_) {
        Crowd& crowd = crowds[group_[to_size(need.vertex)]];
        const Vec3& point = complex_.vertices[need.vertex];
        crowd.extent = enclosure::joined(crowd.extent, {point, point});
        crowd.cosine = std::min(crowd.cosine, glm::dot(crowd.axis, need.normal));
    }
    bool has_merged = false;
    for (const Edge& edge : edges_) {
        const Beam& from = (*this)[edge.from];
        const Beam& to = (*this)[edge.to];
        const double longest = std::min(tolerance_, std::max({from.above, from.below, to.above, to.below}));
        const double shear =
            longest * glm::distance(from.direction, to.direction) + glm::distance(from.push, to.push);
        if (shear <= steepest * edge.length) continue;
        const std::size_t kept = root(to_size(edge.to));
        const std::size_t lost = root(to_size(edge.from));
        const Crowd both = crowds[kept].with(crowds[lost]);
        const double widest =
            std::min({widest_crowd, crowds[kept].cosine - 0.02, crowds[lost].cosine - 0.02});
        if (kept == lost || both.cosine < widest || enclosure::diagonal(both.extent) > 4 * tolerance_)
            continue;
        merged[lost] = kept;
        crowds[kept] = both;
        has_merged = true;
    }
    for (std::size_t vertex = 0; has_merged && vertex < group_.size(); ++vertex)
        group_[vertex] = root(vertex);
    return has_merged;
}

bool Beams::is_pending(const Cell& cell, bool heed_limits) const {
    return std::ranges::any_of(complex_.border(cell), [&](const BorderPoint& point) {
        const Beam& beam = (*this)[point.vertex];
        return beam.width() > (heed_limits ? beam.limit : tolerance_);
    });
}

bool Beams::is_hopeless(const Cell& cell) const {
    return std::ranges::any_of(complex_.border(cell),
                               [&](const BorderPoint& point) { return is_hopeless_[to_size(point.vertex)]; });
}

bool Beams::is_too_coarse(const Cell& cell, bool heed_limits) const {
    const auto needs = std::span(needs_).subspan(cell.border_start, cell.border_size);
    // Opposite diagonals part the sheets by half the twist.
    const double twist = std::abs(glm::dot(complex_.facet(cell).twist(), needs[0].facing)) / 2;
    for (std::size_t k = 0; k < needs.size(); ++k) {
        const Beam& beam = (*this)[needs[k].vertex];
        const double limit = heed_limits ? beam.limit : tolerance_;
        const bool ends_rim = needs[k].starts_rim || needs[(k + needs.size() - 1) % needs.size()].starts_rim;
        if (ends_rim && glm::length(beam.push) > limit / 2) return true;
        if (twist > tolerance_ / 8 && beam.width() + twist > tolerance_) return true;
        const Beam own = needs[k].met_by(beam);
        const bool is_to_blame = std::max(own.above, own.below) >= 0.9 * std::max(beam.above, beam.below);
        if (beam.width() > limit && is_to_blame) return true;
    }
    return false;
}

}  // namespace sleve::detail::meshing
