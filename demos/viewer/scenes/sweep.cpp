// A fast body and a thin wall: discrete steps miss what a sweep finds.
#include <glm/ext/quaternion_common.hpp>

#include "demos/viewer/scene.hpp"

namespace sleve::viewer {
namespace {

constexpr double mover_size = 1.55;

/// One bicubic patch with no thickness, billowing like a sail.
Shape sail() {
    constexpr std::array<double, 4> ripple{-0.25, 0.9, -0.6, 0.25};
    constexpr std::array<double, 4> belly{0, 0.35, 0.35, 0};
    Surface surface{.rows = 4, .columns = 4};
    for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t j = 0; j < 4; ++j) {
            surface.points.emplace_back(0.6 * ripple[i] + belly[j], 0.9 * (static_cast<double>(i) - 1.5),
                                        0.85 * (static_cast<double>(j) - 1.5));
        }
    }
    return Shape(surface);
}

class SweepScene final : public Scene {
public:
    explicit SweepScene(Library& library)
        : library_(library), choice_(library.find("mug.obj")), start_{library.model(choice_)}, end_(start_) {
        start_.place({-3.4, 0, -0.1}, turned(0.3, -0.5, 0.4));
        end_.place({3.6, 0, 0.2}, turned(-0.4, 1.7, -0.3));
        take_model();
        set_home({.target = {-0.4, 0, -0.15}, .reach = {4.05, 2}, .yaw = -0.42, .pitch = 0.3});
        floor_ = floor_under({&wall_}, camera_);
    }

    bool open(std::span<const int> models) override {
        if (models.size() > 1) return false;
        choice_ = models[0];
        take_model();
        return true;
    }

    void frame(Panel& panel, Stage& stage) override {
        Panel::heading("MOTION");
        if (panel.menu("Body", choice_, library_.names())) take_model();
        panel.slider("Discrete steps", steps_, 1, 12);
        if (panel.buttons({"Play"}) == 0) clock_ = 0;
        View& view = stage.view(camera_);
        if (drag_bodies(view, {&start_, &end_, &wall_}) || !hit_) {
            seconds_ = timed([&] {
                hit_ = sweep(start_.model.shape(), {start_.pose, end_.pose}, wall_.model.shape(),
                             {wall_.pose, wall_.pose});
            });
        }
        if (clock_ < hit_->time) {
            clock_ += 0.4 * stage.seconds;
            stage.animate();
        }

        view.floor(floor_);
        wall_.draw(view, palette::blue);
        start_.model.draw(view, pose_at(std::min(clock_, hit_->time)), {palette::orange});
        const std::size_t caught = draw_steps(view);
        draw_path(view);
        stage.legend(palette::orange, "Where the sweep stops the body");
        stage.legend(palette::muted, "A discrete step that sees no contact");
        if (caught > 0) stage.legend(palette::purple, "One that does");
        show_answer(stage, caught);
    }

private:
    void take_model() {
        // A motion turns a shape about its origin, so that is moved to the middle.
        const Shape shape =
            library_.model(choice_).shape().scaled(Vec3(mover_size / library_.model(choice_).size()));
        std::vector<Vec3> points = shape.control_points();
        const Vec3 middle = (shape.info().bounds.min + shape.info().bounds.max) / 2.0;
        for (Vec3& point : points) point -= middle;
        const Model model(shape.refit(points), 2 * fine_detail);
        for (Body* body : {&start_, &end_}) {
            const Vec3 center = body->center();
            body->model = model;
            body->place(center, body->pose.rotation);
        }
        hit_.reset();
    }

    [[nodiscard]] Pose pose_at(double time) const {
        return {start_.pose.translation + time * (end_.pose.translation - start_.pose.translation),
                glm::slerp(start_.pose.rotation, end_.pose.rotation, time)};
    }

    /// Returns how many of the poses touch the wall.
    std::size_t draw_steps(View& view) const {
        std::size_t caught = 0;
        for (int step = 0; step <= steps_; ++step) {
            const Pose pose = pose_at(static_cast<double>(step) / steps_);
            const bool touches =
                collide(start_.model.shape(), pose, wall_.model.shape(), wall_.pose).verdict !=
                Verdict::separated;
            caught += touches ? 1 : 0;
            start_.model.draw(view, pose, {(touches ? palette::purple : palette::white).faded(0.13F)});
        }
        return caught;
    }

    void draw_path(View& view) const {
        const Vec3 stop = pose_at(hit_->time).translation;
        view.line(start_.pose.translation, stop, {palette::orange, 2, Layer::xray});
        view.line(stop, end_.pose.translation, {palette::muted, 1.5F, Layer::xray, 5});
        const Vec3 above = 0.42 * mover_size * view.lens().up();
        view.label(start_.center() + above, "Start", palette::white, {-18, -16});
        view.label(end_.center() + above, "End", palette::white, {-14, -16});
        if (hit_->impact != Impact::hit || clock_ < hit_->time) return;
        draw_arrow(view, hit_->point, hit_->point + 0.7 * hit_->normal,
                   {palette::yellow, 2.5F, Layer::front});
        view.dot(hit_->point, palette::yellow, 9);
    }

    void show_answer(Stage& stage, std::size_t caught) const {
        const std::string time = formatted("%.6f", std::floor(hit_->time * 1e6) / 1e6);
        // In the order of `Impact`.
        const std::array<Badge, 4> verdicts{
            Badge{Tone::good, "Miss", "proved for the whole motion"},
            Badge{Tone::bad, "Hit", "at time " + time}, Badge{Tone::bad, "Overlapping", "at the start"},
            Badge{Tone::unsure, "Undecided", "proved apart before time " + time}};
        stage.verdict = verdicts.at(static_cast<std::size_t>(hit_->impact));
        Panel::heading("ANSWER");
        Panel::figure("Proved apart until", time);
        const bool tunnels = hit_->impact == Impact::hit && caught == 0;
        Panel::figure("Discrete steps",
                      tunnels      ? "pass through"
                      : caught > 0 ? "touch"
                                   : "miss",
                      tunnels ? palette::yellow : palette::white);
        show_cost(seconds_, hit_->work, hit_->status);
    }

    Library& library_;
    int choice_;
    Body start_;
    Body end_;
    Body wall_{Model(sail())};
    render::Floor floor_;
    int steps_ = 3;
    /// The time that is shown, unless the impact is earlier.
    double clock_ = 1;
    std::optional<Sweep> hit_;
    double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Scene> make_sweep_scene(Library& library) { return std::make_unique<SweepScene>(library); }

}  // namespace sleve::viewer
