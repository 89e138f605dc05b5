#include "engine/src/meshing/antipodal_pairs.hpp"

#include <numeric>

namespace sleve::detail::meshing {
namespace {

// These only shape a first attempt. Whatever they give, each cell is then proved or reported as loose.

/// Cosines to a surface's normals: beyond which their mean is a poor direction, beyond which a facet's own
/// normal is, and at which a pair no longer points out of the surface at all.
constexpr double spread_cosine = 0.9;
constexpr double askew_cosine = 0.95;
constexpr double hopeless_cosine = 0.02;
/// How much a merge may lower the cosine of a group that is already wider than `widest_cluster`.
constexpr double cosine_allowance = 0.02;
/// The tilt, as a sine, that is assumed of a sheet whose proof has failed.
constexpr double failed_tilt = 0.04;
/// Room for the proof, as shares of a cell's thickness, of its tilt times its drift, and of a rim's bulge.
constexpr double thickness_room = 0.04;
constexpr double drift_room = 0.3;
constexpr double rim_room = 0.05;
/// What sheets keep from a flat surface: a share of the pair's limit, and at most a share of the reach.
constexpr double spare_of_limit = 1.0 / 200;
constexpr double spare_of_reach = 0.01 / 200;
/// Shares of a pair's limit that evening out may fill, and of its length that puts the blame on one cell.
constexpr double fullest_share = 0.999;
constexpr double blamed_share = 0.9;

/// A pair that leans over farther than this is made no longer for it.
constexpr double least_cosine = 0.1;
/// How much two pairs' ends may differ for each length of the edge between them.
constexpr double steepest = 0.5;
/// The cosine between a group's pair and its normals stays above this, unless one vertex alone needs less.
constexpr double widest_cluster = 0.5;

double support_of(const Bounds& box, const Vec3& direction) {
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
        if (glm::dot(centers[vote.group], vote.direction) < spread_cosine) is_wide[vote.group] = true;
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
            nearest +=
                step * std::clamp(-glm::dot(nearest, step) / (squared(step) + negligible_length), 0.0, 1.0);
        }
        centers[first->group] = unit_or(nearest, first->direction);
    }
    return centers;
}

/// Where a group's vertices are, and a cone round their normals.
struct Cluster {
    Bounds extent;
    Vec3 axis;
    double cosine = 1;

    [[nodiscard]] Cluster with(const Cluster& other) const {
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

AntipodalPair AntipodalPairs::Need::met_by(AntipodalPair pair) const {
    const double cosine = std::max(least_cosine, glm::dot(facing, pair.direction));
    pair.above = (above + pair.spare - glm::dot(facing, pair.push)) / cosine;
    pair.below = (below + pair.spare + glm::dot(facing, pair.push)) / cosine;
    return pair;
}

AntipodalPairs::AntipodalPairs(CellComplex& complex, std::span<const double> limits, double tolerance,
                               double rounding)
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
        if (glm::dot(need.normal, (*this)[need.vertex].direction) < hopeless_cosine)
            is_hopeless_[to_size(need.vertex)] = true;
    }
    for (int round = 0; round < 6 && group_crowded(); ++round) aim();
}

