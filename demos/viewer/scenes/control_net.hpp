// Deforming a body by its control points.
#pragma once

#include "demos/viewer/body.hpp"

namespace sleve::viewer {

/// Draws the body's control net, with a handle on each point that is in sight, and refits the body to a
/// point that is dragged. Returns whether it changed.
bool edit_control_net(View& view, Body& body, const Color& color);

}  // namespace sleve::viewer
