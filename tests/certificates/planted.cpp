// Plants known points on random shapes, and holds each query's certificate against them.
// SLEVE_PLANTED_QUERIES sets how many queries are checked, and SLEVE_PLANTED_SEED the first seed.
#include <catch2/catch.hpp>
#include <cstdlib>
#include <map>
#include <sleve/intersect.hpp>

#include "tests/certificates/subjects.hpp"

namespace sleve::test {
namespace {

/// A length. It covers the test's own rounding on shapes about a unit across.
constexpr double rounding = 1e-14;

Vec3 carry(const Pose& pose, const Vec3& point) { return pose.translation + pose.rotation * point; }

double gap_between(const Planted& a, const Planted& b, const Pose& pose_b = {}) {
    return glm::distance(a.center, carry(pose_b, b.center)) - a.radius - b.radius;
}

struct Tally {
    std::map<std::string, std::int64_t> queries;
    std::int64_t total = 0;
    std::int64_t converged = 0;
    std::vector<std::string> faults;
};

/// Two shapes from one seed, and the queries on them.
class Trial {
public:
    Trial(std::uint64_t seed, Tally& tally) : seed_(seed), tally_(tally) {}

    void run() {
        // OpenSubdiv keeps some weights in single precision.
        at_most("a cage's distance from OpenSubdiv's", std::max(a_.stray, b_.stray), 1e-6);
        for (int k = 0; k < 6; ++k) check_distance_and_collide();
        for (int k = 0; k < 60; ++k) check_closest(k % 2 == 0 ? a_ : b_);
        for (int k = 0; k < 400; ++k) check_ray(k % 2 == 0 ? a_ : b_);
        for (int k = 0; k < 4; ++k) check_sweep(k == 0);
        check_intersect();
    }

private:
    void at_most(const char* what, double value, double limit) {
        if (value <= limit) return;
        std::ostringstream text;
        text.precision(17);
        text << "seed " << seed_ << ": " << what << ": " << value << " > " << limit;
        tally_.faults.push_back(text.str());
    }
    void holds(const char* what, bool claim) { at_most(what, claim ? 0 : 1, 0); }

    /// Returns whether it converged.
    bool count(const char* query, Status status) {
        ++tally_.queries[query];
        ++tally_.total;
        tally_.converged += status == Status::converged ? 1 : 0;
        holds("the input is taken as valid", status < Status::invalid_pose);
        return status == Status::converged;
    }

    void choose_limits() {
        tolerance_ = decades(dice_, -11, -4);
        budget_ = one_in(dice_, 5) ? dice_.whole(0, 30) : 1000;
    }

    /// Lowers `gap(place_a, place_b)` by random steps from a result's own places.
    template <class Gap>
    double descend(std::array<Location, 2> places, Gap gap) {
        double least = gap(places);
        for (double step = 0.1; step > 1e-7 && std::isfinite(least); step *= 0.7) {
            std::array<Location, 2> next = places;
            Location& moved = next[one_in(dice_, 2) ? 0 : 1];
            moved.u = std::clamp(moved.u + dice_.between(-step, step), 0.0, 1.0);
            moved.v = std::clamp(moved.v + dice_.between(-step, step), 0.0, 1.0);
            if (const double nearer = gap(next); nearer < least) {
                least = nearer;
                places = next;
            }
        }
        return least;
    }

    /// Puts the planted points that reach farthest towards each other a small gap apart.
    Pose facing_pose() {
        const Vec3 way = dice_.direction();
        const Quat turn = dice_.rotation();
        const auto farthest = [](const Subject& subject, const Vec3& along) {
            const Planted point = std::ranges::max(subject.points, {}, [&](const Planted& one) {
                return glm::dot(one.center, along) + one.radius;
            });
            return point.center + point.radius * along;
        };
        return {farthest(a_, way) + decades(dice_, -7, 0) * way -
                    turn * farthest(b_, -(glm::conjugate(turn) * way)),
                turn};
    }

