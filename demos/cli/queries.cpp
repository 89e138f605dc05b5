// The commands that answer a list of poses, motions, rays or points. A stays put.
#include <array>
#include <atomic>

#include "demos/cli/batch.hpp"
#include "demos/cli/files.hpp"

namespace sleve::cli {

void add_location(Record& record, const char* key, const Location& location) {
    if (location.part < 0) return;
    Record place;
    place.count("part", location.part).count("face", location.face);
    if (location.subface >= 0) place.count("subface", location.subface);
    record.record(key, place.number("u", location.u).number("v", location.v));
}

// Rows and flags are checked as they are read, so this is left with numbers too extreme to compute with.
void add_outcome(Record& record, const Arguments& arguments, Status status, const Work& work) {
    if (status == Status::invalid_pose || status == Status::invalid_argument) {
        throw Error(arguments.rows_file.value_or("the query") +
                    ": a number is too large or too small to work with");
    }
    record.status(status);
    if (!arguments.json) return;
    Record cost;
    cost.count("nodes", work.nodes).count("leaves", work.leaves).count("pieces", work.pieces);
    record.record("work", cost.count("newton_steps", work.newton_steps).count("depth", work.depth));
}

namespace {

/// The outcome of `--clearance` over all rows, on any thread.
class ClearanceCheck {
public:
    explicit ClearanceCheck(const Arguments& arguments) : asked_(arguments.clearance.has_value()) {}

    void add(Record& record, bool clear) {
        if (!asked_) return;
        record.truth("clear", clear);
        if (!clear) failed_ = true;
    }

