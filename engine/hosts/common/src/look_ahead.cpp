// A solver gives each body one velocity for the step, and sees each contact as a plane. That is enough for a
// slow pair, which takes one query. A fast one is marched along its path, a stride at a time. Where a contact
// stops it, the path is deflected as the solver will deflect it, and the march goes on.
#include "engine/hosts/common/src/look_ahead.hpp"

namespace sleve::hosts {
namespace {

// Shares of the pair's size.

/// One query answers for this much travel. A body that sinks this far is still on its own side of a sheet.
constexpr double stride = 0.25;
/// How far ahead two shapes look while they touch.
constexpr double short_sight = 0.005;
/// A contact's plane is trusted to stand for the surface over this much sliding.
constexpr double trusted_slide = 0.05;
/// A path that sinks by less is left to the solver, and one that ends nearer has not left the surface.
constexpr double graze = 0.002;
/// How far a centre may go past a hard impact.
constexpr double overrun = 0.025;

/// A share of a body's thickness. Whatever it runs this far into, unseen, it is still on the near side of.
constexpr double safe_depth = 0.25;

// These bound the queries of a step. Past them, strides are longer and planes are trusted.
constexpr int most_strides = 32;
constexpr int most_refinements = 8;
constexpr int most_restarts = 3;
constexpr int most_sweeps = 6;
/// As in Bullet.
constexpr int solver_rounds = 10;
/// A sweep costs about as much as this many strides that find nothing.
constexpr double strides_in_a_sweep = 4;
/// A contact that has slid is still the same one while its normal is within 45° of where it was.
constexpr double same_side = 0.7;
/// Covers what an arc differs by from a parabola, as a factor on a gap.
constexpr double swing_slack = 1.25;

/// A contact at some time in the step.
struct Sighting : Contact {
    /// How far refits move B's surface against A's in a step.
    Vec3 flow{0};
};

class March {
public:
    March(const Mover& a, const Mover& b, const std::array<Deformation, 2>& deformations, double margin,
          Tracker& tracker, Prospect& out)
        : a_(a), b_(b), deformations_(deformations), tracker_(tracker), out_(out), size_(size_of(a, b)) {
        margin_ = margin + std::min(deformations[0].reach() + deformations[1].reach(), 2 * stride * size_);
        // Between two shapes a query's cost grows steeply with how far ahead it looks. So those find a first
        // touch by a sweep, and while they touch, they look only a little way ahead.
        const bool are_shapes = b.shape != nullptr && std::isfinite(a.size + b.size) && a.skin + b.skin == 0;
        unseen_ = are_shapes ? safe_depth * smaller().thickness : 0;
        stride_ = unseen_ > 0 ? unseen_ + short_sight * size_ : stride * size_;
    }

    void run() {
        while (time_ < 1) {
            travel_ = travel_of(a_, b_);
            const double window = std::min(1 - time_, std::max(stride_ / travel_, 1.0 / most_strides));
            const double seen =
                unseen_ > 0
                    ? std::min(window, std::max(short_sight * size_ / travel_, window - unseen_ / travel_))
                    : window;
            const std::span<const Contact> contacts = look(seen);
            const double wait = meet(contacts);
            const double swerve = glm::distance(deflection_, deflection_at_look_);
            const bool is_apart = contacts.empty() || contacts.front().distance > margin_ + seen * travel_;
            if (time_ * swerve > stride * size_ && restarts_ < most_restarts) {
                // The new path has been searched only as far as it lies within a stride of the old.
                ++restarts_;
                time_ = stride * size_ / swerve;
            } else if (wait < window) {
                ++refinements_;
                time_ += wait;
            } else if (is_apart && sweeps_ < most_sweeps &&
                       (seen < window || 1 - time_ > strides_in_a_sweep * window)) {
                ++sweeps_;
                advance(std::max(seen, (1 - time_) * first_touch()));
            } else {
                advance(window);
            }
        }
        if (is_in_hollow_ || glancing_) land();
    }

private:
    void advance(double time) { time_ = time < 1 - time_ ? time_ + time : 1; }

    /// The contacts of this time, and those that the path closes in `span` more.
    std::span<const Contact> look(double span) {
        deflection_at_look_ = deflection_;
        const Pose pose_b = b_.pose_at(time_);
        const Vec3 shift = b_.move_of(pose_b.translation, time_) - a_.move_of(pose_b.translation, time_);
        return tracker_.contacts(a_, a_.pose_at(time_), b_, pose_b,
                                 {margin_, {span * shift, span * (b_.turn - a_.turn)}, span * travel_});
    }

    double first_touch() {
        return tracker_.first_touch(a_, {a_.pose_at(time_), a_.pose_at(1)}, b_,
                                    {b_.pose_at(time_), b_.pose_at(1)},
                                    (unseen_ > 0 ? graze : stride / 2) * size_);
    }

