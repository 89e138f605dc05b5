// Two models that the mouse moves, and what the queries say of them.
#include <sleve/intersect.hpp>

#include "demos/viewer/scene.hpp"
#include "demos/viewer/scenes/control_net.hpp"

namespace sleve::viewer {
namespace {

constexpr std::array body_colors{palette::blue, palette::orange};
enum Query : int { distance_query, contact_query, intersection_query };

class SurfaceScene final : public Scene {
public:
    explicit SurfaceScene(Library& library)
        : library_(library),
          choices_{library.find("octopus.obj"), library.find("mug.obj")},
          bodies_{Body{library.model(choices_[0])}, Body{library.resized(choices_[1], 2)}} {
        bodies_[0].pose.rotation = turned(0, 0, -1.15);
        bodies_[1].place({1.6, 0.05, 0.8}, turned(0.45, -0.68, -0.25));
        set_home({.target = {0.6, 0, 0.25}, .reach = {1.95, 1.5}, .yaw = 0, .pitch = 0.3});
        floor_ = floor_under({&bodies_[0], &bodies_[1]}, camera_);
    }

    bool open(std::span<const int> models) override {
        const bool is_planar = library_.model(models[0]).is_planar();
        choices_ = {models[0],
                    models.size() > 1 ? models[1] : library_.find(is_planar ? "gear.svg" : "link.obj")};
        arrange();
        return true;
    }

    void frame(Panel& panel, Stage& stage) override {
        if (show_controls(panel)) is_stale_ = true;
        View& view = stage.view(camera_);
        for (std::size_t i = 0; i < 2 && edits_cages_; ++i)
            is_stale_ |= edit_control_net(view, bodies_[i], body_colors[i].towards(palette::white, 0.7F));
        is_stale_ |= drag_bodies(view, {&bodies_[0], &bodies_[1]});
        if (std::exchange(is_stale_, false)) ask();

        view.floor(floor_);
        const float opacity = verdict_ == Verdict::contained ? 0.2F : 1;
        for (std::size_t i = 0; i < 2; ++i) bodies_[i].draw(view, body_colors[i].faded(opacity));
        stage.verdict = verdict_ == Verdict::separated  ? Badge{Tone::good, "Separated"}
                        : verdict_ == Verdict::touching ? Badge{Tone::bad, "Touching"}
                                                        : Badge{Tone::bad, "Contained"};
        Panel::heading("ANSWER");
        if (query_ == distance_query) show_distance(stage, view);
        if (query_ == contact_query) show_contacts(stage, view);
        if (query_ == intersection_query) show_intersection(stage, view);
        show_cost(seconds_, report_.work, report_.status);
    }

private:
    [[nodiscard]] double size() const { return std::min(bodies_[0].model.size(), bodies_[1].model.size()); }

    /// Sets the models side by side. The user's keep their size, and bundled ones are scaled to suit.
    void arrange() {
        const std::size_t lead =
            library_.is_bundled(choices_[0]) && !library_.is_bundled(choices_[1]) ? 1 : 0;
        const Model leader = library_.model(choices_[lead]);
        const int other = choices_[1 - lead];
        const bool suits = std::abs(std::log2(library_.model(other).size() / leader.size())) < 1;
        const bool is_kept = !library_.is_bundled(other) || (suits && library_.is_bundled(choices_[lead]));
        bodies_[1 - lead] = {is_kept ? library_.model(other) : library_.resized(other, 0.7 * leader.size())};
        bodies_[lead] = {leader};

        const bool is_planar = bodies_[0].model.is_planar() && bodies_[1].model.is_planar();
        const Vec3 right(1, 0, 0);
        const auto reach = [&](std::size_t i, double sign) {
            return bodies_[i].model.extent(bodies_[i].pose, sign * right);
        };
        bodies_[0].place(Vec3(0), {1, 0, 0, 0});
        bodies_[1].place(Vec3(0), is_planar ? turned(0, 0, 0.4) : turned(0.7, 0.3, 0.4));
        bodies_[1].pose.translation.x += reach(0, 1) + reach(1, -1) + 0.08 * size();
        set_home(framing({&bodies_[0], &bodies_[1]}, {.planar = is_planar}));
        floor_ = floor_under({&bodies_[0], &bodies_[1]}, camera_);
        is_stale_ = true;
    }

    bool show_controls(Panel& panel) {
        Panel::heading("MODELS");
        const bool has_new_a = panel.menu("Blue", choices_[0], library_.names());
        if (panel.menu("Orange", choices_[1], library_.names()) || has_new_a) arrange();
        panel.toggle("Edit cages", edits_cages_);

        Panel::heading("QUERY");
        bool changed = panel.choice("Query", query_, {"Distance", "Contacts", "Intersection"});
        if (panel.buttons({"Push together"}) == 0) push_together();
        changed |= panel.slider("Tolerance / size", relative_tolerance(), 1e-9, 1e-2, true);
        if (query_ == contact_query) changed |= panel.slider("Margin / size", margin_, 0, 0.1);
        if (query_ != distance_query) return changed;
        changed |= panel.menu("Bound", bound_, {"automatic", "slefe", "shell", "hull", "obb", "aabb"});
        panel.toggle("Visited boxes", shows_boxes_);
        if (shows_boxes_) panel.slider("Tree depth", box_depth_, 0, 10);
        return changed;
    }

    double& relative_tolerance() { return tolerances_.at(static_cast<std::size_t>(query_)); }