    [[nodiscard]] Exit exit() const { return failed_ ? Exit::too_close : Exit::ran; }

private:
    bool asked_;
    std::atomic<bool> failed_ = false;
};

Record describe_contact(const Contact& contact) {
    Record record;
    record.number("distance", contact.distance).point("point_a", contact.point_a);
    record.point("point_b", contact.point_b).point("normal", contact.normal);
    add_location(record, "location_a", contact.location_a);
    add_location(record, "location_b", contact.location_b);
    return record;
}

}  // namespace

Exit run_distance(const Arguments& arguments) {
    const std::vector<Pose> poses = read_poses(arguments);
    const Shape a = load_input(arguments, 0);
    const Shape b = load_input(arguments, 1);
    const DistanceOptions options{
        .tolerance = arguments.tolerance, .bound = arguments.bound, .budget = arguments.budget};
    ClearanceCheck check(arguments);
    const auto query = [&](const Pose& pose) { return distance(a, {}, b, pose, options); };
    answer_each(arguments, poses, query, [&](const Distance& result, Record& record) {
        record.number("lower", result.lower).number("upper", result.upper);
        record.point("point_a", result.point_a)
            .point("point_b", result.point_b)
            .point("normal", result.normal);
        add_location(record, "location_a", result.location_a);
        add_location(record, "location_b", result.location_b);
        check.add(record, result.lower > arguments.clearance.value_or(0));
        add_outcome(record, arguments, result.status, result.work);
    });
    return check.exit();
}

Exit run_collide(const Arguments& arguments) {
    const std::vector<Pose> poses = read_poses(arguments);
    const Shape a = load_input(arguments, 0);
    const Shape b = load_input(arguments, 1);
    const CollideOptions options{.tolerance = arguments.tolerance,
                                 .clearance = arguments.clearance.value_or(0),
                                 .bound = arguments.bound,
                                 .budget = arguments.budget};
    ClearanceCheck check(arguments);
    const auto query = [&](const Pose& pose) { return collide(a, {}, b, pose, options); };
    answer_each(arguments, poses, query, [&](const Collision& result, Record& record) {
        constexpr std::array verdicts{"separated", "touching", "contained"};
        record.text("verdict", verdicts.at(static_cast<std::size_t>(result.verdict)));
        if (result.verdict == Verdict::touching) {
            record.point("point_a", result.point_a).point("point_b", result.point_b);
            add_location(record, "location_a", result.location_a);
            add_location(record, "location_b", result.location_b);
        }
        check.add(record, result.verdict == Verdict::separated);
        add_outcome(record, arguments, result.status, result.work);
    });
    return check.exit();
}

Exit run_contacts(const Arguments& arguments) {
    const std::vector<Pose> poses = read_poses(arguments);
    const Shape a = load_input(arguments, 0);
    const Shape b = load_input(arguments, 1);
    const ContactOptions options{.tolerance = arguments.tolerance,
                                 .margin = arguments.margin,
                                 .budget = arguments.budget,
                                 .max_contacts = arguments.max_contacts};
    thread_local std::vector<Contact> found;
    const auto query = [&](const Pose& pose) { return contacts(a, {}, b, pose, found, options); };
    answer_each(arguments, poses, query, [&](const Report& report, Record& record) {
        std::vector<Record> list;
        for (const Contact& contact : found) list.push_back(describe_contact(contact));
        add_outcome(record.records("contacts", list), arguments, report.status, report.work);
    });
    return Exit::ran;
}

Exit run_penetration(const Arguments& arguments) {
    const std::vector<Pose> poses = read_poses(arguments);
    const Shape a = load_input(arguments, 0);
    const Shape b = load_input(arguments, 1);
    const PenetrationOptions options{.tolerance = arguments.tolerance, .budget = arguments.budget};
    const auto query = [&](const Pose& pose) { return penetration(a, {}, b, pose, options); };
    answer_each(arguments, poses, query, [&](const Penetration& result, Record& record) {
        record.number("lower", result.lower).number("upper", result.upper).point("normal", result.normal);
        add_outcome(record, arguments, result.status, result.work);
    });
    return Exit::ran;
}

Exit run_sweep(const Arguments& arguments) {
    const std::vector<Motion> motions = read_motions(arguments);
    const Shape a = load_input(arguments, 0);
    const Shape b = load_input(arguments, 1);
    const SweepOptions options{.tolerance = arguments.tolerance, .budget = arguments.budget};
    const auto query = [&](const Motion& motion) { return sweep(a, {}, b, motion, options); };
    answer_each(arguments, motions, query, [&](const Sweep& result, Record& record) {
        constexpr std::array impacts{"miss", "hit", "overlapping", "gave_up"};
        record.truth("hit", result.impact != Impact::miss);
        record.text("impact", impacts.at(static_cast<std::size_t>(result.impact)));
        if (result.impact != Impact::miss) {
            record.number("time", result.time).point("point", result.point).point("normal", result.normal);
            add_location(record, "location_a", result.location_a);
            add_location(record, "location_b", result.location_b);
        }
        add_outcome(record, arguments, result.status, result.work);
    });
    return Exit::ran;
}

Exit run_raycast(const Arguments& arguments) {
    const std::vector<Ray> rays = read_rays(arguments);
    const Shape shape = load_input(arguments, 0);
    const RayOptions options{
        .tolerance = arguments.tolerance, .any_hit = arguments.any_hit, .budget = arguments.budget};
    const auto query = [&](const Ray& ray) { return raycast(shape, {}, ray, options); };
    answer_each(arguments, rays, query, [&](const RayHit& result, Record& record) {
        record.truth("hit", result.hit);
        if (result.hit) {
            record.number("distance", result.distance)
                .point("point", result.point)
                .point("normal", result.normal);
            add_location(record, "location", result.location);
        }
        add_outcome(record, arguments, result.status, result.work);
    });
    return Exit::ran;
}

Exit run_closest(const Arguments& arguments) {
    const std::vector<Vec3> points = read_points(arguments);
    const Shape shape = load_input(arguments, 0);
    const ClosestOptions options{.tolerance = arguments.tolerance, .budget = arguments.budget};
    const auto query = [&](const Vec3& point) { return closest(shape, {}, point, options); };
    answer_each(arguments, points, query, [&](const Closest& result, Record& record) {
        record.number("lower", result.lower).number("upper", result.upper);
        record.point("point", result.point).point("normal", result.normal);
        // A shape that is only partly closed still has an inside.
        if (shape.info().closed || result.inside) record.truth("inside", result.inside);
        add_location(record, "location", result.location);
        add_outcome(record, arguments, result.status, result.work);
    });
    return Exit::ran;
}

}  // namespace sleve::cli
