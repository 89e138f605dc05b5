// Measures of a scene, cheap enough to take at every step of a benchmark.
#pragma once

#include "demos/scenes/scene.hpp"

namespace sleve::scenes {

inline constexpr double gravity = 9.81;

/// Is called at the start and after each step, and may remember what it has seen.
using Gauge = std::function<double(const Scene&)>;

// These watch the last body.

/// Its energy of height and translation, as a share of that at the start.
Gauge energy_kept();
Gauge rms_vertical_acceleration();
/// How far it is from where it started, seen from above.
Gauge drift();
/// How far it is below where it started.
Gauge drop();

// These watch them all. `point` is in each body's frame.

/// The neighbours in the list whose points have ever been more than `limit` apart.
Gauge links_parted(const Vec3& point, double limit);
/// The bodies whose point has ever passed down through the sheet z = bend (x² + y²).
Gauge bodies_through(const Vec3& point, double half_width, double bend);
double rms_speed(const Scene& scene);

}  // namespace sleve::scenes
