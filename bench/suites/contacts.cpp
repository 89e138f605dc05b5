// What a physics engine does each step: contacts, cold and warm, and refits.
#include <algorithm>
#include <glm/trigonometric.hpp>

#include "bench/harness/contenders.hpp"
#include "bench/suites/suites.hpp"
#include "demos/common/dice.hpp"

namespace sleve::bench {
namespace {

/// Of size: what a simulation needs.
constexpr double contact_tolerance = 1e-4;
constexpr std::size_t frames = 8;

/// The margin is that of GImpact's two meshes together.
ContactOptions contact_options(const Case& pair, Cache* cache) {
    return {
        .tolerance = contact_tolerance * pair.size, .margin = 2 * gimpact_margin * pair.size, .cache = cache};
}

/// Every pose crosses, so an answer with no contact is wrong.
Figures score_contacts(const Case& pair) {
    std::vector<Contact> found;
    const ContactOptions options = contact_options(pair, nullptr);
    auto [answers, figures] = time_answers(crossing(*pair.samples), [&](const Sample& sample) {
        const Report report = contacts(pair.a, {}, pair.b, sample.pose, found, options);
        return std::pair(report, found.empty());
    });
    std::vector<Report> reports;
    for (const auto& [report, missed] : answers) {
        reports.push_back(report);
        figures["wrong"] += missed;
    }
    return figures | work_figures(reports);
}

/// From each sample, B rocks about the closest point by 1e-3 radians a frame and slides by 1e-5 of size.
std::vector<Pose> rocking(const Case& pair, const Samples& samples) {
    demo::Dice dice(4);
    std::vector<Pose> poses;
    for (const Sample& sample : samples) {
        const Quat turn = glm::angleAxis(1e-3, dice.direction());
        const Vec3 slide = 1e-5 * pair.size * dice.direction();
        Pose pose = sample.pose;
        for (std::size_t frame = 0; frame < frames; ++frame) {
            poses.push_back(pose);
            pose = {sample.point + turn * (pose.translation - sample.point) + slide, turn * pose.rotation};
        }
    }
    return poses;
}

/// The first frame of each motion only fills the cache, and is left out, cold or warm.
Figures time_frames(const std::vector<Pose>& poses, bool warm,
                    const std::function<void(const Pose&, Cache*)>& query) {
    std::vector<Cache> caches(poses.size() / frames);
    const std::vector<double> times = time_each(
        poses.size(), [&](std::size_t i) { query(poses[i], warm ? &caches[i / frames] : nullptr); });
    std::vector<double> later;
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (i % frames != 0) later.push_back(times[i]);
    }
    return summarise(later);
}

Figures time_moving_distance(const Case& pair, bool warm) {
    return time_frames(rocking(pair, *pair.samples), warm, [&](const Pose& pose, Cache* cache) {
        distance(pair.a, {}, pair.b, pose, {.tolerance = contact_tolerance * pair.size, .cache = cache});
    });
}

Figures time_moving_contacts(const Case& pair, bool warm) {
    std::vector<Contact> found;
    return time_frames(rocking(pair, crossing(*pair.samples)), warm, [&](const Pose& pose, Cache* cache) {
        contacts(pair.a, {}, pair.b, pose, found, contact_options(pair, cache));
    });
}

// Shares of size.
constexpr double resting_tolerance = 1e-5;
constexpr double resting_margin = 1e-2;

enum class Query { distance, contacts };

Status ask(Query query, const Case& pair, const Pose& pose, Cache* cache,
           std::int64_t budget = default_budget) {
    static std::vector<Contact> found;
    const double tolerance = resting_tolerance * pair.size;
    if (query == Query::distance)
        return distance(pair.a, {}, pair.b, pose, {.tolerance = tolerance, .cache = cache}).status;
    return contacts(pair.a, {}, pair.b, pose, found,
                    {.tolerance = tolerance,
                     .margin = resting_margin * pair.size,
                     .budget = budget,
                     .cache = cache})
        .status;
}

Figures time_cold(Query query, const Case& pair, const std::vector<Pose>& poses,
                  std::int64_t budget = default_budget) {
    auto [answers, figures] =
        time_answers(poses, [&](const Pose& pose) { return ask(query, pair, pose, nullptr, budget); });
    figures["unfinished"] = static_cast<double>(answers.size()) -
                            static_cast<double>(std::ranges::count(answers, Status::converged));
    return figures;
}

/// Each pose with B moved into A by a share of size, along the normal of their first contact.
std::vector<Pose> pushed_in(const Case& pair, double share) {
    std::vector<Pose> poses;
    std::vector<Contact> found;
    for (const Sample& sample : *pair.samples) {
        Pose& pose = poses.emplace_back(sample.pose);
        if (share > 0) contacts(pair.a, {}, pair.b, pose, found, {.margin = resting_margin * pair.size});
        if (!found.empty()) pose.translation -= share * pair.size * found[0].normal;
    }
    return poses;
}

/// A gentle wave, so that points which coincide still do, and a planar shape stays in its plane.
Figures time_refit(const Shape& shape) {
    const double size = shape.info().size;
    std::vector<Vec3> points = shape.control_points();
    for (Vec3& point : points) point += 1e-3 * size * glm::sin(20 / size * Vec3(point.y, point.x, point.z));
    return {{"median", 1e3 * least_ms([&] { const Shape moved = shape.refit(points); })},
            {"build_ms", build_cost({shape}).at("build_ms")}};
}

}  // namespace

void add_contacts(const Case& pair) {
    const std::string prefix = "contacts/" + pair.name + "/";
    add(prefix + "sleve", [=] { return score_contacts(pair); });
    if (!can_mesh(pair)) return;
    add(prefix + "gimpact-1e-3",
        [=] { return score_collide(crossing(*pair.samples), gimpact_contender(pair)->peer); });
}

void add_resting(const Case& pair) {
    const std::string prefix = "resting/" + pair.name + "/";
    for (const Query query : {Query::distance, Query::contacts}) {
        const std::string name = prefix + (query == Query::distance ? "distance" : "contacts");
        add(name + "/cold", [=] { return time_cold(query, pair, pushed_in(pair, 0)); });
        add(name + "/warm", [=] {
            return time_frames(rocking(pair, *pair.samples), true,
                               [&](const Pose& pose, Cache* cache) { ask(query, pair, pose, cache); });
        });
    }
    add(prefix + "contacts/deep", [=] { return time_cold(Query::contacts, pair, pushed_in(pair, 0.1)); });
    add(prefix + "contacts/real-time",
        [=] { return time_cold(Query::contacts, pair, pushed_in(pair, 0.1), real_time_budget); });
}

void add_coherence(const Case& pair) {
    for (const bool warm : {false, true}) {
        const std::string start = warm ? "warm" : "cold";
        add("warm/" + pair.name + "/distance/" + start, [=] { return time_moving_distance(pair, warm); });
        add("warm/" + pair.name + "/contacts/" + start, [=] { return time_moving_contacts(pair, warm); });
    }
    add("refit/" + pair.name, [=] { return time_refit(pair.a); });
}

}  // namespace sleve::bench
