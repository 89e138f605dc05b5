// The shell of a whole shape: cells are split, and pairs widened or shortened, until each cell is proved.
#include "enclosure/src/float_mode.hpp"
#include "engine/src/meshing/sheets.hpp"
#include "engine/src/meshing/tubes.hpp"
#include "engine/src/model/parts.hpp"

namespace sleve::detail::meshing {
namespace {

constexpr int most_widenings = 2;
constexpr int most_setbacks = 5;
/// After this many rounds, a cell that has no proof is left loose.
constexpr int most_rounds = 24;
/// No pair is held to less than this share of the tolerance: a fold that needs less is probably the
/// surface's.
constexpr double least_limit = 1.0 / 32;
/// In tolerances. The pairs alone account for at most three, so splitting always gets there.
constexpr double widest_margin = 4;
/// In tolerances. A first cell is this thin, which leaves the rest for pairs that lean.
constexpr double first_thickness = 0.75;
/// A share of the reach. A looser tolerance than this does not excuse a longer pair at a fold.
constexpr double loosest_fold = 0.02;

bool is_thin_enough(const Cell& cell, const Facet& base, double tolerance) {
    double thickness = 0;
    for (const Bounds& box : cell.boxes) thickness = std::max(thickness, box.max.z - box.min.z);
    const double twist = std::abs(glm::dot(base.twist(), base.axes()[2]));
    return thickness + twist / 2 <= first_thickness * tolerance &&
           enclosure::diagonal(cell.deviation()) <= 2 * tolerance;
}

class ShellBuilder {
public:
    ShellBuilder(const Model& model, double tolerance)
        : tolerance_(tolerance),
          rounding_(model.body.pad),
          play_(weld_of(model)),
          complex_(model, tolerance, {is_thin_enough, 4}),
          affordable_cells_(4 * complex_.cells.size() + 200'000) {
        for (int round = 0;; ++round) {
            align_slivers();
            complex_.trace_borders();
            const bool insist = round < most_rounds && complex_.cells.size() < affordable_cells_;
            limits_.resize(complex_.vertices.size(), tolerance_);
            pairs_.emplace(complex_, limits_, tolerance_, 2 * play_);
            if (!improve(insist)) return;
        }
    }

    Sheets sheets() { return {complex_, *pairs_}; }

private:
    enum class Remedy { none, move_pairs, split };

    /// What a cell's proof rests on at one vertex.
    struct Support {
        Vec3 outer{0}, inner{0};
        double room = 0;
        bool operator==(const Support&) const = default;
    };

    /// The direction of a side that bows by much of the cell's breadth and has a neighbour's vertex at its
    /// middle, or -1. Triangles through that vertex would stand on edge.
    int bowed_direction(const Cell& cell) {
        const Facet base = complex_.facet(cell);
        for (int k = 0; k < 4; ++k) {
            const int direction = k / 2;
            Vec2 middle{0.5};
            middle[1 - direction] = k % 2;
            const int vertex = complex_.vertex_at(cell, middle);
            const Vec3 along = unit_or(base.side(direction), Vec3(0));
            const double breadth = glm::length(glm::cross(base.side(1 - direction), along));
            if (vertex == Vertices::none || breadth < play_) continue;
            if (glm::length(glm::cross(complex_.vertices[vertex] - base.at(middle), along)) > breadth / 6)
                return direction;
        }
        return -1;
    }

    /// Beside a semi-sharp crease lie many narrow strips, and all must be cut at the same places.
    void align_slivers() {
        std::vector<std::size_t> slivers;
        const auto consider = [&](std::size_t index) {
            const Cell& cell = complex_.cells[index];
            const Facet base = complex_.facet(cell);
            const double breadth = glm::length(glm::cross(base.side(0), base.side(1))) /
                                   std::max(glm::length(base.side(0)), glm::length(base.side(1)));
            if (enclosure::diagonal(cell.deviation()) > breadth / 6) slivers.push_back(index);
        };
        std::size_t considered = 0;
        for (bool has_split = true; has_split && complex_.cells.size() < affordable_cells_;) {
            while (considered < complex_.cells.size()) consider(considered++);
            has_split = false;
            for (const std::size_t index : slivers) {
                const int direction = bowed_direction(complex_.cells[index]);
                if (direction < 0) continue;
                complex_.cells[index].direction = direction;
                complex_.split(index);
                has_split = true;
            }
        }
    }

    /// Returns for each vertex whether anything changed since the last round.
    std::vector<bool> update_supports(std::span<const double> rooms) {
        std::vector<bool> changed(rooms.size());
        supports_.resize(rooms.size());
        for (std::size_t k = 0; k < rooms.size(); ++k) {
            const auto vertex = static_cast<int>(k);
            const Support support{pairs_->end(vertex, 1), pairs_->end(vertex, -1), rooms[k]};
            changed[k] = std::exchange(supports_[k], support) != support;
        }
        return changed;
    }

