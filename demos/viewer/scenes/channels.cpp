// Splines threaded through channels: a planar one whose walls can be dragged, and a helix.
#include "demos/common/channels.hpp"
#include "demos/viewer/background.hpp"
#include "demos/viewer/scene.hpp"
#include "demos/viewer/scenes/bezier.hpp"

namespace sleve::viewer {
namespace {

/// Neighbouring pieces differ.
constexpr std::array piece_colors{palette::orange, palette::blue};

/// The settings that both scenes offer, and the answer to them.
class Threading {
public:
    bool show_controls(Panel& panel, double most_clearance) {
        Panel::heading("PATH");
        bool changed = panel.slider("Clearance", options.clearance, 0, most_clearance);
        changed |= panel.slider("Degree", degree, 3, 9);
        changed |= panel.choice("Continuity", continuity_, {"C0", "C1", "C2"});
        panel.toggle("Control polygons", shows_polygons_);
        return changed;
    }

    void solve(const Channel& channel) {
        options.degree = degree;
        options.continuity = continuity_;
        solver_.ask([channel, settings = options] {
            Answer answer;
            try {
                answer.seconds = timed([&] { answer.path = thread_channel(channel, settings); });
            } catch (const Error& error) {
                // Walls that are being dragged pass through such states, which deserve no notice.
                answer.is_malformed = true;
                answer.path.advice = error.what();
            }
            return answer;
        });
    }

    /// Returns whether there is a new path.
    bool poll(Stage& stage) {
        std::optional<Answer> answer = solver_.poll(stage);
        if (!answer) return false;
        path = std::move(answer->path);
        is_malformed_ = answer->is_malformed;
        seconds_ = answer->seconds;
        return true;
    }

    void show_answer(Stage& stage, View& view) const {
        show_path(stage, view);
        if (solver_.is_busy()) stage.verdict = {Tone::plain, "Searching"};
    }

    ChannelOptions options;
    int degree = 5;
    ChannelPath path;

private:
    struct Answer {
        ChannelPath path{};
        bool is_malformed = false;
        double seconds = 0;
    };

    void show_path(Stage& stage, View& view) const {
        if (!path.feasible && path.advice.empty()) return;
        Panel::heading("ANSWER");
        if (!path.feasible) {
            stage.verdict =
                is_malformed_ ? Badge{Tone::unsure, "Not a channel"} : Badge{Tone::bad, "No path"};
            Panel::paragraph(path.advice, palette::yellow);
            if (!path.tight.empty()) stage.legend(palette::red, "Too tight");
            return;
        }
        const std::string clearance = formatted("%.4f", std::floor(path.clearance * 1e4) / 1e4);
        stage.verdict = {Tone::good, "Threaded", "proved to stay " + clearance + " from the walls"};
        Panel::figure("Proved clearance", clearance);
        Panel::figure("Pieces", std::to_string(path.pieces.size()));
        Panel::figure("Sleeve segments", std::to_string(path.sleeve_segments));
        Panel::figure("Simplex iterations", std::to_string(path.iterations));
        Panel::figure("Time, with the proof", duration_text(seconds_));
        stage.legend(piece_colors[0], "Odd pieces");
        stage.legend(piece_colors[1], "Even pieces");
        for (std::size_t i = 0; shows_polygons_ && i < path.pieces.size(); ++i) {
            const Color& color = piece_colors[i % 2];
            view.polyline(path.pieces[i].points, {color.faded(0.7F), 1.2F, Layer::xray, 4});
            for (const Vec3& point : path.pieces[i].points) view.line(point, point, {color, 6, Layer::xray});
        }
    }

    Background<Answer> solver_;
    int continuity_ = 1;
    bool shows_polygons_ = false;
    bool is_malformed_ = false;
    double seconds_ = 0;
};

class ChannelScene final : public Scene {
public:
    ChannelScene() {
        set_home({.target = {5.6, 2.9, 0}, .reach = {6.4, 4.5}, .planar = true});
        threading_.options.clearance = 0.16;
        threading_.solve(channel_);
    }

    void frame(Panel& panel, Stage& stage) override {
        bool changed = threading_.show_controls(panel, 0.6);
        if (panel.toggle("Parallel curves", has_offsets_)) {
            threading_.options.offsets = has_offsets_ ? std::vector{-0.14, 0.14} : std::vector<double>{};
            changed = true;
        }
        View& view = stage.view(camera_);
        for (Points& section : channel_.sections) {
            for (Vec3& point : section) changed |= view.handle(&point, point, palette::white, 8);
        }
        if (changed) threading_.solve(channel_);
        threading_.poll(stage);
        view.floor({.spacing = 0.5});
        draw_walls(view);
        draw_path(view);
        threading_.show_answer(stage, view);
    }

private:
    [[nodiscard]] Points segment(std::size_t i) const {
        const auto& sections = channel_.sections;
        return {sections[i][0], sections[i + 1][0], sections[i + 1][1], sections[i][1]};
    }

