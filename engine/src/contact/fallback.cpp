#include "engine/src/contact/fallback.hpp"

#include "engine/src/solve/newton.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {
namespace {

/// Sums the normals along the curves where the surfaces cross. Round a closed curve, their parts across
/// the overlap cancel, which leaves the way in which it shrinks fastest.
class CrossingNormals {
public:
    explicit CrossingNormals(const BodyPair& pair) : pair_(pair), boxes_(pair.gap_query()) {
        boxes_.cutoff = pair.box_cutoff(0);
    }

    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) const { return box_gaps_(boxes_, a, b, out); }
    [[nodiscard]] float cutoff() const { return leaves_left_ > 0 ? boxes_.cutoff : -1; }
    void enter(bvh::Boxes /*a*/, bvh::Boxes /*b*/, int /*depth*/) const {}

    void leaves(std::uint32_t leaf_a, std::uint32_t leaf_b) {
        --leaves_left_;
        const Element a = pair_.a.element(leaf_a, *caps_);
        const Element b = pair_.b.element(leaf_b, *caps_);
        const Frame& b_to_a = pair_.b_to_a;
        const PairJet jet(kernels(), a, b, b_to_a, {a.rect.middle(), b.rect.middle()});
        const Vec3 out_a = outward(pair_.a, a, jet.a, b_to_a.translation);
        const Vec3 out_b = b_to_a.rotation * outward(pair_.b, b, jet.b, b_to_a.undo(Vec3(0)));
        sum += pair_.direction_in_world(out_a - out_b) * std::min(length_of(a, jet.a), length_of(b, jet.b));
    }

    Vec3 sum{0};

private:
    static double length_of(const Element& piece, const Jet& jet) {
        const double length = glm::length(jet.u * piece.rect.size().x + jet.v * piece.rect.size().y);
        return length > 0 ? length : infinity;
    }

    /// A sheet's outside is taken to be where the other body's middle is.
    static Vec3 outward(const Body& body, const Element& piece, const Jet& jet, const Vec3& other) {
        const Face& face = body.face(*piece.patch);
        const Vec3 normal = unit_or(glm::cross(jet.u, face.region >= 0 ? Vec3(0, 0, 1) : jet.v), Vec3(0));
        return normal *
               (face.outward != 0 ? face.outward : std::copysign(1.0, glm::dot(normal, other - jet.p)));
    }

    const BodyPair& pair_;
    bvh::GapQuery boxes_;
    bvh::BoxGaps box_gaps_ = bvh::box_gaps();
    CapLease caps_;
    int leaves_left_ = 20'000;
};

constexpr std::int64_t budget = 2000;

Pose shifted(const Pose& pose, const Vec3& shift) { return {pose.translation + shift, pose.rotation}; }

Distance distance_after(const PosedPair& shapes, const Vec3& shift, double tolerance) {
    const Distance found = distance(shapes.a, shapes.pose_a, shapes.b, shifted(shapes.pose_b, shift),
                                    {.tolerance = tolerance, .budget = budget});
    shapes.work.nodes += found.work.nodes;
    shapes.work.pieces += found.work.pieces;
    return found;
}

Contact contact_at(const Distance& found, const Vec3& normal, double distance) {
    return {found.point_a,   found.point_a + distance * normal, normal, distance, 0, found.location_a,
            found.location_b};
}

}  // namespace

std::optional<Contact> missed_contact(const PosedPair& shapes, const ContactOptions& options,
                                      Status& status) {
    const Collision collision =
        collide(shapes.a, shapes.pose_a, shapes.b, shapes.pose_b,
                {.tolerance = shapes.tolerance, .clearance = options.margin, .budget = options.budget});
    shapes.work.nodes += collision.work.nodes;
    shapes.work.pieces += collision.work.pieces;
    if (status == Status::converged) status = collision.status;
    if (collision.verdict != Verdict::touching) return std::nullopt;
    const Distance found = distance_after(shapes, Vec3(0), shapes.tolerance);
    return found.lower > 0 ? contact_at(found, found.normal, found.upper) : way_out(shapes);
}

std::optional<Contact> settled(const PosedPair& shapes, const Contact& rough) {
    Contact contact = rough;
    bool is_measured = false;
    const double least_room = 2 * shapes.tolerance + std::abs(rough.distance) / 32;
    double room = least_room;
    for (int round = 0; round < 8 && room < 32 * least_room; ++round) {
        const Vec3 shift = std::max(0.0, room - contact.distance) * contact.normal;
        const Distance found = distance_after(shapes, shift, shapes.tolerance / 8);
        if (found.lower <= 0) {
            room *= 4;
            continue;
        }
        const double agreement = glm::dot(found.normal, contact.normal);
        if (agreement < 0.7) break;
        contact = contact_at(found, found.normal, found.upper - glm::dot(shift, found.normal));
        is_measured = true;
        if (agreement > 1 - 1e-5 || shift == Vec3(0)) break;
    }
    return is_measured ? std::optional(contact) : std::nullopt;
}

Contact way_out(const PosedPair& shapes) {
    const Shape& a = shapes.a;
    const Shape& b = shapes.b;
    const Pose& pose_a = shapes.pose_a;
    const Pose& pose_b = shapes.pose_b;
    const double tolerance = shapes.tolerance;
    const Placed placed_a(a, pose_a);
    const Placed placed_b(b, pose_b);
    Vec3 normals{0};
    Vec3 between{0};
    double longest = tolerance;
    double shortest = infinity;
    for_each_body_pair(placed_a, placed_b, true, [&](const BodyPair& pair) {
        CrossingNormals crossing(pair);
        bvh::traverse(pair.a.nodes, pair.b.nodes, crossing);
        if (is_finite(crossing.sum)) normals += crossing.sum;
        between = pair.direction_in_world(pair.b_to_a.translation);
        longest = std::max(longest, 2 * (pair.a.reach + pair.b.reach));
        shortest = std::min(shortest, std::min(pair.a.reach, pair.b.reach) / 32 + tolerance);
    });
    const double coarse = std::max(tolerance, shortest / 64);
    const auto is_free = [&](const Vec3& shift) {
        const Collision collision =
            collide(a, pose_a, b, shifted(pose_b, shift), {.tolerance = coarse / 4, .budget = budget});
        shapes.work.nodes += collision.work.nodes;
        shapes.work.pieces += collision.work.pieces;
        return collision.verdict == Verdict::separated;
    };
    // One shape inside the other leaves by the nearest wall.
    const Distance walls = distance_after(shapes, Vec3(0), coarse);
    const Vec3 fallback = unit_or(between, walls.normal);
    Vec3 best_way = fallback;
    double best = longest;
    for (const Vec3& way : {unit_or(normals, fallback), walls.lower > 0 ? -walls.normal : fallback,
                            -unit_or(normals, -fallback)}) {
        if (best < longest && way == best_way) continue;
        double blocked = 0;
        double free = std::min(shortest, best);
        while (free < best && !is_free(free * way)) blocked = std::exchange(free, std::min(2 * free, best));
        if (free >= best && !is_free(best * way)) continue;
        while (free - blocked > std::max(coarse, free / 256)) {
            const double middle = (blocked + free) / 2;
            (is_free(middle * way) ? free : blocked) = middle;
        }
        if (free < best) best_way = way;
        best = std::min(best, free);
    }
    const Distance parted = distance_after(shapes, best * best_way, coarse);
    const Contact rough = contact_at(parted, best_way, std::min(0.0, parted.lower - best));
    return settled(shapes, rough).value_or(rough);
}

}  // namespace sleve::detail
