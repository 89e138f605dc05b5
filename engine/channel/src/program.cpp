#include "program.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "piece.hpp"
#include "solver.hpp"

namespace sleve::threading {
namespace {

/// A long curve is fitted a window of pieces at a time, so that time grows linearly. The last quarter of
/// a window only looks ahead, and is fitted again in the next.
constexpr std::size_t smallest_window = 4;
constexpr std::size_t largest_window = 12;
/// Between those numbers of pieces, a window ends once it spans this many segments.
constexpr double window_segments = 24;
/// The cost of a length of missing room, against the same length of bending.
constexpr double cost_of_shortfall = 1e4;
/// The least step between control points across a section, in margins. It keeps the curve from stopping.
constexpr double least_step = 2;
constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The unknowns of a piece. Its ends are measured from the centre line, and its second differences along
/// its own axes, so that its boxes do not widen where it runs aslant.
struct Piece {
    std::array<Vec3, 2> anchors{};
    std::array<int, 2> end_columns{};
    Mat3 axes{1};
    /// The first of the pairs (D+, -D-), by difference and then by axis.
    int difference_columns = 0;
};

/// The part of a piece that passes one segment.
struct Stretch {
    std::size_t piece = 0;
    int segment = 0;
    int shortfall_column = 0;
};

/// A box of the sleeve that must be in its stretch's cell. Between two stations the sleeve is the hull of
/// their boxes, and cells are convex, so the stations confine all of it.
struct Station {
    Stretch stretch;
    Blend box;
    /// For each of the cell's planes: it has a row already, or does not apply.
    std::vector<bool> settled;
};

/// A box along a piece's axes.
struct Extent {
    Vec3 center{0};
    Vec3 half_widths{0};
};

Mat3 chord_axes(const Layout& layout, double from, double to) {
    const Section& section = layout.section(layout.segment_at(from));
    const Vec3 chord = layout.center_at(to) - layout.center_at(from);
    const Vec3 along = length(chord) > 1e-6 * section.radius ? normalize(chord) : section.normal;
    if (layout.dimension() == 2) return {along, {-along.y, along.x, 0}, {0, 0, 1}};
    Vec3 normal = cross(along, section.corners[1] - section.corners[0]);
    if (!(length(normal) > 1e-6 * section.radius)) {
        normal = cross(along, std::abs(along.x) < 0.5 ? Vec3(1, 0, 0) : Vec3(0, 1, 0));
    }
    normal = normalize(normal);
    return {along, cross(normal, along), normal};
}

/// The program for pieces `first` to `last` - 1. The pieces before them are fixed.
class Window {
public:
    Window(const Corridor& corridor, const Plan& plan, std::size_t first, std::size_t last, const Fit& before)
        : corridor_(corridor), layout_(corridor.layout()), plan_(plan), first_(first) {
        unit_ = layout_.section(layout_.segment_at(plan.breaks[first])).radius;
        Vec3 anchor = first == 0 ? layout_.center_at(0) : before.pieces.back().points.back();
        int columns = add_joint(true);
        for (std::size_t index = first; index < last; ++index) {
            pieces_.push_back(add_piece(index, anchor, columns));
            anchor = pieces_.back().anchors[1];
            columns = pieces_.back().end_columns[1];
            add_stretches(index);
            if (index > 0) add_continuity(index, before);
        }
    }

    void add_mouths(bool square) {
        if (first_ == 0) add_mouth(stretches_.front(), false, square);
        if (first_ + pieces_.size() == plan_.pieces()) add_mouth(stretches_.back(), true, square);
    }

    /// Most planes never bind, so a plane gets its row only once a solution crosses it.
    void solve() {
        do {
            solved_ = solver_.solve();
        } while (solved_ && add_crossed_planes());
    }

    /// Appends the pieces before `last`, and what they lack.
    void commit(std::size_t last, Fit& fit) const {
        fit.iterations += solver_.iterations();
        for (std::size_t index = first_; index < last; ++index) {
            Curve curve{.dimension = layout_.dimension()};
            for (int k = 0; k <= plan_.degree; ++k) {
                curve.points.push_back(evaluate(piece(index), control_point(plan_.degree, k)).center);
            }
            curve.points.front() = end_of(piece(index), 0);
            curve.points.back() = end_of(piece(index), 1);
            fit.pieces.push_back(std::move(curve));
            for (int i = 0; i < difference_columns(); ++i)
                fit.bending += value(piece(index).difference_columns + i);
        }
        for (const Stretch& stretch : stretches_) {
            const double lacking = solved_ ? value(stretch.shortfall_column) : unit_;
            if (stretch.piece < last && lacking > corridor_.cell(stretch.segment).margin / 100) {
                fit.shortfalls.push_back({stretch.piece, stretch.segment, lacking});
            }
        }
    }

private:
    const Piece& piece(std::size_t index) const { return pieces_[index - first_]; }
    double value(int column) const { return solver_.value(column) * unit_; }
    int difference_columns() const { return 2 * (plan_.degree - 1) * layout_.dimension(); }

