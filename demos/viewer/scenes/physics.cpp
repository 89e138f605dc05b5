// A physics scene, run twice side by side: on Sleve's shapes and on the engine's own.
#include <cctype>
#include <map>

#include "demos/scenes/scene.hpp"
#include "demos/viewer/scene.hpp"

namespace sleve::viewer {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::array moving_colors{palette::orange, palette::blue, palette::green, palette::purple};
constexpr Color fixed_color = palette::muted;
/// A slow engine slows the simulation, and not the window.
constexpr std::chrono::milliseconds time_for_steps(30);
constexpr std::size_t trail_length = 480;
constexpr std::size_t chart_length = 240;
/// Twice gravity, in m/s².
constexpr double chart_range = 20;

/// How the bodies of one shape are drawn.
struct Look {
    Model model;
    /// The triangles that Bullet is given in its place, unless Bullet has such a shape of its own.
    std::optional<render::Mesh> facets{};
};

Look look_of(const Shape& shape, std::optional<double> mesh_tolerance) {
    Look look{Model(shape, 2 * fine_detail)};
    const Part& part = shape.parts().front();
    const bool is_primitive = std::holds_alternative<Sphere>(part) || std::holds_alternative<Box>(part);
    if (mesh_tolerance && !is_primitive) {
        const Tessellation mesh = tessellate(shape, *mesh_tolerance);
        look.facets.emplace(mesh.points, mesh.triangles);
    }
    return look;
}

/// One of the two runs.
struct Run {
    std::unique_ptr<scenes::Scene> scene;
    double seconds = 0;
    /// If only one body moves: where it has been, and its upward acceleration and last upward speed.
    std::vector<Vec3> trail{};
    std::vector<double> accelerations{};
    double climb = 0;
};

class PhysicsScene final : public Scene {
public:
    PhysicsScene(Library& library, int dimension, const std::string& first)
        : settings_{.models = library.folder()} {
        for (const scenes::SceneType& type : scenes::scene_types()) {
            if (type.dimension != dimension) continue;
            if (type.name == first) choice_ = static_cast<int>(names_.size());
            names_.push_back(type.name);
        }
    }

    void frame(Panel& panel, Stage& stage) override {
        Panel::heading("SIMULATION");
        const bool is_new = panel.menu("Example", choice_, names_) || runs_.empty();
        const scenes::SceneType& type = scenes::scene_type(names_.at(static_cast<std::size_t>(choice_)));
        Panel::paragraph(type.summary, palette::white);
        const int pressed = panel.buttons({is_paused_ ? "Run" : "Pause", "Step", "Reset"});
        const bool has_new_runs = panel.toggle("Side by side", shows_host_);
        panel.toggle("Contacts", shows_contacts_);
        if (is_new || has_new_runs || pressed == 2) restart(type);
        if (is_new) frame_camera(type);
        if (pressed == 0 || pressed == 1) is_paused_ = pressed == 1 || !is_paused_;
        if (pressed == 1) step();
        if (!is_paused_) run(stage);

        // The runs are stacked if that shows them larger.
        const int count = static_cast<int>(runs_.size());
        const bool is_stacked = camera_.reach.x * stage.rect().size.y > camera_.reach.y * stage.rect().size.x;
        for (std::size_t side = 0; side < runs_.size(); ++side) {
            View& view = stage.view(camera_, is_stacked ? 1 : count, is_stacked ? count : 1);
            follow_mouse(view, runs_[side]);
            draw(view, side);
        }
        show_figures();
    }

private:
    void restart(const scenes::SceneType& type) {
        runs_.clear();
        std::vector<Run> runs;
        for (const scenes::Collider collider : {scenes::Collider::sleve, scenes::Collider::host}) {
            settings_.collider = collider;
            if (runs.empty() || shows_host_) runs.push_back({type.make(settings_)});
        }
        const bool has_meshes = shows_host_ && type.dimension == 3;
        std::map<const void*, std::optional<Look>> shared;
        looks_.clear();
        for (const scenes::Body& body : runs[0].scene->bodies()) {
            std::optional<Look>& look = shared[&body.shape.model()];
            // A half-space has no triangles, and the floor stands for it.
            if (!look && std::isfinite(body.shape.info().size))
                look =
                    look_of(body.shape, has_meshes ? std::optional(settings_.mesh_tolerance) : std::nullopt);
            looks_.push_back(look);
        }
        runs_ = std::move(runs);
        steps_ = 0;
    }

    void frame_camera(const scenes::SceneType& type) {
        const Vec3 half = (type.view.max - type.view.min) / 2.0;
        const Vec3 center = type.view.min + half;
        view_size_ = 2 * length(half);
        if (type.dimension == 2) {
            set_home(
                {.target = {center.x, center.y, 0}, .reach = Vec2(1.06, 1.3) * Vec2(half), .planar = true});
            floor_ = floor_under({}, camera_);
            return;
        }
        // The deeper a scene is for its height, the more it is seen from above.
        const double pitch = std::clamp(0.35 * half.y / half.z, 0.2, 0.75);
        set_home({.target = center,
                  .reach = {half.x + 0.35 * half.y, 1.1 * half.z + pitch * half.y},
                  .yaw = 0.2,
                  .pitch = pitch});
        floor_ = floor_under({}, camera_);
        floor_.center.z = type.view.min.z;
        const scenes::Scene& scene = *runs_[0].scene;
        for (std::size_t i = 0; i < looks_.size(); ++i) {
            const Pose pose = scene.state(i).pose;
            if (looks_[i])
                floor_.center.z = std::min(floor_.center.z, -looks_[i]->model.extent(pose, {0, 0, -1}));
        }
        for (std::size_t i = 0; i < looks_.size(); ++i) {
            if (const auto* ground = std::get_if<HalfSpace>(&scene.bodies()[i].shape.parts().front()))
                floor_.center.z = scene.state(i).pose.translation.z + ground->offset;
        }
    }