    void draw_walls(View& view) const {
        for (std::size_t i = 0; i + 1 < channel_.sections.size(); ++i) {
            const bool is_tight = std::ranges::any_of(threading_.path.tight, [&](const TightSegment& tight) {
                return static_cast<std::size_t>(tight.segment) == i;
            });
            const Points c = segment(i);
            const std::array<render::Edge, 4> edges{{{c[0], c[1]}, {c[1], c[2]}, {c[2], c[3]}, {c[3], c[0]}}};
            view.fill(edges, is_tight ? palette::red.faded(0.35F) : palette::slate.faded(0.25F),
                      FillRule::nonzero);
            for (const render::Edge& wall : {edges[0], edges[2]})
                view.line(wall[0], wall[1], {palette::muted, 2.5F});
            if (!threading_.path.feasible)
                view.label((c[0] + c[1] + c[2] + c[3]) / 4.0, std::to_string(i), palette::white, {-5, -8});
        }
        for (const Points& section : channel_.sections) view.polyline(section, {palette::slate, 1});
    }

    void draw_path(View& view) const {
        const ChannelPath& path = threading_.path;
        // As wide as the clearance: the ground that a round robot covers.
        const auto width =
            static_cast<float>(2 * threading_.options.clearance / view.lens().point_size(Vec3(0)));
        const Color ground = palette::background.towards(palette::green, 0.3F);
        for (const Curve& piece : path.pieces) view.polyline(smooth_line(piece), {ground, width});
        for (const std::vector<Curve>& offset : path.offsets) {
            for (const Curve& piece : offset) view.polyline(smooth_line(piece), {ground, width});
        }
        for (const std::vector<Curve>& offset : path.offsets) {
            for (const Curve& piece : offset) view.polyline(smooth_line(piece), {palette::white, 1.2F});
        }
        for (std::size_t i = 0; i < path.pieces.size(); ++i)
            view.polyline(smooth_line(path.pieces[i]), {piece_colors[i % 2], 3});
    }

    Channel channel_ = demo::mitred_channel({{0, 0.3},
                                             {2.2, 0.3},
                                             {2.9, 2.3},
                                             {1.0, 3.4},
                                             {1.4, 5.5},
                                             {4.4, 5.7},
                                             {5.2, 3.4},
                                             {5.4, 0.8},
                                             {8.0, 0.3},
                                             {9.6, 1.9},
                                             {7.8, 3.6},
                                             {8.6, 5.6},
                                             {11.2, 5.4}},
                                            1.05);
    Threading threading_;
    bool has_offsets_ = false;
};

class HelixScene final : public Scene {
public:
    HelixScene() {
        threading_.degree = 4;
        threading_.options.clearance = 0.15;
    }

    void frame(Panel& panel, Stage& stage) override {
        Panel::heading("CHANNEL");
        const bool has_new_walls = panel.slider("Segments", segments_, 5, 40) || !walls_;
        if (has_new_walls) build_walls();
        if (threading_.show_controls(panel, 0.3) || has_new_walls) threading_.solve(channel_);
        if (threading_.poll(stage)) build_pipe();

        View& view = stage.view(camera_);
        view.floor({.center = {0, 0, -0.6}, .radius = 11, .spacing = 1});
        for (std::size_t i = 0; i < pipe_.size(); ++i) pipe_[i].draw(view, {}, {piece_colors[i % 2]});
        walls_->draw(view, {}, {palette::white.faded(0.06F)});
        const std::vector<Points>& sections = channel_.sections;
        const auto draw_segment = [&](std::size_t i, const Pen& pen) {
            for (std::size_t k = 0; k < sections[i].size(); ++k)
                view.line(sections[i][k], sections[i + 1][k], pen);
        };
        const Pen edge{palette::muted.faded(0.6F), 1};
        for (const Points& section : sections) view.loop(section, edge);
        for (std::size_t i = 0; i + 1 < sections.size(); ++i) draw_segment(i, edge);
        for (const TightSegment& tight : threading_.path.tight) {
            // The answer may be that to an earlier, longer channel.
            if (tight.segment < segments_)
                draw_segment(static_cast<std::size_t>(tight.segment), {palette::red, 2});
        }
        threading_.show_answer(stage, view);
    }

private:
    void build_walls() {
        channel_ = demo::helix_channel(segments_);
        walls_.emplace(Shape(channel_walls(channel_)));
        set_home({.target = walls_->center() - Vec3(0, 0, 0.35),
                  .reach = Vec2(0.39 * walls_->size()),
                  .yaw = 0.9,
                  .pitch = 0.55});
    }

    void build_pipe() {
        pipe_.clear();
        for (Curve piece : threading_.path.pieces) {
            piece.radius = std::max(threading_.options.clearance, 0.02);
            pipe_.emplace_back(Shape(piece), 2 * fine_detail);
        }
    }

    int segments_ = 20;
    Channel channel_;
    std::optional<Model> walls_;
    std::vector<Model> pipe_;
    Threading threading_;
};

}  // namespace

std::unique_ptr<Scene> make_channel_scene(Library& /*library*/) { return std::make_unique<ChannelScene>(); }
std::unique_ptr<Scene> make_helix_scene(Library& /*library*/) { return std::make_unique<HelixScene>(); }

}  // namespace sleve::viewer
