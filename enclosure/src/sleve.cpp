// Joins lanes into a sleve, and refines the pieces until every joint is certified and narrow enough.
#include "enclosure/src/sleve.hpp"

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/lanes.hpp"

namespace sleve {
namespace enclosure {
namespace {

/// A joint that has no mitre when its boxes are this share of the tolerance is taken for a cusp.
constexpr double cusp_share = 1.0 / 16;

/// Consecutive boxes that fail certificate (1) become one. At least two stations remain.
std::vector<Station> ordered_stations(const std::vector<Piece>& pieces) {
    std::vector<Station> stations;
    for (Station station : stations_of(pieces)) {
        while (!stations.empty() && !are_ordered(stations.back().box, station.box)) {
            stations.back().absorb(station);
            station = stations.back();
            stations.pop_back();
        }
        stations.push_back(station);
    }
    if (stations.size() == 1) stations.push_back(stations.front());
    return stations;
}

/// One try at a sleve. Lane i runs from station i to the next; a closed chain's last returns to station 0.
/// Two lanes share a mitre if it is certified. If not, each is clipped by a cap, which always encloses.
class Chain {
public:
    Chain(const std::vector<Piece>& pieces, bool closed)
        : pieces_(pieces), stations_(ordered_stations(pieces)), closed_(closed) {
        if (closed) close();
        for (std::size_t i = 0; i + (closed ? 0 : 1) < stations_.size(); ++i) {
            lanes_.push_back(lane_between(stations_[i].box, stations_[next(i)].box));
        }
        mitres_.resize(stations_.size());
        for (std::size_t i = 0; i < stations_.size(); ++i) {
            if (is_end(i)) continue;
            const auto rung = mitre(lanes_[previous(i)], lanes_[i]);
            if (rung && rung->length() <= stations_[i].tolerance) mitres_[i] = rung;
        }
        while (drop_reversed_mitres()) {
        }
    }

    /// Marks the pieces that need refining, and says whether any does.
    bool mark_coarse(std::vector<bool>& marked) const {
        bool any = false;
        for (std::size_t i = 0; i < stations_.size(); ++i) {
            const bool too_wide = width_at(i) > stations_[i].tolerance;
            if (!too_wide && (mitres_[i] || is_end(i))) continue;
            const double fine = cusp_share * stations_[i].tolerance;
            const std::size_t before = closed_ || i > 0 ? previous(i) : i;
            const std::size_t after = i < lanes_.size() ? next(i) : i;
            any |= mark_widest({i}, fine, marked) || mark_widest({before, after}, fine, marked) ||
                   (too_wide && mark_widest({before, i, after}, 0, marked));
        }
        return any;
    }

    Sleve sleve() const {
        Sleve result{.closed = closed_};
        const auto add = [&](const Rung& rung, double parameter) {
            result.left.push_back(rung.left);
            result.right.push_back(rung.right);
            result.parameters.push_back(parameter);
        };
        add(start_of(0), pieces_.front().span.from);
        for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
            const std::size_t i = next(lane);
            const double parameter =
                lane + 1 == lanes_.size() ? pieces_.back().span.to : stations_[i].parameter;
            add(end_of(lane), parameter);
            if (mitres_[i] || is_end(i)) continue;
            // From one cap to the next along a path of no width, so that no quadrilateral turns clockwise.
            for (const Vec2 p : {end_of(lane).left, Vec2(centre_of(stations_[i].box)), start_of(i).left}) {
                add({p, p}, parameter);
            }
            add(start_of(i), parameter);
        }
        return result;
    }

private:
    std::size_t next(std::size_t i) const { return (i + 1) % stations_.size(); }
    std::size_t previous(std::size_t i) const { return (i + stations_.size() - 1) % stations_.size(); }
    bool is_end(std::size_t i) const { return !closed_ && (i == 0 || i + 1 == stations_.size()); }
    Rung start_of(std::size_t lane) const { return mitres_[lane] ? *mitres_[lane] : start_cap(lanes_[lane]); }
    Rung end_of(std::size_t lane) const {
        return mitres_[next(lane)] ? *mitres_[next(lane)] : end_cap(lanes_[lane]);
    }

