// Cuts the plane into horizontal slabs in which no edges cross, and adds up the boundaries of the
// trapezoids that are inside. Such a sum closes into loops whatever the rounding.
#include "enclosure/src/outline.hpp"

#include <map>

#include "enclosure/src/bezier.hpp"

namespace sleve::enclosure {
namespace {

struct Edge {
    Vec2 low;
    Vec2 high;
    /// What crossing it to the right adds to each winding number.
    std::array<int, 2> winding;

    double x_at(double y) const {
        if (y == high.y) return high.x;
        return low.x + (y - low.y) / (high.y - low.y) * (high.x - low.x);
    }
};

void append_edges(std::vector<Edge>& edges, const Loops& loops, std::size_t which) {
    for (const std::vector<Vec2>& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 p = loop[i];
            const Vec2 q = loop[(i + 1) % loop.size()];
            if (p.y == q.y) continue;
            edges.push_back({p.y < q.y ? p : q, p.y < q.y ? q : p, {}});
            edges.back().winding[which] = p.y < q.y ? -1 : 1;
        }
    }
}

using Active = std::vector<const Edge*>;

void sort_across(Active& active, double bottom, double top) {
    std::ranges::sort(active, {},
                      [&](const Edge* edge) { return std::pair(edge->x_at(bottom), edge->x_at(top)); });
}

/// The heights at which edges cross between two levels, and then the upper level.
std::vector<double> cuts_between(Active active, double bottom, double top) {
    sort_across(active, bottom, top);
    std::vector<double> cuts{top};
    // An insertion sort into the order at the top swaps exactly the pairs that cross.
    for (std::size_t i = 1; i < active.size(); ++i) {
        for (std::size_t j = i; j > 0 && active[j - 1]->x_at(top) > active[j]->x_at(top); --j) {
            const double below = active[j]->x_at(bottom) - active[j - 1]->x_at(bottom);
            const double above = active[j - 1]->x_at(top) - active[j]->x_at(top);
            const double y = bottom + below / (below + above) * (top - bottom);
            if (y > bottom && y < top) cuts.push_back(y);
            std::swap(active[j - 1], active[j]);
        }
    }
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    return cuts;
}

/// Collects the boundary slab by slab, from the bottom up.
class Boundary {
public:
    explicit Boundary(const std::function<bool(int, int)>& inside) : inside_(inside) {}

    void add_slab(Active& active, double bottom, double top) {
        const auto ends = [&](const Edge* edge) { return Vec2(edge->x_at(bottom), edge->x_at(top)); };
        std::ranges::sort(active, {}, [&](const Edge* edge) {
            const Vec2 x = ends(edge);
            return std::pair(x.x + x.y, x.x);
        });
        std::map<double, int> at_top;
        std::array<int, 2> winding{};
        bool was_inside = false;
        for (std::size_t i = 0; i < active.size(); ++i) {
            const Vec2 x = ends(active[i]);
            winding = {winding[0] + active[i]->winding[0], winding[1] + active[i]->winding[1]};
            if (i + 1 < active.size() && ends(active[i + 1]) == x) continue;
            if (inside_(winding[0], winding[1]) == was_inside) continue;
            was_inside = !was_inside;
            add_step({x.x, bottom}, {x.y, top}, was_inside, active[i]);
            level_[x.x] += was_inside ? 1 : -1;
            at_top[x.y] -= was_inside ? 1 : -1;
        }
        close_level(bottom);
        level_ = std::move(at_top);
    }

    /// Adds the horizontal edges where the inside above this height differs from the inside below.
    void close_level(double y) {
        int surplus = 0;
        double last = 0;
        for (const auto& [x, change] : level_) {
            if (change == 0) continue;
            for (int i = 0; i < std::abs(surplus); ++i) add_step({last, y}, {x, y}, surplus < 0, nullptr);
            surplus += change;
            last = x;
        }
        level_.clear();
    }

    Loops take_loops() {
        Loops loops;
        while (!steps_.empty()) {
            std::vector<Step> walk;
            for (auto step = steps_.begin(); step != steps_.end(); step = steps_.find(key(walk.back().to))) {
                walk.push_back(step->second);
                steps_.erase(step);
            }
            std::vector<Vec2> loop;
            for (std::size_t i = 0; i < walk.size(); ++i) {
                const Step& next = walk[(i + 1) % walk.size()];
                const bool goes_on =
                    walk[i].source && walk[i].source == next.source && walk[i].back == next.back;
                if (!goes_on) loop.push_back(walk[i].to);
            }
            if (loop.size() > 2) loops.push_back(std::move(loop));
        }
        return loops;
    }

private:
    struct Step {
        Vec2 to;
        const Edge* source;
        bool back;
    };

    static std::pair<double, double> key(Vec2 point) { return {point.y, point.x}; }

    void add_step(Vec2 a, Vec2 b, bool back, const Edge* source) {
        steps_.emplace(key(back ? b : a), Step{back ? a : b, source, back});
    }

    const std::function<bool(int, int)>& inside_;
    /// At each x of the current level: the change of being inside above it, less that below it.
    std::map<double, int> level_;
    std::multimap<std::pair<double, double>, Step> steps_;
};

}  // namespace

Loops outline(const Loops& a, const Loops& b, const std::function<bool(int, int)>& inside) {
    std::vector<Edge> edges;
    append_edges(edges, a, 0);
    append_edges(edges, b, 1);
    if (edges.empty()) return {};
    std::ranges::sort(edges, {}, [](const Edge& edge) { return edge.low.y; });
    Boundary boundary(inside);
    Active active;
    double bottom = edges.front().low.y;
    for (auto waiting = edges.begin(); waiting != edges.end() || !active.empty();) {
        for (; waiting != edges.end() && waiting->low.y == bottom; ++waiting) active.push_back(&*waiting);
        double top = waiting == edges.end() ? std::numeric_limits<double>::max() : waiting->low.y;
        for (const Edge* edge : active) top = std::min(top, edge->high.y);
        for (const double cut : cuts_between(active, bottom, top)) {
            boundary.add_slab(active, std::exchange(bottom, cut), cut);
        }
        std::erase_if(active, [&](const Edge* edge) { return edge->high.y == top; });
    }
    boundary.close_level(bottom);
    return boundary.take_loops();
}

}  // namespace sleve::enclosure