    void run(Stage& stage) {
        stage.animate();
        const Clock::time_point deadline = Clock::now() + time_for_steps;
        for (owed_ += stage.seconds / scenes::time_step; owed_ > 0.5; owed_ -= 1) {
            if (stage.is_repeatable || Clock::now() < deadline) step();
        }
    }

    void step() {
        for (Run& run : runs_) {
            const Clock::time_point start = Clock::now();
            run.scene->step();
            run.seconds += std::chrono::duration<double>(Clock::now() - start).count();

            const std::vector<scenes::Body>& bodies = run.scene->bodies();
            const auto moves = [](const scenes::Body& body) { return body.mass > 0; };
            if (std::ranges::count_if(bodies, moves) != 1) continue;
            const auto mover = static_cast<std::size_t>(std::ranges::find_if(bodies, moves) - bodies.begin());
            const scenes::BodyState state = run.scene->state(mover);
            const double climb = camera_.planar ? state.velocity.y : state.velocity.z;
            // A large body would hide its own trail.
            if (bodies[mover].shape.info().size < 0.2 * view_size_)
                run.trail.push_back(state.pose.translation);
            if (steps_ > 0) run.accelerations.push_back((climb - run.climb) / scenes::time_step);
            run.climb = climb;
            if (run.trail.size() > trail_length) run.trail.erase(run.trail.begin());
            if (run.accelerations.size() > chart_length) run.accelerations.erase(run.accelerations.begin());
        }
        ++steps_;
    }

    static void follow_mouse(View& view, Run& run) {
        if (const std::optional<Ray> ray = view.press()) {
            if (const std::optional<Vec3> point = run.scene->grab(*ray)) view.hold(&run, *point);
        }
        if (const std::optional<Drag> drag = view.drag(&run)) {
            run.scene->drag(drag->point);
            view.dot(drag->point, palette::white, 9);
        } else {
            run.scene->release();
        }
    }

    void draw(View& view, std::size_t side) const {
        const Run& run = runs_[side];
        view.caption = side == 0        ? "Sleve's curved shapes"
                       : camera_.planar ? "Box2D's chains and polygons"
                                        : "Bullet's triangle meshes";
        if (steps_ > 0) view.badge = {Tone::plain, duration_text(run.seconds / steps_), "a step"};
        view.floor(floor_);
        std::size_t movers = 0;
        for (std::size_t i = 0; i < looks_.size(); ++i) {
            const Color color = run.scene->bodies()[i].mass > 0
                                    ? moving_colors[movers++ % moving_colors.size()]
                                    : fixed_color;
            if (!looks_[i]) continue;
            const Pose pose = run.scene->state(i).pose;
            if (side == 1 && looks_[i]->facets) {
                view.mesh(*looks_[i]->facets, pose, {.color = color, .wire = 0.3});
            } else {
                looks_[i]->model.draw(view, pose, {color});
            }
        }
        view.polyline(run.trail, {palette::orange.towards(palette::white, 0.3F), 1.5F, Layer::xray});
        if (!shows_contacts_) return;
        for (const scenes::Touch& touch : run.scene->touches()) {
            const Vec3 tip = touch.point + 22 * view.lens().point_size(touch.point) * touch.normal;
            view.line(touch.point, tip, {palette::yellow, 1.5F, Layer::front});
            view.dot(touch.point, palette::yellow, 4);
        }
    }

    void show_figures() const {
        Panel::figure("Simulated time", formatted("%.2f s", steps_ * scenes::time_step));
        for (std::size_t side = 0; side < runs_.size(); ++side) {
            Panel::heading(side == 0 ? "WITH SLEVE" : "WITHOUT");

            Panel::figure("Mean time of a step",
                          steps_ > 0 ? duration_text(runs_[side].seconds / steps_) : "-");
            Panel::figure("Contact points", std::to_string(runs_[side].scene->touches().size()));
            for (scenes::Figure figure : runs_[side].scene->figures()) {
                figure.name[0] = static_cast<char>(std::toupper(figure.name[0]));
                Panel::figure(figure.name, formatted("%.3g", figure.value));
            }
            if (!runs_[side].accelerations.empty())
                Panel::chart("Vertical acceleration", runs_[side].accelerations, chart_length, chart_range);
        }
    }

    scenes::Settings settings_;
    std::vector<std::string> names_;
    int choice_ = 0;
    bool shows_host_ = true;
    bool shows_contacts_ = false;
    bool is_paused_ = false;

    std::vector<Run> runs_;
    std::vector<std::optional<Look>> looks_;
    render::Floor floor_;
    double view_size_ = 1;
    int steps_ = 0;
    double owed_ = 0;
};

}  // namespace

bool has_physics_scenes(int dimension) {
    return std::ranges::count(scenes::scene_types(), dimension, &scenes::SceneType::dimension) > 0;
}

std::unique_ptr<Scene> make_bullet_scene(Library& library) {
    return std::make_unique<PhysicsScene>(library, 3, "mug");
}
std::unique_ptr<Scene> make_box2d_scene(Library& library) {
    return std::make_unique<PhysicsScene>(library, 2, "gears");
}

}  // namespace sleve::viewer