    void close() {
        Station& last = stations_.back();
        last.absorb(stations_.front());
        stations_.front() = last;
        stations_.pop_back();
        if (stations_.size() == 1)
            stations_[0] = {stations_[0].box, 0, stations_[0].tolerance, 0, pieces_.size() - 1};
    }

    /// A lane between two caps always advances, so this ends.
    bool drop_reversed_mitres() {
        bool dropped = false;
        for (std::size_t i = 0; i < lanes_.size(); ++i) {
            if ((!mitres_[i] && !mitres_[next(i)]) || advances(lanes_[i], start_of(i), end_of(i))) continue;
            mitres_[i] = mitres_[next(i)] = std::nullopt;
            dropped = true;
        }
        return dropped;
    }

    double width_at(std::size_t i) const {
        double width = diagonal(stations_[i].box);
        if (i < lanes_.size()) width = std::max(width, start_of(i).length());
        if (closed_ || i > 0) width = std::max(width, end_of(previous(i)).length());
        return width;
    }

    /// Of the pieces at these stations, marks the widest ones, if they are wider than `fine`.
    bool mark_widest(std::initializer_list<std::size_t> stations, double fine,
                     std::vector<bool>& marked) const {
        std::vector<std::size_t> owners;
        for (const std::size_t i : stations) {
            owners.push_back(stations_[i].first_piece);
            while (owners.back() != stations_[i].last_piece)
                owners.push_back((owners.back() + 1) % pieces_.size());
        }
        double widest = 0;
        for (const std::size_t p : owners) widest = std::max(widest, pieces_[p].width);
        // Near the rounding margin, boxes shrink no further.
        if (widest <= std::max(fine, fine > 0 ? 8 * pieces_[0].margin : 0)) return false;
        for (const std::size_t p : owners) marked[p] = marked[p] || pieces_[p].width > widest / 2;
        return true;
    }

    const std::vector<Piece>& pieces_;
    std::vector<Station> stations_;
    bool closed_;
    std::vector<Lane> lanes_;
    std::vector<std::optional<Rung>> mitres_;
};

}  // namespace

void check_planar(const Curve& curve) {
    if (std::ranges::any_of(curve.points, [](const Vec3& point) { return point.z != 0; })) {
        throw Error("the curve is not in the plane z = 0");
    }
}

Sleve sleve_of(std::vector<Piece> pieces, bool closed, Refinement refinement) {
    refine_to_tolerance(pieces, refinement);
    for (;;) {
        std::vector<bool> marked(pieces.size());
        const Chain chain(pieces, closed);
        if (!chain.mark_coarse(marked)) return chain.sleve();
        refine(pieces, marked, refinement);
    }
}

}  // namespace enclosure

using namespace enclosure;

double Sleve::width() const {
    double widest = 0;
    for (std::size_t i = 0; i < left.size(); ++i) widest = std::max(widest, glm::distance(left[i], right[i]));
    return widest;
}

Sleve planar_sleve(const Curve& curve, const SleveOptions& options) {
    const detail::IeeeMode ieee;
    std::vector<Piece> pieces = make_pieces(curve, options);
    check_planar(curve);
    const double gap = glm::distance(pieces.front().span.points.front(), pieces.back().span.points.back());
    const bool closed = gap <= pieces.front().margin;
    return sleve_of(std::move(pieces), closed, options.refinement);
}

BoxChain box_chain(const Curve& curve, const SleveOptions& options) {
    const detail::IeeeMode ieee;
    std::vector<Piece> pieces = make_pieces(curve, options);
    refine_to_tolerance(pieces, options.refinement);
    for (;;) {
        BoxChain chain;
        std::vector<bool> marked(pieces.size());
        for (const Station& station : stations_of(pieces)) {
            chain.boxes.push_back(station.box);
            chain.parameters.push_back(station.parameter);
            if (diagonal(station.box) <= station.tolerance) continue;
            const bool first_is_wider = pieces[station.first_piece].width > pieces[station.last_piece].width;
            marked[first_is_wider ? station.first_piece : station.last_piece] = true;
        }
        if (std::count(marked.begin(), marked.end(), true) == 0) return chain;
        refine(pieces, marked, options.refinement);
    }
}

}  // namespace sleve