    [[nodiscard]] Sighting sighted(const Contact& contact) const {
        Sighting seen{contact};
        const Vec3 moved = time_ * (deflection_ - deflection_at_look_);
        seen.point_b += moved;
        seen.distance += glm::dot(moved, seen.normal);
        if (deformations_[0].reach() + deformations_[1].reach() == 0) return seen;
        const auto on_a = deformations_[0].flow_at(a_.pose_at(time_), contact.point_a, time_);
        const auto on_b = deformations_[1].flow_at(b_.pose_at(time_), contact.point_b, time_);
        seen.point_a += glm::dot(on_a.offset, seen.normal) * seen.normal;
        seen.point_b += glm::dot(on_b.offset, seen.normal) * seen.normal;
        seen.distance += glm::dot(on_b.offset - on_a.offset, seen.normal);
        seen.flow = on_b.move - on_a.move;
        return seen;
    }

    /// B's against A's, in a step.
    [[nodiscard]] Vec3 move_at(const Sighting& seen) const {
        return b_.move_of(seen.point_b, time_) - a_.move_of(seen.point_a, time_) + seen.flow;
    }
    [[nodiscard]] double closing(const Sighting& seen) const { return -glm::dot(move_at(seen), seen.normal); }

    /// How far the rest of the path goes past the contact's plane.
    [[nodiscard]] double excess(const Sighting& seen) const {
        return (1 - time_) * closing(seen) - std::max(seen.distance, 0.0);
    }

    /// Whether the contact's points swing past each other on their arcs, though their velocities would close
    /// it. So it is with a wheel's rim just ahead of the ground, whose arc comes down exactly as far as its
    /// gap.
    [[nodiscard]] bool swings_past(const Sighting& seen) const {
        const auto swerve = [&](const Mover& body, const Vec3& point) {
            return glm::cross(body.turn, glm::cross(body.turn, point - body.center_at(time_)));
        };
        const double parting = glm::dot(swerve(b_, seen.point_b) - swerve(a_, seen.point_a), seen.normal);
        const double rate = closing(seen);
        return seen.distance > 0 && rate > seen.distance &&
               rate * rate < 2 * parting * swing_slack * seen.distance;
    }

    /// If the path crosses the contact's plane only after more sliding than that can be trusted for, the
    /// time until it does. Else infinity.
    [[nodiscard]] double doubt(const Sighting& seen) const {
        constexpr double none = std::numeric_limits<double>::infinity();
        if (seen.distance <= 0 || excess(seen) <= 0 || refinements_ == most_refinements) return none;
        const double wait = seen.distance / closing(seen);
        const double slide = glm::length(glm::cross(move_at(seen), seen.normal)) +
                             smaller().swing * glm::distance(a_.turn, b_.turn);
        return wait * slide > trusted_slide * size_ ? wait : none;
    }

    /// Takes in the contacts of this time. Returns how soon a doubtful one must be looked at again.
    double meet(std::span<const Contact> contacts) {
        double wait = std::numeric_limits<double>::infinity();
        std::optional<Sighting> impact;
        for (const Contact& contact : contacts) {
            if (follow_hollow(contact)) continue;
            const Sighting seen = sighted(contact);
            if (swings_past(seen)) continue;
            const double until = doubt(seen);
            wait = std::min(wait, until);
            const double worst = impact ? excess(*impact) : graze * size_;
            if (std::isinf(until) && excess(seen) - std::min(seen.distance, 0.0) * time_ > worst)
                impact = seen;
        }
        if (time_ > 0 && !impact) return wait;

        const std::size_t first = out_.points.size();
        for (const Contact& contact : contacts) {
            const Sighting seen = sighted(contact);
            if (seen.distance > margin_ + travel_) continue;
            SolverPoint& point = out_.points.emplace_back(point_of(seen));
            // It may yet be a miss. So it lets this path by, and stops only what other contacts add.
            if (!impact && std::isfinite(doubt(seen))) point.distance = point.approach + point.push + margin_;
            // The contact that a wheel rests on swings past too, so this one leaves no room to fall.
            if (swings_past(seen)) point.distance = swing_slack * closing(seen);
        }
        if (!impact) return wait;
        if (!has_met_) meet_first(*impact, first);
        deflect();
        return std::numeric_limits<double>::infinity();
    }

    /// States a contact of this time as a limit on the velocities at time 0.
    [[nodiscard]] SolverPoint point_of(const Sighting& seen) const {
        const double push = -glm::dot(seen.flow, seen.normal);
        const double distance = seen.distance + time_ * closing(seen);
        return {.on = {seen.point_a - time_ * a_.shift, seen.point_b - time_ * b_.shift},
                .normal = seen.normal,
                .distance = time_ == 0 ? distance : std::max(distance, 0.0),
                .approach = closing(seen) - push + glm::dot(deflection_, seen.normal),
                .push = push,
                .slide = seen.flow + push * seen.normal,
                .slip = move_at(seen) + closing(seen) * seen.normal,
                .id = time_ == 0 ? seen.id : 0,
                .places = {seen.location_a, seen.location_b}};
    }

