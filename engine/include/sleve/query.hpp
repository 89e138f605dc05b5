// The queries. Points and normals are in the world frame, and normals have unit length.
// A query does not throw or lock, and once its thread is warm it allocates only to grow its output.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <sleve/shape.hpp>
#include <vector>

namespace sleve {

enum class Status {
    converged,         ///< The answer holds to the tolerance.
    budget_exhausted,  ///< The budget ran out. The bracket is wider than asked, and true.
    precision_limit,   ///< The tolerance is below what doubles can prove here. The bracket is true.
    invalid_pose,      ///< A zero quaternion, or a number that is not finite.
    invalid_argument,  ///< A tolerance that is not positive, a negative length, a zero direction or the like.
    no_better_bound    ///< Only from `penetration`. The bracket is wider than asked, and true.
};

/// What a query cost, without a clock.
struct Work {
    /// Visits to the hierarchy. Each tests up to sixteen pairs of boxes.
    std::int64_t nodes = 0;
    /// Pairs of leaves that were reached.
    std::int64_t leaves = 0;
    /// Pairs of pieces that were tested, at the leaves and below.
    std::int64_t pieces = 0;
    std::int64_t newton_steps = 0;
    /// The most splits below a pair of leaves.
    int depth = 0;
};

/// What bounds a piece. All are certified; they differ in speed.
enum class Bound {
    automatic,  ///< The fastest mix: slefes, Taylor bounds and curved separators.
    slefe,      ///< The slefe of the piece's height along a direction.
    shell,      ///< The cells of the piece's shell (patch) or sleve (curve), one against another.
    hull,       ///< The convex hull of the control points.
    obb,        ///< An oriented box around the control points.
    aabb        ///< A box around the control points, along the axes of the piece's shape.
};

/// Pairs of pieces that a query may test before it settles for a wider answer.
inline constexpr std::int64_t default_budget = 200'000;
/// A budget for a query in a running simulation. docs/contacts.md gives its worst case.
inline constexpr std::int64_t real_time_budget = 4'000;

namespace detail {
struct CacheState;
}

/// What one pair of shapes remembers between calls of `distance` or `contacts`. It changes speed, never
/// the guarantee, and notices when it is given other shapes. Use it from one thread at a time.
class Cache {
public:
    Cache() noexcept;
    Cache(Cache&& other) noexcept;
    Cache& operator=(Cache&& other) noexcept;
    ~Cache();

