#include "engine/hosts/common/src/tracker.hpp"

#include "engine/hosts/common/src/counters.hpp"

namespace sleve::hosts {
namespace {

// Shares of the pair's size.

/// A twentieth of the overlap that may be left at rest.
constexpr double contact_tolerance = 5e-5;
/// A pair that is apart looks this much farther than it needs to, so that it can skip the next steps.
constexpr double lookout = 0.005;
/// After a query that ran out of budget, an old contact is taken for one that it found if this near to it.
constexpr double same_place = 0.05;

/// A pair's budget doubles each time that it runs out, up to this many times the first.
constexpr int most_boost = 8;

Pose relative(const Pose& a, const Pose& b) {
    return {to_local(a, b.translation), glm::conjugate(a.rotation) * b.rotation};
}

/// The points ride on their colliders, and the distance follows.
Contact carried(Contact contact, const Pose& pose_a, const Pose& pose_b) {
    contact.point_a = to_world(pose_a, contact.point_a);
    contact.point_b = to_world(pose_b, contact.point_b);
    contact.normal = pose_a.rotation * contact.normal;
    contact.distance = glm::dot(contact.point_b - contact.point_a, contact.normal);
    return contact;
}

}  // namespace

double drift_between(const Collider& a, const Collider& b, const Pose& from, const Pose& to) {
    const Collider& small = a.size < b.size ? a : b;
    const Quat turn = to.rotation * glm::conjugate(from.rotation);
    return glm::length(Vec3(turn.x, turn.y, turn.z)) * small.size +
           (&small == &a ? glm::distance(to_local(from, a.middle), to_local(to, a.middle))
                         : glm::distance(to_world(from, b.middle), to_world(to, b.middle)));
}

bool Tracker::knows(const Collider& a, const Collider& b) const {
    return last_ && &last_->a.model() == &a.shape->model() &&
           (b.shape == nullptr ? !last_->b : last_->b && &last_->b->model() == &b.shape->model());
}

std::span<const Contact> Tracker::contacts(const Collider& a, const Pose& pose_a, const Collider& b,
                                           const Pose& pose_b, const Need& need) {
    const double size = size_of(a, b);
    const double margin = need.margin + a.skin + b.skin;
    Need asked = need;
    // A pair that moves on too fast to use the answer again need not look farther for that.
    asked.margin = margin + (need.travel < unnoticed_drift * size ? unnoticed_drift * size : 0);
    found_.clear();
    bool is_fresh = false;
    if (knows(a, b)) {
        const double drift = drift_between(a, b, last_->pose, relative(pose_a, pose_b));
        const double clearance =
            std::min(last_->margin, remembered_.empty() ? last_->margin : remembered_.front().distance);
        if (clearance - drift - need.travel > margin) return {};
        is_fresh = drift <= unnoticed_drift * size && margin + drift + need.travel <= last_->margin;
        if (clearance > margin) asked.margin += lookout * size;
    } else {
        last_.reset();
    }

    if (is_fresh) {
        for (const Contact& contact : remembered_) found_.push_back(carried(contact, pose_a, pose_b));
    } else {
        query(a, pose_a, b, pose_b, asked);
    }
    for (Contact& contact : found_) {
        contact.point_a += a.skin * contact.normal;
        contact.point_b -= b.skin * contact.normal;
        contact.distance -= a.skin + b.skin;
    }
    return found_;
}

void Tracker::query(const Collider& a, const Pose& pose_a, const Collider& b, const Pose& pose_b,
                    const Need& need) {
    const double size = size_of(a, b);
    const ContactOptions options{.tolerance = contact_tolerance * size,
                                 .margin = need.margin,
                                 .budget = boost_ * budget,
                                 .cache = &cache_,
                                 .motion = need.motion,
                                 .max_contacts = most_contacts};
    const auto ask = [&](const auto& geometry) {
        return sleve::contacts(*a.shape, pose_a, geometry, pose_b, found_, options);
    };
    const Report report = b.shape != nullptr    ? ask(*b.shape)
                          : b.convex != nullptr ? ask(*b.convex)
                                                : ask(b.triangles);
    ++counts_.queries;
    counts_.pieces += report.work.pieces;
    const bool ran_out = report.status == Status::budget_exhausted;
    // A pair that fits closely, as a peg in its bore, needs more in every step, and would lose its hold.
    if (ran_out) boost_ = std::min(2 * boost_, most_boost);
    if (4 * report.work.pieces < options.budget) boost_ = std::max(boost_ / 2, 1);
    if (ran_out) {
        counts_.out_of_budget = 1;
        if (last_) add_remembered(pose_a, pose_b, same_place * size);
    }

    if (!last_) last_ = Query{*a.shape, b.shape != nullptr ? std::optional(*b.shape) : std::nullopt, {}, 0};
    last_->pose = relative(pose_a, pose_b);
    const bool is_whole = report.status == Status::converged || report.status == Status::precision_limit;
    last_->margin = is_whole ? options.margin : -1;
    remembered_ = found_;
    for (Contact& contact : remembered_) {
        contact.point_a = to_local(pose_a, contact.point_a);
        contact.point_b = to_local(pose_b, contact.point_b);
        contact.normal = glm::conjugate(pose_a.rotation) * contact.normal;
    }
}

/// A query that ran out may have missed a contact that bears weight, so the old ones stand in, for as long as
/// their two points stay together.
void Tracker::add_remembered(const Pose& pose_a, const Pose& pose_b, double spacing) {
    for (const Contact& local : remembered_) {
        const Contact old = carried(local, pose_a, pose_b);
        const auto replaces = [&](const Contact& contact) {
            return glm::distance(contact.point_a, old.point_a) < spacing;
        };
        if (glm::distance(old.point_a, old.point_b) < spacing && std::ranges::none_of(found_, replaces))
            found_.push_back(old);
    }
    std::ranges::sort(found_, {}, &Contact::distance);
}

double Tracker::first_touch(const Collider& a, const Motion& motion_a, const Collider& b,
                            const Motion& motion_b, double tolerance) {
    if (a.skin + b.skin > 0 || !b.triangles.empty()) return 0;
    const SweepOptions options{.tolerance = tolerance, .budget = budget};
    const Sweep hit = b.shape != nullptr ? sweep(*a.shape, motion_a, *b.shape, motion_b, options)
                                         : sweep(*a.shape, motion_a, *b.convex, motion_b, options);
    ++counts_.queries;
    counts_.pieces += hit.work.pieces;
    if (hit.status == Status::budget_exhausted) counts_.out_of_budget = 1;
    return hit.time;
}

void Tracker::count_step() {
    counts_.pairs = 1;
    add_to_totals(counts_);
    counts_ = {};
}

}  // namespace sleve::hosts
