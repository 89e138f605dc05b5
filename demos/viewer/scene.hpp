// What the application asks of a scene, and the list of them.
#pragma once

#include <cmath>
#include <utility>

#include "demos/viewer/figures.hpp"
#include "demos/viewer/library.hpp"
#include "demos/viewer/panel.hpp"
#include "demos/viewer/stage.hpp"

namespace sleve::viewer {

class Scene {
public:
    virtual ~Scene() = default;

    /// Shows the controls, takes the mouse, asks the library, and draws and reports the answer.
    virtual void frame(Panel& panel, Stage& stage) = 0;
    /// Takes the models that the user has just opened. Returns false if the scene has no use for them.
    virtual bool open(std::span<const int> /*models*/) { return false; }

    void reset_camera() { camera_ = home_; }

protected:
    void set_home(const Camera& camera) { camera_ = home_ = camera; }

    Camera camera_;

private:
    Camera home_;
};

struct SceneEntry {
    /// For the command line.
    const char* name;
    const char* tab;
    const char* title;
    const char* explanation;
    /// What the mouse does.
    const char* hint;
    std::unique_ptr<Scene> (*make)(Library& library);
};

std::span<const SceneEntry> scene_list();

std::unique_ptr<Scene> make_slefe_scene(Library& library);
std::unique_ptr<Scene> make_curve_scene(Library& library);
std::unique_ptr<Scene> make_envelope_scene(Library& library);
std::unique_ptr<Scene> make_surface_scene(Library& library);
std::unique_ptr<Scene> make_sweep_scene(Library& library);

std::unique_ptr<Scene> make_channel_scene(Library& library);
std::unique_ptr<Scene> make_helix_scene(Library& library);

/// Whether the engine of this dimension was built: 3 for Bullet, 2 for Box2D.
bool has_physics_scenes(int dimension);
std::unique_ptr<Scene> make_bullet_scene(Library& library);
std::unique_ptr<Scene> make_box2d_scene(Library& library);

}  // namespace sleve::viewer
