// Two planar curves, told apart by four bounds side by side.
#include <sleve/intersect.hpp>
#include <sleve/midpath.hpp>

#include "demos/viewer/scene.hpp"
#include "demos/viewer/scenes/curve_bounds.hpp"

namespace sleve::viewer {
namespace {

constexpr std::array curve_colors{palette::blue, palette::orange};
/// In the order of `CurveBound`.
constexpr std::array bound_names{"Sleves", "Convex hulls", "Oriented boxes", "Axis-aligned boxes"};

class CurveScene final : public Scene {
public:
    CurveScene() { set_home({.target = {0, 0.05, 0}, .reach = {2.1, 1.55}, .planar = true}); }

    void frame(Panel& panel, Stage& stage) override {
        bool changed = show_controls(panel) || !gap_;
        const int side = shows_all_ ? 2 : 1;
        std::vector<View*> views;
        for (int i = 0; i < side * side; ++i) {
            views.push_back(&stage.view(camera_, side, side));
            changed |= follow_mouse(*views.back());
        }
        if (changed) ask();
        const bool apart = gap_->lower > 0;
        stage.verdict = apart ? Badge{Tone::good, "Separated"} : Badge{Tone::bad, "Touching"};
        for (std::size_t i = 0; i < views.size(); ++i) draw(*views[i], i);
        if (!shows_all_) stage.verdict = std::exchange(views[0]->badge, {});

        Panel::heading("THE LIBRARY'S ANSWER");
        show_bracket(gap_->lower, gap_->upper);
        show_cost(seconds_, gap_->work, gap_->status);
        Panel::figure("Intersections", std::to_string(crossings_.hits.size() + crossings_.overlaps.size()),
                      apart ? palette::white : palette::yellow);
    }

private:
    bool show_controls(Panel& panel) {
        Panel::heading("CURVES AND BOUNDS");
        bool changed = panel.choice("Curves", preset_, {"Nested quartics", "Splines"});
        if (changed) curves_ = preset_ == 0 ? nested_quartics() : crossing_splines();
        changed |= panel.slider("Sleve segments", segments_, 2, 12);
        changed |= panel.slider("Depth limit", max_depth_, 0, 10);
        panel.toggle("Other bounds", shows_all_);
        panel.toggle("Mid-path", shows_mid_path_);
        return changed;
    }

    bool follow_mouse(View& view) {
        bool moved = false;
        for (std::size_t side = 0; side < 2; ++side) {
            for (Vec3& point : curves_[side].points)
                moved |= view.handle(&point, point, curve_colors[side], 7);
        }
        if (const std::optional<Ray> ray = view.press()) {
            const Vec3 point(ray->origin.x, ray->origin.y, 0);
            const double to_first = closest(Shape(curves_[0]), {}, point).upper;
            const double to_second = closest(Shape(curves_[1]), {}, point).upper;
            if (std::min(to_first, to_second) < 12 * view.lens().point_size(point))
                view.hold(&curves_[to_first < to_second ? 0 : 1], point);
        }
        for (Curve& curve : curves_) {
            const std::optional<Drag> drag = view.drag(&curve);
            if (!drag || !drag->moved) continue;
            Vec3 middle(0);
            for (const Vec3& point : curve.points) middle += point / static_cast<double>(curve.points.size());
            for (Vec3& point : curve.points) point = middle + drag->shift + drag->turn * (point - middle);
            moved = true;
        }
        return moved;
    }

    void ask() {
        for (Curve& curve : curves_) {
            for (Vec3& point : curve.points) point.z = 0;
        }
        for (std::size_t i = 0; i < tests_.size(); ++i)
            tests_[i] = separate_curves(curves_, static_cast<CurveBound>(i), segments_, max_depth_);
        const Shape a(curves_[0]);
        const Shape b(curves_[1]);
        seconds_ = timed([&] { gap_ = distance(a, {}, b, {}); });
        intersect(a, {}, b, {}, crossings_);
    }

    [[nodiscard]] Badge badge_of(const CurveSeparation& test) const {
        const std::string cost =
            test.subdivisions == 0
                ? "with no subdivision"
                : "after " + counted(static_cast<std::size_t>(test.subdivisions), "subdivision");
        if (test.separated) return {Tone::good, "Separated", cost};
        return gap_->lower > 0 ? Badge{Tone::unsure, "Undecided", cost} : Badge{Tone::bad, "Touching", cost};
    }

    void draw(View& view, std::size_t bound) const {
        view.floor({.spacing = 0.25});
        view.caption = bound_names.at(bound);
        view.badge = badge_of(tests_[bound]);
        for (std::size_t side = 0; side < 2; ++side) {
            const Color& color = curve_colors[side];
            view.polyline(curves_[side].points, {.color = color.faded(0.35F), .width = 1, .dash = 4});
            for (const BoundedPiece& piece : tests_[bound].pieces[side]) {
                const Color& tint = piece.overlaps ? palette::purple : color;
                for (const Points& cell : piece.cells) view.convex(cell, tint.faded(0.24F));
                view.loop(piece.outline, {tint.faded(0.85F), 1});
            }
        }
        for (std::size_t side = 0; side < 2; ++side) {
            view.polyline(smooth_line(curves_[side]),
                          {curve_colors[side].towards(palette::white, 0.55F), 1.8F});
            if (shows_mid_path_ && bound == 0) draw_mid_path(view, curves_[side]);
        }
        if (gap_->lower > 0) view.line(gap_->point_a, gap_->point_b, {palette::green, 2.5F});
        for (const Hit& hit : crossings_.hits) view.dot(hit.point, palette::yellow, 9);
        for (const Overlap& overlap : crossings_.overlaps) {
            for (const Hit& end : {overlap.from, overlap.to}) view.dot(end.point, palette::yellow, 9);
        }
    }

    void draw_mid_path(View& view, const Curve& curve) const {
        for (const CurveSpan& span : bezier_spans(curve)) {
            const Points points = mid_path(span, segments_).points;
            view.polyline(points, {palette::green, 1.4F});
            for (const Vec3& point : points) view.line(point, point, {palette::green, 5});
        }
    }

    std::array<Curve, 2> curves_ = nested_quartics();
    int preset_ = 0;
    int segments_ = 4;
    int max_depth_ = 8;
    bool shows_all_ = true;
    bool shows_mid_path_ = false;

    std::array<CurveSeparation, 4> tests_;
    std::optional<Distance> gap_;
    Intersection crossings_;
    double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Scene> make_curve_scene(Library& /*library*/) { return std::make_unique<CurveScene>(); }

}  // namespace sleve::viewer
