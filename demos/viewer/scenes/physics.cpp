// A physics scene, run twice side by side: on Sleve's shapes and on the engine's own.
#include <map>

#include "demos/scenes/scene.hpp"
#include "demos/viewer/scene.hpp"

namespace sleve::viewer {
namespace {

constexpr std::array moving_colors{palette::orange, palette::blue, palette::green, palette::purple};
constexpr Color fixed_color = palette::muted;
/// A slow engine slows the clock, and not the window.
constexpr int most_steps_in_a_frame = 4;
constexpr std::size_t trail_length = 480;

/// One of the two runs.
struct Run {
    std::unique_ptr<scenes::Scene> scene;
    double seconds = 0;
    /// Where the body has been, if only one moves.
    std::vector<Vec3> trail{};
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

        // A wide scene in the plane is better stacked.
        const int count = static_cast<int>(runs_.size());
        const bool is_stacked = camera_.planar && camera_.reach.x > 1.4 * camera_.reach.y;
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
        std::map<const void*, Model> shared;
        models_.clear();
        for (const scenes::Body& body : runs[0].scene->bodies()) {
            models_.emplace_back();
            // A half-space has no triangles, and the floor stands for it.
            if (!std::isfinite(body.shape.info().size)) continue;
            models_.back() =
                shared.try_emplace(&body.shape.model(), body.shape, 2 * fine_detail).first->second;
        }
        runs_ = std::move(runs);
        steps_ = 0;
    }

    void frame_camera(const scenes::SceneType& type) {
        const Vec3 half = (type.view.max - type.view.min) / 2.0;
        const Vec3 center = type.view.min + half;
        if (type.dimension == 2) {
            set_home({.target = {center.x, center.y, 0}, .reach = 1.08 * Vec2(half), .planar = true});
            floor_ = floor_under({}, camera_);
            return;
        }
        const double across = std::max(half.x, half.y);
        set_home(
            {.target = center, .reach = {1.2 * across, half.z + 0.6 * across}, .yaw = 0.4, .pitch = 0.5});
        floor_ = floor_under({}, camera_);
        floor_.center.z = type.view.min.z;
        const scenes::Scene& scene = *runs_[0].scene;
        for (std::size_t i = 0; i < models_.size(); ++i) {
            const Pose pose = scene.state(i).pose;
            if (models_[i])
                floor_.center.z = std::min(floor_.center.z, -models_[i]->extent(pose, {0, 0, -1}));
        }
        for (std::size_t i = 0; i < models_.size(); ++i) {
            if (const auto* ground = std::get_if<HalfSpace>(&scene.bodies()[i].shape.parts().front()))
                floor_.center.z = scene.state(i).pose.translation.z + ground->offset;
        }
    }

    void run(Stage& stage) {
        stage.animate();
        owed_ = std::min(owed_ + stage.seconds / scenes::time_step, double{most_steps_in_a_frame});
        for (; owed_ > 0.5; owed_ -= 1) step();
    }

    void step() {
        using Clock = std::chrono::steady_clock;
        for (Run& run : runs_) {
            const Clock::time_point start = Clock::now();
            run.scene->step();
            run.seconds += std::chrono::duration<double>(Clock::now() - start).count();

            const std::vector<scenes::Body>& bodies = run.scene->bodies();
            const auto moves = [](const scenes::Body& body) { return body.mass > 0; };
            if (std::ranges::count_if(bodies, moves) != 1) continue;
            const auto mover = static_cast<std::size_t>(std::ranges::find_if(bodies, moves) - bodies.begin());
            run.trail.push_back(run.scene->state(mover).pose.translation);
            if (run.trail.size() > trail_length) run.trail.erase(run.trail.begin());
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
        for (std::size_t i = 0; i < models_.size(); ++i) {
            const Color color = run.scene->bodies()[i].mass > 0
                                    ? moving_colors[movers++ % moving_colors.size()]
                                    : fixed_color;
            if (models_[i]) models_[i]->draw(view, run.scene->state(i).pose, {color});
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
        Panel::heading("SO FAR");
        Panel::figure("Simulated time", formatted("%.2f s", steps_ * scenes::time_step));
        for (std::size_t side = 0; side < runs_.size(); ++side) {
            Panel::heading(side == 0 ? "WITH SLEVE" : "WITHOUT");
            const std::vector<scenes::Touch> touches = runs_[side].scene->touches();
            double deepest = 0;
            for (const scenes::Touch& touch : touches) deepest = std::max(deepest, -touch.distance);
            Panel::figure("Mean time of a step",
                          steps_ > 0 ? duration_text(runs_[side].seconds / steps_) : "-");
            Panel::figure("Contact points", std::to_string(touches.size()));
            Panel::figure("Deepest penetration", formatted("%.5f", deepest));
        }
    }

    scenes::Settings settings_;
    std::vector<std::string> names_;
    int choice_ = 0;
    bool shows_host_ = true;
    bool shows_contacts_ = false;
    bool is_paused_ = false;

    std::vector<Run> runs_;
    std::vector<std::optional<Model>> models_;
    render::Floor floor_;
    int steps_ = 0;
    double owed_ = 0;
};

}  // namespace

bool has_physics_scenes(int dimension) {
    return std::ranges::count(scenes::scene_types(), dimension, &scenes::SceneType::dimension) > 0;
}

std::unique_ptr<Scene> make_bullet_scene(Library& library) {
    return std::make_unique<PhysicsScene>(library, 3, "chain");
}
std::unique_ptr<Scene> make_box2d_scene(Library& library) {
    return std::make_unique<PhysicsScene>(library, 2, "wheel");
}

}  // namespace sleve::viewer