    void check_distance_and_collide() {
        choose_limits();
        const Pose pose = one_in(dice_, 3) ? dice_.pose(1) : facing_pose();
        const auto bound = one_in(dice_, 3) ? static_cast<Bound>(dice_.whole(1, 5)) : Bound::automatic;
        const Distance found = distance(a_.shape, {}, b_.shape, pose, {tolerance_, bound, budget_});
        if (count("distance", found.status))
            at_most("a bracket's width", found.upper - found.lower, tolerance_);
        const auto gap_at = [&](const std::array<Location, 2>& places) {
            const std::optional<Planted> on_a = a_.at(places[0]);
            const std::optional<Planted> on_b = b_.at(places[1]);
            return on_a && on_b ? gap_between(*on_a, *on_b, pose) : HUGE_VAL;
        };
        if (const double gap = gap_at({found.location_a, found.location_b}); std::isfinite(gap))
            at_most("distance's places are farther than its upper", gap, found.upper + rounding);
        double least = descend({found.location_a, found.location_b}, gap_at);
        for (const Planted& on_a : a_.points) {
            for (const Planted& on_b : b_.points) least = std::min(least, gap_between(on_a, on_b, pose));
        }
        least = std::max(least, 0.0) + rounding;
        at_most("distance's lower", found.lower, least);

        const double clearance = one_in(dice_, 2) ? least : least * dice_.between(0, 1);
        const Collision verdict =
            collide(a_.shape, {}, b_.shape, pose, {tolerance_, clearance, bound, budget_});
        const bool is_converged = count("collide", verdict.status);
        if (verdict.verdict != Verdict::touching) {
            holds("collide parts planted points", clearance < least);
        } else if (is_converged) {
            at_most("collide touches across a proved gap", found.lower, clearance + tolerance_);
        }
    }

    void check_closest(const Subject& subject) {
        choose_limits();
        const bool is_interior = !subject.interior.empty() && one_in(dice_, 4);
        const Vec3 point =
            is_interior ? dice_.pick(subject.interior)
                        : dice_.pick(subject.points).center + decades(dice_, -8, 0) * dice_.direction();
        const Pose pose = dice_.pose(1);
        const Closest found = closest(subject.shape, pose, carry(pose, point), {tolerance_, budget_});
        const bool is_converged = count("closest", found.status);
        double least = descend({found.location, found.location}, [&](const std::array<Location, 2>& places) {
            const std::optional<Planted> there = subject.at(places[0]);
            return there ? gap_between(*there, {point}) : HUGE_VAL;
        });
        for (const Planted& planted : subject.points) least = std::min(least, gap_between(planted, {point}));
        // Inside a radius, the surface is no nearer than that of any one ball.
        at_most("closest's depth", -least, found.upper + rounding);
        if (!(found.inside && subject.has_radius))
            at_most("closest's lower", found.lower, std::max(0.0, least) + rounding);
        if (!is_converged) return;
        at_most("a bracket's width", found.upper - found.lower, tolerance_);
        if (found.lower > tolerance_ && (is_interior || least < 0)) holds("a point is inside", found.inside);
        at_most("closest's point", std::abs(glm::distance(found.point, carry(pose, point)) - found.upper),
                2 * tolerance_ + rounding);
        if (const std::optional<Planted> there = subject.at(found.location))
            at_most("closest's place", std::abs(gap_between({found.point}, *there, pose)),
                    tolerance_ + rounding);
    }

    void check_ray(const Subject& subject) {
        choose_limits();
        const Planted& target = dice_.pick(subject.points);
        // A chord to another planted point grazes a gentle surface, and lies in a flat one.
        Vec3 way = dice_.pick(subject.points).center - target.center;
        way = glm::length(way) > 1e-9 && one_in(dice_, 4) ? glm::normalize(way) : dice_.direction();
        const Vec3 aim =
            target.center + (1 - 1e-9) * target.radius * glm::normalize(glm::cross(way, dice_.direction()));
        const double far = decades(dice_, -3, 3);
        const bool any_hit = one_in(dice_, 8);
        const RayHit found = raycast(subject.shape, {}, {aim - far * way, way},
                                     {.tolerance = tolerance_, .any_hit = any_hit, .budget = budget_});
        const bool is_converged = count("raycast", found.status);
        holds("a ray passes through a planted point", found.hit);
        if (!found.hit) return;
        if (found.status == Status::budget_exhausted || (is_converged && !any_hit))
            at_most("a ray is late", found.distance, far * (1 + rounding) + tolerance_ + rounding);
        if (const std::optional<Planted> there = subject.at(found.location); there && is_converged)
            at_most("a ray's hit is off the shape", gap_between(*there, {found.point}),
                    tolerance_ + far * rounding);
    }

    /// A shape on its way, that is the subject at a given time.
    struct Flight {
        Shape start, end;
        Pose from, to;
        Quat first_turn;
        Vec3 spin;

        [[nodiscard]] Pose at(double time) const {
            const double rate = glm::length(spin);
            return {glm::mix(from.translation, to.translation, time),
                    rate > 0 ? glm::angleAxis(rate * time, spin / rate) * first_turn : first_turn};
        }
    };