    /// Returns whether it changed any cell. With `insist`, it works on those that have no proof.
    bool improve(bool insist) {
        Sheets current = sheets();
        const std::vector<double> rooms = current.rooms();
        const std::vector<bool> changed = update_supports(rooms);
        Verifier verifier(complex_, rooms, rounding_, play_);
        std::vector<std::size_t> to_split;
        bool has_moved_pairs = false;
        for (std::size_t index = 0; index < complex_.cells.size(); ++index) {
            Cell& cell = complex_.cells[index];
            if (pairs_->is_too_coarse(cell, insist)) {
                to_split.push_back(index);
                continue;
            }
            if (pairs_->is_pending(cell, insist)) {
                cell.settled_size = 0;
                continue;
            }
            const auto has_changed = [&](const BorderPoint& point) { return changed[to_size(point.vertex)]; };
            if (cell.settled_size != cell.border_size ||
                std::ranges::any_of(complex_.border(cell), has_changed))
                cell.is_loose = !verifier.proves(cell, current.barriers(cell));
            cell.settled_size = cell.border_size;
            if (!cell.is_loose) continue;
            Remedy remedy = insist ? remedy_for(cell, current) : Remedy::none;
            if (remedy == Remedy::none && current.margin(cell) > widest_margin * tolerance_)
                remedy = Remedy::split;
            if (remedy == Remedy::split) to_split.push_back(index);
            has_moved_pairs = has_moved_pairs || remedy == Remedy::move_pairs;
        }
        for (const std::size_t index : to_split) complex_.split(index);
        return has_moved_pairs || !to_split.empty();
    }

    /// Prepares the next attempt at a cell that has no proof.
    Remedy remedy_for(Cell& cell, Sheets& current) {
        if (!is_worth_more_work(cell)) return Remedy::none;
        if (current.is_folded(cell)) return shorten_pairs(cell) ? Remedy::move_pairs : Remedy::none;
        if (cell.widenings < most_widenings) {
            ++cell.widenings;
            return Remedy::move_pairs;
        }
        ++cell.setbacks;
        return Remedy::split;
    }

    /// Lowers the limits of the cell's longest pairs. Returns false if they are as short as is worthwhile.
    bool shorten_pairs(const Cell& cell) {
        double widest = 0;
        for (const BorderPoint& point : complex_.border(cell))
            widest = std::max(widest, (*pairs_)[point.vertex].width());
        const double limit = std::max(
            {widest / 3, least_limit * std::min(tolerance_, loosest_fold * complex_.reach()), 100 * play_});
        bool has_lowered = false;
        for (const BorderPoint& point : complex_.border(cell)) {
            double& own = limits_[to_size(point.vertex)];
            has_lowered = has_lowered || limit < own;
            own = std::min(own, limit);
        }
        return has_lowered;
    }

    /// Splitting a flat cell changes only its shape, which soon stops helping.
    [[nodiscard]] bool is_worth_more_work(const Cell& cell) const {
        const bool is_flat = enclosure::diagonal(cell.deviation()) <= play_;
        return !pairs_->is_hopeless(cell) && cell.setbacks < (is_flat ? 3 : most_setbacks);
    }

    double tolerance_;
    double rounding_;
    double play_;
    CellComplex complex_;
    std::size_t affordable_cells_;
    /// As `AntipodalPairs` takes them.
    std::vector<double> limits_;
    std::optional<AntipodalPairs> pairs_;
    std::vector<Support> supports_;
};

void add_tube(Sheet& sheet, const Tube& tube, double radius) {
    append_triangles(sheet.triangles, tube.triangles, sheet.points.size());
    append_points(sheet.points, tube, radius);
}

void check_has_shell(const Model& model) {
    if (!model.planes.empty()) throw Error("a half-space has no shell, since it is unbounded");
    for (const Patch& patch : model.patches) {
        if (!patch.net.is_surface() && model.body.face(patch).radius == 0)
            throw Error("a curve or a point with no radius has no shell; a curve has a sleve");
    }
}

}  // namespace
}  // namespace sleve::detail::meshing

namespace sleve {

Shell enclose(const Shape& shape, double tolerance) {
    const detail::IeeeMode ieee;
    using namespace detail::meshing;
    const detail::Model& model = shape.model();
    check_has_shell(model);
    check_mesh_tolerance(model, tolerance);
    const double rounding = weld_of(model);
    ShellBuilder builder(model, tolerance - rounding);
    Sheets sheets = builder.sheets();
    Shell shell;
    sheets.add_solids(shell, model.body.origin);
    for (const Part& part : shape.parts()) {
        if (detail::radius_of(part) == 0) continue;
        const Tube tube = tube_of(part, tolerance, rounding);
        add_tube(shell.outer, tube, tube.outer_radius);
        add_tube(shell.inner, tube, tube.inner_radius);
    }
    shell.solid_triangles = shell.outer.triangles.size();
    sheets.add_open_surfaces(shell);
    for (std::size_t k = 0; k < shell.outer.points.size(); ++k)
        shell.width = std::max(shell.width, glm::distance(shell.outer.points[k], shell.inner.points[k]));
    return shell;
}

}  // namespace sleve
