// A polynomial between the two sides of its slefe.
#include <sleve/slefe.hpp>

#include "demos/viewer/scene.hpp"
#include "demos/viewer/scenes/bezier.hpp"

namespace sleve::viewer {
namespace {

constexpr int most_halvings = 4;
/// The graph's width. The parameter runs from 0 to 1 across it.
constexpr double graph_width = 4;

std::vector<double> heights(const Points& points) {
    std::vector<double> values;
    for (const Vec3& point : points) values.push_back(point.y);
    return values;
}

std::vector<Points> halved(const std::vector<Points>& pieces) {
    std::vector<Points> result;
    for (const Points& piece : pieces) {
        for (const Points& half : halves(piece)) result.push_back(half);
    }
    return result;
}

/// The greatest height of the convex hull, which it has at a control point.
double hull_width(const Points& piece) {
    const Points hull = convex_hull(piece);
    double widest = 0;
    for (std::size_t i = 0; i < hull.size(); ++i) {
        const Vec3& from = hull[i];
        const Vec3 edge = hull[(i + 1) % hull.size()] - from;
        for (const Vec3& corner : hull) {
            const double along = (corner.x - from.x) / edge.x;
            if (along >= 0 && along <= 1)
                widest = std::max(widest, std::abs(from.y + along * edge.y - corner.y));
        }
    }
    return widest;
}

class SlefeScene final : public Scene {
public:
    SlefeScene() {
        set_home({.target = {graph_width / 2, 0, 0}, .reach = {2.35, 1.75}, .planar = true});
        place({-0.75, 1.3, 0.95, -1.35, 0.55});
    }

    void frame(Panel& panel, Stage& stage) override {
        show_controls(panel);
        View& view = stage.view(camera_);
        view.floor({.spacing = 0.25});
        for (Vec3& point : points_) {
            Vec3 moved = point;
            if (!view.handle(&point, moved, palette::white, 11)) continue;
            point.y = moved.y;
            seconds_.reset();
        }
        if (!seconds_) {
            const std::vector<double> coefficients = heights(points_);
            seconds_ = timed([&] { slefe(coefficients, segments_); });
        }

        Panel::heading("WIDTH");
        std::vector<Points> pieces{points_};
        double before = 0;
        for (int level = 0; level <= most_halvings; ++level, pieces = halved(pieces)) {
            double width = 0;
            for (const Points& piece : pieces)
                width = std::max(width, slefe(heights(piece), segments_).width());
            const std::string ratio = level > 0 && width > 1e-12 ? formatted("÷%.1f  ", before / width) : "";
            Panel::figure(counted(pieces.size(), "piece"), ratio + formatted("%.5f", width),
                          level == halvings_ ? palette::green : palette::muted);
            if (level == halvings_) draw(stage, view, pieces, width);
            before = width;
        }
        Panel::heading("COST");
        Panel::figure("One slefe", duration_text(*seconds_));
    }

private:
    void place(const std::vector<double>& values) {
        points_.clear();
        const auto degree = static_cast<double>(values.size() - 1);
        for (const double value : values)
            points_.emplace_back(graph_width * static_cast<double>(points_.size()) / degree, value, 0);
    }

    void show_controls(Panel& panel) {
        Panel::heading("FUNCTION");
        int degree = static_cast<int>(points_.size()) - 1;
        if (panel.slider("Degree", degree, 2, 9)) {
            // The new coefficients lie on the old control polygon.
            const Slefe polygon{.lower = heights(points_)};
            std::vector<double> values;
            for (int k = 0; k <= degree; ++k)
                values.push_back(polygon.lower_at(static_cast<double>(k) / degree));
            place(values);
            seconds_.reset();
        }
        if (panel.slider("Segments", segments_, 1, max_segments)) seconds_.reset();
        panel.slider("Halvings", halvings_, 0, most_halvings);
        panel.toggle("Convex hull", shows_hull_);
    }

    void draw(Stage& stage, View& view, const std::vector<Points>& pieces, double width) const {
        double hull = 0;
        for (const Points& piece : pieces) {
            hull = std::max(hull, hull_width(piece));
            if (shows_hull_) view.convex(convex_hull(piece), palette::slate.faded(0.2F));
        }
        view.polyline(points_, {.color = palette::muted.faded(0.7F), .width = 1.2F, .dash = 5});
        for (const Points& piece : pieces) draw_slefe(view, piece);
        view.polyline(smooth_line({.points = points_}), {palette::white, 2.2F});

        stage.verdict = {Tone::plain, formatted("Width %.3g", width),
                         hull > 1.1 * width
                             ? formatted("%.1f times thinner than the convex hull", hull / width)
                             : formatted("the convex hull's is %.3g", hull)};
        stage.legend(palette::white, "Polynomial");
        stage.legend(palette::orange, "Upper bound");
        stage.legend(palette::blue, "Lower bound");
        if (shows_hull_) stage.legend(palette::slate, "Convex hull of the coefficients");
    }

    void draw_slefe(View& view, const Points& piece) const {
        const Slefe bounds = slefe(heights(piece), segments_);
        Points lower;
        Points upper;
        for (std::size_t i = 0; i < bounds.lower.size(); ++i) {
            const double x = std::lerp(piece.front().x, piece.back().x, static_cast<double>(i) / segments_);
            lower.emplace_back(x, bounds.lower[i], 0);
            upper.emplace_back(x, bounds.upper[i], 0);
            if (i > 0)
                view.convex(Points{lower[i - 1], lower[i], upper[i], upper[i - 1]},
                            palette::green.faded(0.2F));
            view.line(lower[i], upper[i], {palette::green.faded(0.5F), 1});
        }
        view.polyline(lower, {palette::blue, 2});
        view.polyline(upper, {palette::orange, 2});
    }

    Points points_;
    int segments_ = 4;
    int halvings_ = 0;
    bool shows_hull_ = true;
    std::optional<double> seconds_;
};

}  // namespace

std::unique_ptr<Scene> make_slefe_scene(Library& /*library*/) { return std::make_unique<SlefeScene>(); }

}  // namespace sleve::viewer
