#include "demos/scenes/engines.hpp"

namespace sleve::scenes {

const std::vector<SceneType>& scene_types() {
    static const std::vector<SceneType> types = [] {
        std::vector<SceneType> all;
#ifdef SLEVE_SCENES_BULLET
        for (SceneType& type : bullet_scenes()) all.push_back(std::move(type));
#endif
#ifdef SLEVE_SCENES_BOX2D
        for (SceneType& type : box2d_scenes()) all.push_back(std::move(type));
#endif
        return all;
    }();
    return types;
}

const SceneType& scene_type(std::string_view name) {
    std::string names;
    for (const SceneType& type : scene_types()) {
        if (type.name == name) return type;
        names += (names.empty() ? "" : ", ") + type.name;
    }
    throw Error("there is no scene \"" + std::string(name) + "\"; the scenes are: " + names);
}

}  // namespace sleve::scenes