    int add_joint(bool pinned) {
        // The cells confine a joint. Loose bounds only spare the dual simplex its free columns.
        const double reach = pinned ? 0 : 1e3;
        const int first = solver_.columns();
        for (int axis = 0; axis < layout_.dimension(); ++axis) solver_.add_column(-reach, reach, 0);
        return first;
    }

    Piece add_piece(std::size_t index, const Vec3& start, int start_columns) {
        const Piece piece{.anchors = {start, layout_.center_at(plan_.breaks[index + 1])},
                          .end_columns = {start_columns, add_joint(index + 1 == plan_.pieces())},
                          .axes = chord_axes(layout_, plan_.breaks[index], plan_.breaks[index + 1]),
                          .difference_columns = solver_.columns()};
        // D = D+ + D-, and the objective is the sum of D+ - D-, which is |D| at the optimum.
        for (int i = 0; i < difference_columns(); ++i) solver_.add_column(0, unbounded, 1);
        return piece;
    }

    /// The greatest height of the blend's box along a direction. Of the box's corners, only the highest
    /// needs a row.
    void add_height(Expression& row, const Piece& piece, const Blend& blend, const Vec3& direction) const {
        row.constant += dot(direction, blend.start * piece.anchors[0] + blend.end * piece.anchors[1]) / unit_;
        const Vec3 local = direction * piece.axes;
        for (int axis = 0; axis < layout_.dimension(); ++axis) {
            row.add(piece.end_columns[0] + axis, blend.start * direction[axis]);
            row.add(piece.end_columns[1] + axis, blend.end * direction[axis]);
        }
        int column = piece.difference_columns;
        for (std::size_t i = 0; i + 1 < static_cast<std::size_t>(plan_.degree); ++i) {
            for (int axis = 0; axis < layout_.dimension(); ++axis) {
                const double low = local[axis] * blend.lower[i];
                const double high = local[axis] * blend.upper[i];
                row.add(column++, std::max(low, high));
                row.add(column++, -std::min(low, high));
            }
        }
    }

    Vec3 end_of(const Piece& piece, std::size_t end) const {
        Vec3 point = piece.anchors[end];
        for (int axis = 0; axis < layout_.dimension(); ++axis)
            point[axis] += value(piece.end_columns[end] + axis);
        return point;
    }

    Extent evaluate(const Piece& piece, const Blend& blend) const {
        Vec3 middle{0};
        Vec3 half_widths{0};
        int column = piece.difference_columns;
        for (std::size_t i = 0; i + 1 < static_cast<std::size_t>(plan_.degree); ++i) {
            for (int axis = 0; axis < layout_.dimension(); ++axis, column += 2) {
                middle[axis] += (value(column) - value(column + 1)) * (blend.upper[i] + blend.lower[i]) / 2;
                half_widths[axis] +=
                    (value(column) + value(column + 1)) * (blend.upper[i] - blend.lower[i]) / 2;
            }
        }
        return {blend.start * end_of(piece, 0) + blend.end * end_of(piece, 1) + piece.axes * middle,
                half_widths};
    }

    /// Requires the height to be at most `limit`, but for the stretch's shortfall.
    void bound(const Stretch& stretch, const Blend& blend, const Vec3& direction, double limit) {
        Expression row{.columns = {stretch.shortfall_column}, .factors = {-1}, .constant = -limit / unit_};
        add_height(row, piece(stretch.piece), blend, direction);
        solver_.require_not_positive(row);
    }

    /// The least step of the curve in a direction, as far as the segment is long enough for it.
    double step_along(int segment, const Vec3& direction) const {
        return std::min(least_step * corridor_.cell(segment).margin,
                        dot(direction, layout_.axis(segment)) / 64);
    }

    /// The parameter runs evenly with the length of the centre line.
    void add_stretches(std::size_t index) {
        const double from = plan_.breaks[index];
        const double to = plan_.breaks[index + 1];
        const auto parameter = [&](double position) {
            return (layout_.arc_at(position) - layout_.arc_at(from)) /
                   (layout_.arc_at(to) - layout_.arc_at(from));
        };
        const int breakpoints = plan_.sleeve_segments;
        for (int segment = layout_.segment_at(from); segment < to; ++segment) {
            const Stretch stretch{index, segment, solver_.add_column(0, unbounded, cost_of_shortfall)};
            stretches_.push_back(stretch);
            const double start = parameter(std::max<double>(from, segment));
            const double end = parameter(std::min<double>(to, segment + 1));
            add_station(stretch, start);
            for (int i = static_cast<int>(start * breakpoints) + 1; i < end * breakpoints; ++i) {
                add_station(stretch, static_cast<double>(i) / breakpoints);
            }
            add_station(stretch, end);
            const Vec3 forward =
                from > segment ? normalize(layout_.axis(segment)) : layout_.section(segment).normal;
            bound(stretch, derivative(plan_.degree, 1, start), -forward, -step_along(segment, forward));
        }
    }

