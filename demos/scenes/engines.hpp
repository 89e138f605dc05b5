// Each engine's scenes.
#pragma once

#include "demos/scenes/scene.hpp"

namespace sleve::scenes {

std::vector<SceneType> bullet_scenes();
std::vector<SceneType> box2d_scenes();

}  // namespace sleve::scenes