void AntipodalPairs::find_short_edges() {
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

double AntipodalPairs::lift(const Cell& cell, double doubt) const {
    return rounding_ + doubt * (1 << (2 * cell.widenings));
}

void AntipodalPairs::add_needs(const Cell& cell) {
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
    const bool is_askew = glm::dot(mean, facing) < askew_cosine;
    if (is_askew) facing = mean;
    // A failed proof shows that the sheet tilts, even if the surface is flat.
    double spread = cell.widenings > 0 ? failed_tilt : 0;
    for (const Need& need : needs) spread = std::max(spread, glm::distance(need.normal, facing));
    // The extreme facets ignore that a curved surface also drifts sideways from its triangles.
    const Bounds whole = cell.deviation();
    const Vec3 extent = whole.max - whole.min;
    const double drift = glm::length(Vec2(extent)) + glm::length(base.twist()) / 4;
    double margin = lift(cell, thickness_room * extent.z + drift_room * spread * drift);
    // Only a quadrilateral has a crease direction that clears its twist.
    if (border.size() > 4 || is_askew) margin += std::abs(glm::dot(base.twist(), facing)) / 4;
    for (std::size_t k = 0; k < border.size(); ++k) {
        const auto& [vertex, place] = border[k];
        const Bounds box = cell.box_at(place);
        const double level = glm::dot(facing, base.at(place) - complex_.vertices[vertex]);
        needs[k] = {vertex, needs[k].normal, facing,
                    std::max(0.0, support_of(box, facing * axes) + level) + margin,
                    std::max(0.0, support_of(box, -facing * axes) - level) + margin};
    }
}

void AntipodalPairs::find_rim() {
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

void AntipodalPairs::add_rim_needs(const Cell& cell, const BorderPoint& from, const BorderPoint& to) {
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
                              lift(cell, rim_room * enclosure::diagonal(box))});
    }
}

void AntipodalPairs::aim() {
    std::vector<Vote> votes;
    votes.reserve(needs_.size());
    for (const Need& need : needs_) votes.push_back({group_[to_size(need.vertex)], need.normal});
    pairs_.clear();
    for (const Vec3& direction : central_directions(std::move(votes), group_.size()))
        pairs_.push_back({direction});
    for (std::size_t k = 0; k < group_.size(); ++k)
        pairs_[group_[k]].limit = std::min(pairs_[group_[k]].limit, limits_[k]);
    for (AntipodalPair& pair : pairs_)
        pair.spare = std::min(spare_of_limit * pair.limit, spare_of_reach * complex_.reach());
    if (!rim_needs_.empty()) push_rim();
    for (const Need& need : needs_) {
        AntipodalPair& pair = pairs_[group_[to_size(need.vertex)]];
        const AntipodalPair least = need.met_by(pair);
        pair.above = std::max(pair.above, least.above);
        pair.below = std::max(pair.below, least.below);
    }
    for (int pass = 0; pass < 3; ++pass) even_out();
}

void AntipodalPairs::push_rim() {
    std::vector<Vote> votes;
    votes.reserve(rim_needs_.size());
    for (const RimNeed& need : rim_needs_) {
        const std::size_t group = group_[to_size(need.vertex)];
        votes.push_back({group, unit_or(glm::cross(need.along, pairs_[group].direction), Vec3(0))});
    }
    const std::vector<Vec3> directions = central_directions(votes, group_.size());
    for (std::size_t k = 0; k < votes.size(); ++k) {
        const RimNeed& need = rim_needs_[k];
        const auto& [group, outward] = votes[k];
        const double bulge = support_of(need.bulge, outward * need.axes);
        const double length = (std::max(0.0, bulge) + need.lift + pairs_[group].spare) /
                              std::max(least_cosine, glm::dot(outward, directions[group]));
        if (length > glm::length(pairs_[group].push)) pairs_[group].push = length * directions[group];
    }
}

/// Lengthens pairs that are far shorter than a near neighbour, as far as their limits allow.
void AntipodalPairs::even_out() {
    const auto raise = [&](int vertex, double above, double below) {
        AntipodalPair& pair = pairs_[group_[to_size(vertex)]];
        const Vec2 wish = glm::max(Vec2(0), Vec2(above - pair.above, below - pair.below));
        const double room = fullest_share * pair.limit - pair.width();
        if (room <= 0 || wish == Vec2(0)) return;
        const double share = std::min(1.0, room / (wish.x + wish.y));
        pair.above += share * wish.x;
        pair.below += share * wish.y;
    };
    for (const Edge& edge : edges_) {
        for (const auto& [from, to] : {std::pair{edge.from, edge.to}, {edge.to, edge.from}}) {
            const AntipodalPair& pair = (*this)[from];
            const double fall = steepest * edge.length;
            if (pair.width() <= pair.limit) raise(to, pair.above - fall, pair.below - fall);
        }
    }
}