    /// How much more the path may close the point. Negative if it closes it too far.
    [[nodiscard]] double room_at(const SolverPoint& point) const {
        return std::max(point.distance, 0.0) - point.push - point.approach +
               glm::dot(deflection_, point.normal);
    }

    /// Solves the points so far as the solver will, but for a body that does not spin or rub.
    void deflect() {
        bool has_changed = true;
        for (int round = 0; has_changed && round < solver_rounds; ++round) {
            has_changed = false;
            for (const SolverPoint& point : out_.points) {
                const double room = room_at(point);
                if (room >= 0) continue;
                deflection_ -= room * point.normal;
                b_.shift -= room * point.normal;
                has_changed |= -room > graze * size_;
            }
        }
    }

    void meet_first(const Sighting& impact, std::size_t first_point) {
        has_met_ = true;
        const bool holds_a =
            a_.is_dynamic != b_.is_dynamic ? a_.is_dynamic : glm::length(a_.shift) >= glm::length(b_.shift);
        Sighting center = impact;
        center.point_a = center.point_b = (holds_a ? a_ : b_).center_at(time_);
        center.distance = std::max(impact.distance, 0.0) + overrun * size_;
        center.location_a = center.location_b = {};
        center.id = 0;
        if (excess(center) > 0) out_.backstop = point_of(center);

        const double along = glm::length(glm::cross(move_at(center), impact.normal));
        if (along > closing(center) && along > stride * size_) glancing_ = {first_point, out_.points.size()};
    }

    /// A body that slides in a hollow sinks into it along any straight path. Cutting the path short at the
    /// surface would cost it speed in every step. So the contact that it starts with pushes it off, by
    /// just enough, and never faster than it came, which cannot add energy. Returns whether that was enough.
    bool follow_hollow(const Contact& contact) {
        if (time_ == 0) return false;
        const Sighting seen = sighted(contact);
        if (seen.distance >= 0) return false;
        const std::size_t side = &smaller() == &a_ ? 0 : 1;
        const Vec3 lever = (side == 0 ? seen.point_a : seen.point_b) - smaller().center_at(time_);
        for (SolverPoint& start : out_.points) {
            const double alike = glm::dot(start.normal, seen.normal);
            if (start.distance > trusted_slide * size_ || alike < same_side) continue;
            // On the smaller body, a contact that slides goes round no faster than its normal does.
            if (glm::distance(lever, start.on[side] - smaller().center) >
                size_ * glm::distance(start.normal, seen.normal))
                continue;
            const double wanted = std::max(room_at(start), 0.0) - seen.distance / (time_ * alike);
            const double allowed = std::max(start.distance, 0.0) + start.approach - start.push;
            if (allowed <= 0) continue;
            start.push += std::min(wanted, allowed);
            deflect();
            is_in_hollow_ = true;
            return wanted <= allowed;
        }
        return false;
    }

    /// Looks at where the path ends.
    void land() {
        const std::span<const Contact> contacts = look(0);
        meet(contacts);
        if (!glancing_ || (!contacts.empty() && contacts.front().distance <= graze * size_)) return;
        // The solver takes off only the speed that would cross a plane in this step, and leaves the rest to
        // the next. By then a body that glances off a bulge is gone, so it must have the whole blow now.
        for (std::size_t k = glancing_->first; k < glancing_->second; ++k) {
            SolverPoint& point = out_.points[k];
            if (point.approach > point.distance) point.distance = std::min(point.distance, 0.0);
        }
    }

    [[nodiscard]] const Mover& smaller() const { return a_.size <= b_.size ? a_ : b_; }

    const Mover& a_;
    /// Only the relative path matters, so B takes all of the deflection.
    Mover b_;
    const std::array<Deformation, 2>& deformations_;
    Tracker& tracker_;
    Prospect& out_;
    double size_;
    double margin_;
    /// The length of a stride, and how much of it may go without a look ahead.
    double stride_;
    double unseen_;

    double time_ = 0;
    double travel_ = 0;
    Vec3 deflection_{0};
    Vec3 deflection_at_look_{0};
    int refinements_ = 0;
    int restarts_ = 0;
    int sweeps_ = 0;
    bool has_met_ = false;
    bool is_in_hollow_ = false;
    /// The range of points that a first, glancing impact gave.
    std::optional<std::pair<std::size_t, std::size_t>> glancing_;
};

}  // namespace

void look_ahead(const Mover& a, const Mover& b, const std::array<Deformation, 2>& deformations, double margin,
                Tracker& tracker, Prospect& out) {
    March(a, b, deformations, margin, tracker, out).run();
}

}  // namespace sleve::hosts