    /// Closes the gap and goes further: a little for a contact, and more for a curve worth seeing.
    void push_together() {
        const Distance gap =
            distance(bodies_[0].model.shape(), bodies_[0].pose, bodies_[1].model.shape(), bodies_[1].pose);
        if (gap.lower > 0) push_ = -gap.normal;
        bodies_[1].pose.translation +=
            (gap.upper + (query_ == intersection_query ? 0.28 : 0.02) * size()) * push_;
        is_stale_ = true;
    }

    void ask() {
        const Shape& a = bodies_[0].model.shape();
        const Shape& b = bodies_[1].model.shape();
        const Pose& pose_a = bodies_[0].pose;
        const Pose& pose_b = bodies_[1].pose;
        const double tolerance = relative_tolerance() * size();
        verdict_ = collide(a, pose_a, b, pose_b, {.tolerance = tolerance}).verdict;
        if (query_ == distance_query) {
            DistanceOptions options{.tolerance = tolerance, .bound = static_cast<Bound>(bound_)};
            seconds_ = timed([&] { gap_ = distance(a, pose_a, b, pose_b, options); });
            report_ = {gap_.status, gap_.work};
            options.trace = &boxes_;
            distance(a, pose_a, b, pose_b, options);
        } else if (query_ == contact_query) {
            const ContactOptions options{.tolerance = tolerance, .margin = margin_ * size()};
            seconds_ = timed([&] { report_ = contacts(a, pose_a, b, pose_b, contacts_, options); });
        } else {
            seconds_ = timed(
                [&] { report_ = intersect(a, pose_a, b, pose_b, crossing_, {.tolerance = tolerance}); });
        }
    }

    void show_distance(Stage& stage, View& view) const {
        show_bracket(gap_.lower, gap_.upper);
        if (verdict_ == Verdict::separated) stage.verdict.detail = formatted("by %.6g", gap_.upper);
        view.line(gap_.point_a, gap_.point_b, {palette::white, 2.5F, Layer::front});
        for (const Vec3& point : {gap_.point_a, gap_.point_b}) view.dot(point, palette::white, 8);
        stage.legend(palette::white, "Closest points");
        if (shows_boxes_) draw_boxes(stage, view);
    }

    void draw_boxes(Stage& stage, View& view) const {
        constexpr std::size_t most_drawn = 1000;
        int deepest = 0;
        for (const VisitedBox& box : boxes_) deepest = std::max(deepest, box.depth);
        const int depth = std::min(box_depth_, deepest);
        // A box is listed once for each that it was paired with.
        std::vector<Vec3> drawn;
        for (const VisitedBox& box : boxes_) {
            if (box.depth != depth || drawn.size() == most_drawn || std::ranges::count(drawn, box.center) > 0)
                continue;
            drawn.push_back(box.center);
            view.box(box.center, box.half_axes,
                     {palette::green.towards(palette::white, 0.25F), 1.2F, Layer::xray});
        }
        stage.legend(palette::green, formatted("Boxes visited at depth %d of %d", depth, deepest));
    }

    void show_contacts(Stage& stage, View& view) const {
        stage.verdict.detail = counted(contacts_.size(), "contact");
        Panel::figure("Contacts", std::to_string(contacts_.size()));
        Panel::figure("Least distance", contacts_.empty() ? "-" : formatted("%.8f", contacts_[0].distance));
        for (const Contact& contact : contacts_) {
            const Color& color = contact.distance < 0 ? palette::yellow : palette::white;
            draw_arrow(view, contact.point_b, contact.point_a + 0.14 * size() * contact.normal,
                       {color, 2, Layer::front});
            view.dot(contact.point_a, color, 7);
        }
        stage.legend(palette::yellow, "Penetrating contact and its normal");
        stage.legend(palette::white, "Contact within the margin");
    }

    void show_intersection(Stage& stage, View& view) const {
        std::size_t points = 0;
        for (const std::vector<Vec3>& polyline : crossing_.polylines) {
            view.polyline(polyline, {palette::white, 3, Layer::xray});
            points += polyline.size();
        }
        std::vector<Hit> marks = crossing_.hits;
        marks.insert(marks.end(), crossing_.coincident.begin(), crossing_.coincident.end());
        for (const Overlap& overlap : crossing_.overlaps)
            marks.insert(marks.end(), {overlap.from, overlap.to});
        for (const Hit& hit : marks) view.dot(hit.point, palette::white, 8);
        if (points > 0) stage.verdict.detail = "along " + counted(crossing_.polylines.size(), "curve");
        Panel::figure("Curves", std::to_string(crossing_.polylines.size()));
        Panel::figure("Points on them", std::to_string(points));
        Panel::figure("Isolated points", std::to_string(crossing_.hits.size()));
        stage.legend(palette::white, "Intersection");
    }

    Library& library_;
    std::array<int, 2> choices_;
    std::array<Body, 2> bodies_;
    render::Floor floor_;
    Vec3 push_{-1, 0, 0};

    int query_ = distance_query;
    int bound_ = 0;
    /// For each query. An intersection curve costs points in step with its tolerance.
    std::array<double, 3> tolerances_{1e-6, 1e-6, 1e-4};
    double margin_ = 0.05;
    bool edits_cages_ = false;
    bool shows_boxes_ = true;
    int box_depth_ = 2;

    bool is_stale_ = true;
    Verdict verdict_ = Verdict::separated;
    Distance gap_;
    std::vector<VisitedBox> boxes_;
    std::vector<Contact> contacts_;
    Intersection crossing_;
    Report report_;
    double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Scene> make_surface_scene(Library& library) {
    return std::make_unique<SurfaceScene>(library);
}

}  // namespace sleve::viewer