/// Merging lengthens pairs, which calls for more merging. The bounds on a group's cone and extent end that.
bool AntipodalPairs::group_crowded() {
    std::vector<std::size_t> merged = group_;
    const auto root = [&](std::size_t vertex) {
        while (merged[vertex] != vertex) vertex = merged[vertex] = merged[merged[vertex]];
        return vertex;
    };
    std::vector<Cluster> clusters(group_.size());
    for (std::size_t k = 0; k < clusters.size(); ++k) {
        const Vec3& point = complex_.vertices[static_cast<int>(k)];
        clusters[k] = {{point, point}, pairs_[k].direction};
    }
    for (const Need& need : needs_) {
        Cluster& cluster = clusters[group_[to_size(need.vertex)]];
        const Vec3& point = complex_.vertices[need.vertex];
        cluster.extent = enclosure::joined(cluster.extent, {point, point});
        cluster.cosine = std::min(cluster.cosine, glm::dot(cluster.axis, need.normal));
    }
    bool has_merged = false;
    for (const Edge& edge : edges_) {
        const AntipodalPair& from = (*this)[edge.from];
        const AntipodalPair& to = (*this)[edge.to];
        const double longest = std::min(tolerance_, std::max({from.above, from.below, to.above, to.below}));
        const double shear =
            longest * glm::distance(from.direction, to.direction) + glm::distance(from.push, to.push);
        if (shear <= steepest * edge.length) continue;
        const std::size_t kept = root(to_size(edge.to));
        const std::size_t lost = root(to_size(edge.from));
        const Cluster both = clusters[kept].with(clusters[lost]);
        const double widest = std::min({widest_cluster, clusters[kept].cosine - cosine_allowance,
                                        clusters[lost].cosine - cosine_allowance});
        if (kept == lost || both.cosine < widest || enclosure::diagonal(both.extent) > 4 * tolerance_)
            continue;
        merged[lost] = kept;
        clusters[kept] = both;
        has_merged = true;
    }
    for (std::size_t vertex = 0; has_merged && vertex < group_.size(); ++vertex)
        group_[vertex] = root(vertex);
    return has_merged;
}

bool AntipodalPairs::is_pending(const Cell& cell, bool heed_limits) const {
    return std::ranges::any_of(complex_.border(cell), [&](const BorderPoint& point) {
        const AntipodalPair& pair = (*this)[point.vertex];
        return pair.width() > (heed_limits ? pair.limit : tolerance_);
    });
}

bool AntipodalPairs::is_hopeless(const Cell& cell) const {
    return std::ranges::any_of(complex_.border(cell),
                               [&](const BorderPoint& point) { return is_hopeless_[to_size(point.vertex)]; });
}

bool AntipodalPairs::is_too_coarse(const Cell& cell, bool heed_limits) const {
    const auto needs = std::span(needs_).subspan(cell.border_start, cell.border_size);
    // Opposite diagonals part the sheets by half the twist.
    const double twist = std::abs(glm::dot(complex_.facet(cell).twist(), needs[0].facing)) / 2;
    for (std::size_t k = 0; k < needs.size(); ++k) {
        const AntipodalPair& pair = (*this)[needs[k].vertex];
        const double limit = heed_limits ? pair.limit : tolerance_;
        const bool ends_rim = needs[k].starts_rim || needs[(k + needs.size() - 1) % needs.size()].starts_rim;
        if (ends_rim && glm::length(pair.push) > limit / 2) return true;
        if (twist > tolerance_ / 8 && pair.width() + twist > tolerance_) return true;
        const AntipodalPair own = needs[k].met_by(pair);
        const bool is_to_blame =
            std::max(own.above, own.below) >= blamed_share * std::max(pair.above, pair.below);
        if (pair.width() > limit && is_to_blame) return true;
    }
    return false;
}

}  // namespace sleve::detail::meshing
