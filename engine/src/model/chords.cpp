// Along a line, the solid and each term of the sum are a few intervals, whose moments are known exactly.
// Their difference is continuous from line to line, and small, so an even lattice of lines integrates it
// well.
#include <numbers>

#include "engine/src/model/overlaps.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve::detail {
namespace {

/// As a share of the shape's reach: the shortest step in the search for where the winding number is one half.
constexpr double least_step = 1.0 / 256;
/// The error that one run of a rim may add to the winding number there.
constexpr double winding_error = 1e-4;

/// See `ChordEstimate::work`.
constexpr int work_of_leaf = 30;

/// What a line meets. Each adds `change` to a count.
struct Event {
    enum class Kind { surface, lid, radius, outline };
    double distance;
    Kind kind;
    /// A component, or for a radius a part.
    std::uint32_t owner;
    int change;
};

/// The least of a function with one minimum on an interval.
template <class Function>
double least_of(double low, double high, Function function) {
    constexpr int steps = 24;
    constexpr double share = std::numbers::phi - 1;
    const double at_ends = std::min(function(low), function(high));
    double inner = low + share * (high - low);
    double least = function(inner);
    for (int step = 0; step < steps && low != high; ++step) {
        const double other = high - share * (high - low);
        const double value = function(other);
        if (value < least) {
            high = std::exchange(inner, other);
            least = value;
        } else {
            low = std::exchange(high, other);
        }
    }
    return std::min(least, at_ends);
}

class ChordSum {
public:
    ChordSum(const Model& model, const Mat3& axes) : model_(model), body_(model.body), axes_(axes) {}

    /// Adds the part of the line through `origin` that lies in the zone. That point is the line's nearest to
    /// the body's.
    void add_line(const Vec3& origin, const Bounds& zone) {
        origin_ = origin;
        double from = -body_.reach;
        double to = body_.reach;
        for (int k = 0; k < model_.info.dimension; ++k) {
            const auto [enter, leave] = std::minmax(
                {(zone.min[k] - origin[k]) / axes_[2][k], (zone.max[k] - origin[k]) / axes_[2][k]});
            from = std::max(from, enter);
            to = std::min(to, leave);
        }
        if (from >= to) return;
        find_events();
        shells_.clear();
        radii_.clear();
        lidded_ = 0;
        ahead_ = 0;
        for (const Event& event : events_) ahead_ -= is_open(event) ? event.change : 0;
        for (const Event& event : events_) {
            if (std::min(event.distance, to) > from)
                add_interval(std::exchange(from, std::min(event.distance, to)), std::min(event.distance, to));
            pass(event);
        }
        if (from < to) add_interval(from, to);
        context_.caps.clear();
    }

    Moments sum;
    std::int64_t work = 0;

private:
    [[nodiscard]] Vec3 point_at(double distance) const { return origin_ + distance * axes_[2]; }
    [[nodiscard]] Vec3 seen(const Vec3& point) const { return (point - origin_) * axes_; }
    [[nodiscard]] bool is_open(const Event& event) const {
        return event.kind == Event::Kind::surface && !model_.components[event.owner].closed;
    }

    void find_events() {
        events_.clear();
        for_each_leaf_on_line(
            body_, origin_, axes_, context_, [&](const Element& element, std::span<const LineHit> hits) {
                const Face& face = body_.face(*element.patch);
                work += work_of_leaf;
                if (face.radius > 0) add_radius(element, face);
                if (element.is_surface() && !model_.components[face.component].closed && !model_.has_holes())
                    return;
                for (const LineHit& hit : hits) {
                    events_.push_back({hit.distance,
                                       element.is_surface() ? Event::Kind::surface : Event::Kind::outline,
                                       face.component, -hit.sign * face.normal_sign()});
                }
            });
        const auto flat = [&](const Vec3& point) { return Vec3(Vec2(seen(point)), 0); };
        for_each_lid_triangle(
            model_.rims,
            [&](const Vec3& from, const Vec3& to, double stray) {
                return distance_to_segment(flat(from), flat(to)) <= stray;
            },
            [&](const Vec3& first, const Vec3& second, const Vec3& third) {
                const Mat3 rows = glm::transpose(Mat3(seen(first), seen(second), seen(third)));
                const Vec3 shares = glm::cross(rows[0], rows[1]);
                const double area = shares.x + shares.y + shares.z;
                if (glm::all(glm::greaterThan(shares * area, Vec3(0))))
                    events_.push_back(
                        {glm::dot(shares, rows[2]) / area, Event::Kind::lid, 0, area > 0 ? -1 : 1});
            });
        std::ranges::sort(events_, {}, &Event::distance);
    }