    void add_station(const Stretch& stretch, double t) {
        // The sleeve crosses the mouths, so there `add_mouth` confines the curve by control points.
        const bool at_entry = stretch.piece == 0 && t * plan_.sleeve_segments < 1;
        const bool at_exit = stretch.piece + 1 == plan_.pieces() && (1 - t) * plan_.sleeve_segments < 1;
        Station station{stretch, sleeve_at(slefe_table(plan_.degree, plan_.sleeve_segments), t), {}};
        for (const Plane& plane : corridor_.cell(stretch.segment).planes) {
            station.settled.push_back((plane.kind == Plane::Kind::entry && at_entry) ||
                                      (plane.kind == Plane::Kind::exit && at_exit));
        }
        stations_.push_back(std::move(station));
    }

    void add_continuity(std::size_t index, const Fit& before) {
        for (int order = 1; order <= plan_.continuity; ++order) {
            for (int axis = 0; axis < layout_.dimension(); ++axis) {
                const Vec3 direction = Mat3(1)[axis];
                Expression row;
                add_height(row, piece(index), derivative(plan_.degree, order, 0), direction);
                if (index == first_) {
                    row.constant -= derivative_at(before.pieces.back().points, order, 1)[axis] / unit_;
                } else {
                    add_height(row, piece(index - 1), derivative(plan_.degree, order, 1), -direction);
                }
                solver_.require_zero(row);
            }
        }
    }

    /// Keeps the curve's last sleeve segment at a mouth strictly inside, but for its very end.
    void add_mouth(const Stretch& stretch, bool exit, bool square) {
        const Vec3 forward = layout_.section(exit ? layout_.segments() : 0).normal;
        const double reach = 1.0 / plan_.sleeve_segments;
        for (int k = 1; k <= plan_.degree; ++k) {
            bound(stretch, lead(plan_.degree, k, reach, exit), exit ? forward : -forward,
                  -reach * step_along(stretch.segment, forward));
        }
        if (!square) return;
        const Vec3 across(-forward.y, forward.x, 0);
        for (const double side : {-1.0, 1.0}) {
            bound(stretch, derivative(plan_.degree, 1, exit ? 1 : 0), side * across, 0);
        }
    }

    /// Adds a row for the plane that each station crosses most. Returns whether there was any.
    bool add_crossed_planes() {
        bool added = false;
        for (Station& station : stations_) {
            const Piece& owner = piece(station.stretch.piece);
            const Cell& cell = corridor_.cell(station.stretch.segment);
            const Extent box = evaluate(owner, station.box);
            double worst = value(station.stretch.shortfall_column) + cell.margin / 100;
            std::size_t crossed = cell.planes.size();
            for (std::size_t i = 0; i < cell.planes.size(); ++i) {
                const Plane& plane = cell.planes[i];
                const double excess = dot(plane.normal, box.center) - plane.limit +
                                      dot(abs(plane.normal * owner.axes), box.half_widths);
                if (station.settled[i] || excess <= worst) continue;
                worst = excess;
                crossed = i;
            }
            if (crossed == cell.planes.size()) continue;
            bound(station.stretch, station.box, cell.planes[crossed].normal, cell.planes[crossed].limit);
            station.settled[crossed] = true;
            added = true;
        }
        return added;
    }

    const Corridor& corridor_;
    const Layout& layout_;
    const Plan& plan_;
    std::size_t first_;
    /// The length that the solver sees as 1.
    double unit_ = 1;
    bool solved_ = false;
    Solver solver_;
    std::vector<Piece> pieces_;
    std::vector<Stretch> stretches_;
    std::vector<Station> stations_;
};

std::size_t window_end(const Plan& plan, std::size_t first) {
    const std::size_t limit = std::min(first + largest_window, plan.pieces());
    std::size_t last = std::min(first + smallest_window, limit);
    while (last < limit && plan.breaks[last] - plan.breaks[first] < window_segments) ++last;
    return last;
}

}  // namespace

Fit fit(const Corridor& corridor, const Plan& plan, bool square_ends) {
    Fit result;
    while (result.pieces.size() < plan.pieces()) {
        const std::size_t first = result.pieces.size();
        const std::size_t last = window_end(plan, first);
        Window window(corridor, plan, first, last, result);
        window.add_mouths(square_ends);
        window.solve();
        window.commit(last == plan.pieces() ? last : last - (last - first) / 4, result);
    }
    return result;
}

}  // namespace sleve::threading
