// The physics scenes that the tests, the benchmarks and the viewer share, with no engine's types showing.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <sleve/query.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace sleve::scenes {

/// Seconds in one `Scene::step`.
inline constexpr double time_step = 1.0 / 120;

enum class Collider {
    sleve,  ///< The curved shapes themselves.
    host    ///< The engine's own best: meshes and GImpact in Bullet, chains and polygons in Box2D.
};

struct Settings {
    /// The folder of the bundled models.
    std::filesystem::path models{};
    Collider collider = Collider::sleve;
    /// How far Bullet's meshes may lie from the surfaces.
    double mesh_tolerance = 1e-3;
    /// Replaces the model that `chain` or `pile` repeats.
    std::optional<std::filesystem::path> model{};
};

struct Body {
    std::string name;
    /// The true shape, whichever the collider. Bodies of one model share it: compare `&shape.model()`.
    Shape shape;
    /// 0 for a body that the solver does not move.
    double mass = 0;
};

/// Where a body's `shape` is, and how it moves, in the world frame.
struct BodyState {
    Pose pose{};
    /// Of the centre of mass.
    Vec3 velocity{0};
    Vec3 angular_velocity{0};
};

/// A point that the solver used in the last step.
struct Touch {
    Vec3 point{0};
    Vec3 normal{0};
    /// Negative when penetrating.
    double distance = 0;
};

/// A measure of how well the scene has gone so far.
struct Figure {
    std::string name;
    double value = 0;
};

/// Scenes in space have z up; those in the plane have y up and z = 0.
class Scene {
public:
    virtual ~Scene() = default;

    virtual void step() = 0;
    /// The list never changes.
    [[nodiscard]] virtual const std::vector<Body>& bodies() const = 0;
    [[nodiscard]] virtual BodyState state(std::size_t body) const = 0;
    [[nodiscard]] virtual std::vector<Touch> touches() const = 0;
    [[nodiscard]] virtual std::vector<Figure> figures() const { return {}; }

    /// Takes hold of the movable body that the ray meets first, and returns the point held. In the plane,
    /// that is where the ray crosses z = 0.
    virtual std::optional<Vec3> grab(const Ray& ray) = 0;
    /// Pulls the point held, if any, towards `target` in the steps to come.
    virtual void drag(const Vec3& target) = 0;
    virtual void release() = 0;
};

struct SceneType {
    /// One word, for command lines.
    std::string name;
    /// A sentence on what to watch.
    std::string summary;
    /// 3 for Bullet, 2 for Box2D.
    int dimension = 3;
    /// What a camera should frame.
    Bounds view{};
    /// How long the scene takes to play out.
    double seconds = 10;
    /// Throws `Error` if a model cannot be read.
    std::function<std::unique_ptr<Scene>(const Settings&)> make;
};

/// The scenes of the engines that were built.
const std::vector<SceneType>& scene_types();

/// Throws `Error`, listing the names, if there is no such scene.
const SceneType& scene_type(std::string_view name);

}  // namespace sleve::scenes
