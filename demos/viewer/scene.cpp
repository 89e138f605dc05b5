#include "demos/viewer/scene.hpp"

namespace sleve::viewer {

namespace {

std::vector<SceneEntry> make_scene_list() {
    std::vector<SceneEntry> entries{
        {"slefe", "Slefe", "The slefe",
         "A slefe is two broken lines that are proved to sandwich a polynomial. It costs a few "
         "multiplications "
         "from a table, hugs the curve where the control polygon does not, and is about four times thinner "
         "after "
         "each "
         "halving.",
         "Drag a coefficient up or down  ·  Scroll to zoom", make_slefe_scene},
        {"curves", "Curves", "Curve separation",
         "If two bounds are apart, so are the curves inside them. Where bounds overlap, the curves are "
         "halved and "
         "tried again. The tighter the bound, the sooner the proof.",
         "Drag a curve or a control point  ·  Right-drag a curve to turn it  ·  Scroll to zoom",
         make_curve_scene},
        {"envelope", "Envelope", "Surface envelope",
         "Slefes of each patch give two matched triangle meshes, with the curved surface proved to lie "
         "between "
         "them. What misses the outer one misses the surface.",
         "Drag to orbit  ·  Right-drag to pan  ·  Scroll to zoom  ·  Drop a file to open it",
         make_envelope_scene},
        {"surfaces", "Surfaces", "Surface separation",
         "Queries run on the curved surfaces themselves, with no mesh in between. Each answer is a bracket "
         "that is "
         "proved to hold the truth.",
         "Drag a model to move it, right-drag to turn it  ·  Drag the floor to orbit  ·  Drop a file to open "
         "it",
         make_surface_scene},
        {"sweep", "Sweep", "Time of impact",
         "A fast body can cross a thin wall between two steps of a simulation. A sweep covers the whole "
         "motion, "
         "and its time is never later than the first touch.",
         "Drag the start, the end or the wall, right-drag to turn them  ·  Drag the floor to orbit",
         make_sweep_scene},
#ifdef SLEVE_HAS_CHANNEL
        {"channel", "Channel", "Threading a channel",
         "A slefe is linear in the control points, so keeping it between the walls is a linear program. The "
         "result is a smooth path of few pieces, with a proved clearance.",
         "Drag a corner of a wall  ·  Scroll to zoom", make_channel_scene},
        {"helix", "Helix", "Threading in space",
         "The same linear program lays a pipe through a square duct. The pipe is drawn as thick as the "
         "clearance that was asked.",
         "Drag to orbit  ·  Right-drag to pan  ·  Scroll to zoom", make_helix_scene},
#endif
    };
#ifdef SLEVE_HAS_SCENES
    constexpr const char* hint =
        "Drag a body to pull it  ·  Drag the background to look around  ·  Scroll to zoom";
    if (has_physics_scenes(3)) {
        entries.push_back({"bullet", "Bullet", "In Bullet",
                           "Two lines put curved shapes into an unmodified Bullet. Beside them, the same "
                           "scene runs on triangle meshes within 0.001 of the surfaces.",
                           hint, make_bullet_scene});
    }
    if (has_physics_scenes(2)) {
        entries.push_back({"box2d", "Box2D", "In Box2D",
                           "Bodies outlined by splines get exact contacts in an unmodified Box2D. With them, "
                           "the same scene runs on chains and polygons.",
                           hint, make_box2d_scene});
    }
#endif
    return entries;
}

}  // namespace

std::span<const SceneEntry> scene_list() {
    static const std::vector<SceneEntry> entries = make_scene_list();
    return entries;
}

}  // namespace sleve::viewer