    /// A leaf is nearly straight, so the balls along it cut one interval out of the line.
    void add_radius(const Element& element, const Face& face) {
        const double missed = 4 * body_.reach;
        const auto first_touch = [&](double way) {
            return least_of(
                element.rect.from.x, element.is_point() ? element.rect.from.x : element.rect.to.x,
                [&](double u) {
                    const Vec3 center = seen(element.evaluate(context_.simd, {u, 0}).p);
                    const double room = face.radius * face.radius - center.x * center.x - center.y * center.y;
                    return room > 0 ? way * center.z - std::sqrt(room) : missed - room / face.radius;
                });
        };
        const double enter = first_touch(1);
        const double leave = enter < missed ? -first_touch(-1) : -missed;
        if (enter >= leave) return;
        const auto part = static_cast<std::uint32_t>(face.part);
        events_.insert(events_.end(),
                       {{enter, Event::Kind::radius, part, 1}, {leave, Event::Kind::radius, part, -1}});
    }

    void pass(const Event& event) {
        if (is_open(event)) ahead_ += event.change;
        if (is_open(event) || event.kind == Event::Kind::lid) {
            lidded_ += event.change;
        } else if (event.kind != Event::Kind::outline) {
            add_winding(event.kind == Event::Kind::radius ? radii_ : shells_, {event.owner, event.change});
        }
    }

    void add_interval(double from, double to) {
        const bool is_in_region = model_.info.dimension == 2 && !radii_.empty() &&
                                  is_filled(model_, Vec2(point_at((from + to) / 2)), context_);
        int counted = lidded_ + static_cast<int>(radii_.size()) + (is_in_region ? 1 : 0);
        for (const Winding& shell : shells_) counted += shell.count;
        const bool is_solid = !radii_.empty() || is_solid_within(model_, shells_);
        add_chord(from, to, (is_solid ? 1 : 0) - counted);
        if (!is_solid && model_.has_holes() && !is_hollowed(model_, shells_)) add_above_half(from, to);
    }

    void add_chord(double from, double to, int times) {
        if (times == 0) return;
        const double length = to - from;
        const Moments centred{length, Vec3(0),
                              length * length * length / 12 * glm::outerProduct(axes_[2], axes_[2])};
        sum.add(centred.moved(point_at((from + to) / 2)), times);
    }

    /// The winding number less one half, with no error that could change its sign by much.
    RimWinding excess_at(double distance) {
        RimWinding found;
        for (const double allowed : {100 * winding_error, winding_error}) {
            found = rim_winding(model_.rims, {point_at(distance), axes_[2], allowed});
            work += found.steps;
            found.value += ahead_ - 0.5;
            if (found.error < std::abs(found.value) / 2) break;
        }
        return found;
    }

    /// Adds where the winding number exceeds one half. It is smooth between the surface's crossings.
    void add_above_half(double from, double to) {
        RimWinding here = excess_at(from);
        for (double at = from; at < to;) {
            const double step = std::abs(here.value) / here.slope;
            const double next =
                std::min(to, at + (step > least_step * body_.reach ? step : least_step * body_.reach));
            const RimWinding there = excess_at(next);
            if ((here.value > 0) != (there.value > 0)) {
                const double root = root_between({at, here.value}, {next, there.value});
                if (here.value > 0) add_chord(from, root, 1);
                from = root;
            }
            at = next;
            here = there;
        }
        if (here.value > 0) add_chord(from, to, 1);
    }

    /// By false position. Each end is a distance and the excess there.
    double root_between(Vec2 low, Vec2 high) {
        constexpr int steps = 3;
        const auto guess = [&] { return glm::mix(low.x, high.x, low.y / (low.y - high.y)); };
        for (int step = 0; step < steps; ++step) {
            const Vec2 middle{guess(), excess_at(guess()).value};
            ((middle.y > 0) == (low.y > 0) ? low : high) = middle;
        }
        return guess();
    }

    const Model& model_;
    const Body& body_;
    Mat3 axes_;
    Context context_{0};
    Vec3 origin_{0};
    std::vector<Event> events_;
    /// What winds round the present place: closed surfaces, parts with a radius, and the open surfaces with
    /// lids.
    std::vector<Winding> shells_;
    std::vector<Winding> radii_;
    int lidded_ = 0;
    /// The signed crossings of open surfaces that are still to come.
    int ahead_ = 0;
};

}  // namespace

ChordEstimate correction_by_chords(const Model& model, const Bounds& zone, int lines) {
    const bool is_planar = model.info.dimension == 2;
    // No model lines up with this direction.
    const Mat3 axes = frame_around(glm::normalize(Vec3(0.5377, 0.3183, is_planar ? 0 : 0.7807)));
    const Vec3 half = (zone.max - zone.min) / 2.0;
    const Vec2 middle((zone.min + half) * axes);
    const Vec2 width{2 * glm::dot(glm::abs(axes[0]), half), 2 * glm::dot(glm::abs(axes[1]), half)};
    const auto stride = static_cast<std::int64_t>(std::round(lines / std::numbers::phi));
    ChordSum chords(model, axes);
    for (std::int64_t line = 0; line < lines; ++line) {
        const Vec2 place = middle + width * ((Vec2(line, line * stride % lines) + 0.5) / Vec2(lines) - 0.5);
        chords.add_line(axes * Vec3(place.x, is_planar ? 0 : place.y, 0), zone);
    }
    Moments sum;
    sum.add(chords.sum, width.x * (is_planar ? 1 : width.y) / lines);
    return {sum, chords.work};
}

}  // namespace sleve::detail
