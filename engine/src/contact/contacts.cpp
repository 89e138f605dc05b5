// `contacts`: each kind of partner becomes a pair of bodies for the one pipeline.
#include "enclosure/src/float_mode.hpp"
#include "engine/src/contact/ids.hpp"
#include "engine/src/contact/pipeline.hpp"
#include "engine/src/contact/triangle_body.hpp"

namespace sleve {
namespace detail {
namespace {

bool is_valid(const ContactOptions& options, double tolerance) {
    const double move = glm::length(options.motion.linear) + glm::length(options.motion.angular);
    return !std::isnan(tolerance) && options.margin >= 0 && std::isfinite(options.margin) &&
           move <= largest_translation && options.budget >= 0 && options.max_contacts > 0;
}

class ContactQuery {
public:
    /// If B is no shape, `model_b` is A's.
    ContactQuery(const Placed& a, const Frame& world_b, const ContactOptions& options, double tolerance,
                 const Model& model_b, std::vector<Contact>& out)
        : context_(options.budget),
          a_(a),
          world_b_(world_b),
          options_(options),
          tolerance_(tolerance),
          cache_(options.cache != nullptr ? &options.cache->state().for_shapes(a.model, model_b) : nullptr),
          out_(out) {}

    void add(const BodyPair& pair, const Placed* b, const ConvexBody* convex, std::uint64_t fingerprint) {
        ContactProblem problem(context_, pair, a_, b, convex, tolerance_);
        problem.set_margin(options_.margin, options_.motion, world_b_.translation);
        problem.fingerprint = fingerprint;
        scale_ = std::max(scale_, problem.scale);
        // A shape with half-spaces has several bodies, and only the first pair is remembered.
        ContactMemory* memory =
            cache_ != nullptr && std::exchange(is_first_, false) ? &cache_->for_contacts : nullptr;
        const bool is_proved = find_contacts(problem, memory, out_);
        if (!is_proved || problem.tolerance > tolerance_) status_ = Status::precision_limit;
    }

    [[nodiscard]] Context& context() { return context_; }

    Report finish() {
        const auto by_distance = [](const Contact& x, const Contact& y) { return x.distance < y.distance; };
        std::sort(out_.begin(), out_.end(), by_distance);
        reduce(out_, options_.max_contacts, scale_);
        std::sort(out_.begin(), out_.end(), by_distance);
        settle_ids(out_, a_.world, world_b_, scale_ / 4, cache_);
        return {context_.has_run_out() ? Status::budget_exhausted : status_, context_.work};
    }

private:
    Context context_;
    const Placed& a_;
    const Frame& world_b_;
    const ContactOptions& options_;
    double tolerance_;
    CacheState* cache_;
    std::vector<Contact>& out_;
    bool is_first_ = true;
    double scale_ = 0;
    Status status_ = Status::converged;
};

}  // namespace
}  // namespace detail

Report contacts(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                std::vector<Contact>& out, const ContactOptions& options) noexcept {
    const detail::IeeeMode ieee;
    out.clear();
    const detail::Placed placed_a(a, pose_a);
    const detail::Placed placed_b(b, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {Status::invalid_pose};
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), b.model());
    if (!detail::is_valid(options, tolerance)) return {Status::invalid_argument};

    detail::ContactQuery query(placed_a, placed_b.world, options, tolerance, b.model(), out);
    for_each_body_pair(placed_a, placed_b,
                       [&](const detail::BodyPair& pair) { query.add(pair, &placed_b, nullptr, 0); });
    return query.finish();
}

Report contacts(const Shape& a, const Pose& pose_a, const Convex& b, const Pose& pose_b,
                std::vector<Contact>& out, const ContactOptions& options) noexcept {
    const detail::IeeeMode ieee;
    out.clear();
    const detail::Placed placed_a(a, pose_a);
    const detail::Placed placed_b(a, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {Status::invalid_pose};
    const detail::ConvexBody convex(b);
    const double tolerance = convex.tolerance(options.tolerance, a.model());
    if (!convex.is_valid() || !detail::is_valid(options, tolerance)) return {Status::invalid_argument};

    detail::ContactQuery query(placed_a, placed_b.world, options, tolerance, a.model(), out);
    for_each_body_against(placed_a, convex.body(), placed_b.world, [&](const detail::BodyPair& pair) {
        query.add(pair, nullptr, &convex, convex.fingerprint());
    });
    return query.finish();
}

Report contacts(const Shape& a, const Pose& pose_a, std::span<const std::array<Vec3, 3>> b,
                const Pose& pose_b, std::vector<Contact>& out, const ContactOptions& options) noexcept {
    const detail::IeeeMode ieee;
    out.clear();
    const detail::Placed placed_a(a, pose_a);
    const detail::Placed placed_b(a, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {Status::invalid_pose};
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), a.model());
    if (!detail::is_valid(options, tolerance)) return {Status::invalid_argument};

    detail::ContactQuery query(placed_a, placed_b.world, options, tolerance, a.model(), out);
    if (b.empty()) return query.finish();
    auto& triangles = query.context().scratch<detail::TriangleBody>();
    if (!triangles.assign(b)) return {Status::invalid_argument};
    for_each_body_against(placed_a, triangles.body(), placed_b.world, [&](const detail::BodyPair& pair) {
        query.add(pair, nullptr, nullptr, triangles.fingerprint());
    });
    return query.finish();
}

}  // namespace sleve
