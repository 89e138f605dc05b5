// The points that a solver gets for a pair, from one step to the next.
#pragma once

#include <array>
#include <vector>

#include "engine/hosts/common/src/course.hpp"

namespace sleve::hosts {

/// A limit on how far the bodies may close in this step: by `distance - push` at most.
struct SolverPoint {
    /// Each is fixed to its body, so for a contact to come they lie apart along the path.
    std::array<Vec3, 2> on{};
    /// From A to B.
    Vec3 normal{0};
    double distance = 0;
    /// How far the bodies' velocities would close it in the step.
    double approach = 0;
    /// What else takes up the distance: a hollow that turns the path, or a surface that is refitted.
    double push = 0;
    /// How far refits carry B's surface along A's in the step.
    Vec3 slide{0};
    /// The same, with what the bodies' velocities add. Friction opposes this.
    Vec3 slip{0};
    /// 0 for a contact that is yet to come.
    std::uint64_t id = 0;
    std::array<Location, 2> places{};
    /// The index that this point had in the last step, or -1. It should start from that one's impulse.
    int previous = -1;
};

/// Keeps at most `count` points: the one that closes first, and then those farthest from the ones kept.
void reduce(std::vector<SolverPoint>& points, std::size_t count, double size);

class History {
public:
    /// Sets each point's `previous`, and puts those that have one first, in their old order, since a solver
    /// settles best when it meets its points in the same order. `frame` is the smaller collider's pose.
    void carry_over(std::vector<SolverPoint>& points, const Pose& frame, double size);

private:
    struct Mark {
        std::uint64_t id;
        Vec3 local_point;
        Vec3 normal;
    };
    std::vector<Mark> marks_;
};

}  // namespace sleve::hosts