    /// For the library's own use.
    detail::CacheState& state();

private:
    std::unique_ptr<detail::CacheState> state_;
};

/// A box of the hierarchy that a query entered, for drawing.
struct VisitedBox {
    /// 0 for shape A, 1 for shape B.
    int shape = 0;
    int depth = 0;
    Vec3 center{0};
    /// The columns lead from the centre to the middles of three faces.
    Mat3 half_axes{0};
};

struct DistanceOptions {
    /// A length. The default, here and in every query, is 1e-6 of the smaller shape's size.
    std::optional<double> tolerance{};
    Bound bound = Bound::automatic;
    std::int64_t budget = default_budget;
    Cache* cache = nullptr;
    /// If set, is filled with the boxes that the query entered.
    std::vector<VisitedBox>* trace = nullptr;
};

struct Distance {
    Status status = Status::converged;
    /// lower <= the true distance <= upper, whatever the status.
    double lower = 0;
    double upper = std::numeric_limits<double>::infinity();
    /// Points of the two shapes, `upper` apart.
    Vec3 point_a{0};
    Vec3 point_b{0};
    /// From A to B. Where the shapes cross it means little: ask `contacts`.
    Vec3 normal{0};
    Location location_a{};
    Location location_b{};
    Work work{};
};

/// The distance between the curves or surfaces themselves, so it is positive for a shape inside
/// another, or inside a box or a half-space. Only what has a radius counts as filled.
Distance distance(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                  const DistanceOptions& options = {}) noexcept;

struct CollideOptions {
    std::optional<double> tolerance{};
    /// Shapes that are no farther apart than this count as touching.
    double clearance = 0;
    Bound bound = Bound::automatic;
    std::int64_t budget = default_budget;
    std::vector<VisitedBox>* trace = nullptr;
};

enum class Verdict {
    separated,  ///< Proved farther apart than the clearance.
    touching,   ///< Within clearance + tolerance, or crossing. Unless converged: not proved separated.
    contained   ///< Separated, but a piece of one shape lies inside the other's solid.
};

struct Collision {
    Status status = Status::converged;
    Verdict verdict = Verdict::touching;
    /// If touching, the nearest points found, one on each shape.
    Vec3 point_a{0};
    Vec3 point_b{0};
    Location location_a{};
    Location location_b{};
    Work work{};
};

Collision collide(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                  const CollideOptions& options = {}) noexcept;

struct ClosestOptions {
    std::optional<double> tolerance{};
    std::int64_t budget = default_budget;
};

struct Closest {
    Status status = Status::converged;
    /// Bracket the distance from the given point to the shape's surface, from inside too.
    double lower = 0;
    double upper = std::numeric_limits<double>::infinity();
    Vec3 point{0};
    /// From `point` towards the given point, reversed if that is inside: so, outward on a solid.
    Vec3 normal{0};
    /// Whether the given point is in the shape's solid. Either may hold within the tolerance of the surface.
    bool inside = false;
    Location location{};
    Work work{};
};

Closest closest(const Shape& shape, const Pose& pose, const Vec3& point,
                const ClosestOptions& options = {}) noexcept;

struct Ray {
    Vec3 origin{0};
    /// Any length but zero.
    Vec3 direction{1, 0, 0};
};

struct RayOptions {
    std::optional<double> tolerance{};
    double max_distance = std::numeric_limits<double>::infinity();
    /// Stop at any hit, not the first.
    bool any_hit = false;
    std::int64_t budget = default_budget;
};

struct RayHit {
    /// If the budget ran out, `hit` is set and the ray is proved clear only up to `distance`.
    Status status = Status::converged;
    /// A miss is proved. The fields below mean nothing then.
    bool hit = false;
    /// Along the ray, as a length.
    double distance = 0;
    Vec3 point{0};
    /// The surface's normal, on the side that faces the ray.
    Vec3 normal{0};
    Location location{};
    Work work{};
};

RayHit raycast(const Shape& shape, const Pose& pose, const Ray& ray, const RayOptions& options = {}) noexcept;

/// A small move of B relative to A, in the world frame: a turn about the origin of B's pose, as an axis
/// times an angle in radians, and a translation.
struct Twist {
    Vec3 linear{0};
    Vec3 angular{0};
};

struct ContactOptions {
    std::optional<double> tolerance{};
    /// Contacts are reported up to this distance.
    double margin = 0;
    std::int64_t budget = default_budget;
    Cache* cache = nullptr;
    /// The move that B is about to make. The margin of each contact grows by as much as this closes it, so a
    /// fast body needs no wide margin behind it or to its sides.
    Twist motion{};
    /// At least 1. Beyond this many, the deepest is kept, and then those that differ most from the others.
    std::size_t max_contacts = std::numeric_limits<std::size_t>::max();
};

struct Contact {
    /// point_b - point_a = distance * normal.
    Vec3 point_a{0};
    Vec3 point_b{0};
    /// From A to B: moving B along it parts the shapes.
    Vec3 normal{0};
    /// Negative when penetrating.
    double distance = 0;
    /// Distinct within a result. With a cache it follows the contact as it slides; without one it
    /// names the features that touch.
    std::uint64_t id = 0;
    Location location_a{};
    Location location_b{};
};

struct Report {
    Status status = Status::converged;
    Work work{};
};

/// Replaces `out` with the contacts, deepest first: one for each region where the shapes come within
/// the margin, or the extreme points where that region is a line or a face.
Report contacts(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                std::vector<Contact>& out, const ContactOptions& options = {}) noexcept;

/// A host's own convex solid: all points within `radius()` of the set that `support` describes.
class Convex {
public:
    virtual ~Convex() = default;
    /// A farthest point along `direction` (of any length), in the solid's own frame.
    [[nodiscard]] virtual Vec3 support(const Vec3& direction) const noexcept = 0;
    [[nodiscard]] virtual double radius() const noexcept { return 0; }
};

Report contacts(const Shape& a, const Pose& pose_a, const Convex& b, const Pose& pose_b,
                std::vector<Contact>& out, const ContactOptions& options = {}) noexcept;

/// Against a host's own triangles, such as those of a level that lie near A. They form a two-sided sheet,
/// whose inner edges catch nothing. `location_b.face` is the triangle's index.
Report contacts(const Shape& a, const Pose& pose_a, std::span<const std::array<Vec3, 3>> b,
                const Pose& pose_b, std::vector<Contact>& out, const ContactOptions& options = {}) noexcept;

struct PenetrationOptions {
    std::optional<double> tolerance{};
    std::int64_t budget = default_budget;
};

struct Penetration {
    Status status = Status::converged;
    /// lower <= the length of the shortest translation that parts the shapes <= upper, whatever the status.
    /// Both are 0 for shapes that are apart, and infinite for half-spaces that no move parts.
    double lower = 0;
    double upper = std::numeric_limits<double>::infinity();
    /// Moving B by `upper` along this parts them. It means nothing if `upper` is 0 or infinite.
    Vec3 normal{1, 0, 0};
    Work work{};
};

/// Planar shapes in one plane move only within it.
Penetration penetration(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                        const PenetrationOptions& options = {}) noexcept;

/// From time 0 to 1: linear translation, and rotation about the shape's origin by the shortest arc.
/// Both poses default to the identity, so a shape that stands still at `pose` has the motion {pose, pose}.
struct Motion {
    Pose from{};
    Pose to{};
    /// If set, a `refit` of the moving shape: the control points move linearly to this one's.
    const Shape* deformed = nullptr;
};

struct SweepOptions {
    std::optional<double> tolerance{};
    std::int64_t budget = default_budget;
};

enum class Impact {
    miss,         ///< Proved never to touch.
    hit,          ///< Within the tolerance at `time`, and proved apart before.
    overlapping,  ///< Touching or contained at time 0.
    gave_up       ///< Proved apart only before `time`; the status says why.
};

struct Sweep {
    Status status = Status::converged;
    Impact impact = Impact::gave_up;
    /// Never later than the first contact. 1 for a miss.
    double time = 0;
    /// For a hit: the point of A at that time, the normal from A to B, and the places that meet.
    /// Otherwise they mean nothing, except that shapes which touch at the start do so at `point`.
    Vec3 point{0};
    Vec3 normal{0};
    Location location_a{};
    Location location_b{};
    Work work{};
};

Sweep sweep(const Shape& a, const Motion& motion_a, const Shape& b, const Motion& motion_b,
            const SweepOptions& options = {}) noexcept;

/// A convex solid cannot deform, and has no `location_b`.
Sweep sweep(const Shape& a, const Motion& motion_a, const Convex& b, const Motion& motion_b,
            const SweepOptions& options = {}) noexcept;

}  // namespace sleve