    Flight flight_of(const Subject& subject, double time, double far, bool deforms) {
        Flight flight{
            subject.shape,      subject.shape,
            {dice_.point(far)}, {dice_.point(far)},
            dice_.rotation(),   one_in(dice_, 3) ? Vec3(0) : dice_.between(0, 3.1) * dice_.direction()};
        flight.from = flight.at(0);
        flight.to.rotation = flight.at(1).rotation;
        if (!deforms) return flight;
        std::vector<Vec3> first = subject.shape.control_points();
        std::vector<Vec3> last = first;
        for (std::size_t k = 0; k < first.size(); ++k) {
            const Vec3 drift = dice_.point(0.3);
            first[k] -= time * drift;
            last[k] += (1 - time) * drift;
        }
        flight.start = subject.shape.refit(first);
        flight.end = flight.start.refit(last);
        return flight;
    }

    void check_sweep(bool deforms) {
        choose_limits();
        const double time = parameter(dice_);
        const double far = decades(dice_, 0, 3);
        const Flight a = flight_of(a_, time, far, deforms);
        Flight b = flight_of(b_, time, far, deforms && one_in(dice_, 2));
        const Vec3 shift =
            carry(a.at(time), dice_.pick(a_.points).center) - carry(b.at(time), dice_.pick(b_.points).center);
        b.from.translation += shift;
        b.to.translation += shift;
        const Sweep found =
            sweep(a.start, {a.from, a.to, &a.end}, b.start, {b.from, b.to, &b.end}, {tolerance_, budget_});
        const bool is_converged = count("sweep", found.status);
        holds("a sweep passes through a planted point", found.impact != Impact::miss);
        at_most("a sweep is late", found.time, time + 1e-13);
        if (!is_converged || (deforms && found.impact == Impact::hit)) return;
        const double near = tolerance_ + far * rounding;
        holds("a sweep stops across a gap", collide(a.start, a.at(found.time), b.start, b.at(found.time),
                                                    {.clearance = near, .budget = 1000})
                                                    .verdict != Verdict::separated);
    }

    void check_intersect() {
        if (a_.has_radius || b_.has_radius) return;
        tolerance_ = decades(dice_, -5, -3);
        budget_ = dice_.whole(0, 1500);
        const Quat turn = dice_.rotation();
        const Pose pose{dice_.pick(a_.points).center - turn * dice_.pick(b_.points).center, turn};
        Intersection found;
        const Report report = intersect(a_.shape, {}, b_.shape, pose, found, {tolerance_, budget_});
        if (count("intersect", report.status)) holds("intersect misses a planted point", !found.empty());
        if (report.status == Status::precision_limit) return;
        std::vector<Vec3> points;
        for (const Hit& hit : found.hits) points.push_back(hit.point);
        for (const std::vector<Vec3>& line : found.polylines) points.push_back(dice_.pick(line));
        const ClosestOptions options{tolerance_ / 16, 1000};
        for (const Vec3& point : points) {
            at_most("an intersection is off a shape",
                    std::max(closest(a_.shape, {}, point, options).lower,
                             closest(b_.shape, pose, point, options).lower),
                    tolerance_);
        }
    }

    std::uint64_t seed_;
    Tally& tally_;
    Dice dice_{seed_};
    Subject a_ = random_subject(dice_);
    Subject b_ = random_subject(dice_);
    double tolerance_ = 0;
    std::int64_t budget_ = 0;
};

std::int64_t setting(const char* name, std::int64_t usual) {
    const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is one thread
    return text != nullptr ? std::stoll(text) : usual;
}

TEST_CASE("Every certificate holds against planted points", "[planted]") {
    const std::int64_t wanted = setting("SLEVE_PLANTED_QUERIES", 20'000);
    Tally tally;
    for (auto seed = static_cast<std::uint64_t>(setting("SLEVE_PLANTED_SEED", 1)); tally.total < wanted;
         ++seed) {
        Trial(seed, tally).run();
        for (const std::string& fault : std::exchange(tally.faults, {})) FAIL_CHECK(fault);
    }
    // A query that gave up every time would pass the rest.
    CHECK(tally.converged > tally.total * 2 / 3);
    if (wanted <= 20'000) return;
    for (const auto& [query, count] : tally.queries) WARN(query << ": " << count);
    WARN(tally.total << " queries, of which " << tally.converged << " converged");
}

}  // namespace
}  // namespace sleve::test
