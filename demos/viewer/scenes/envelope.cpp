// A surface between the two sheets of its shell, cut open.
#include "demos/viewer/background.hpp"
#include "demos/viewer/scene.hpp"

namespace sleve::viewer {
namespace {

/// Where triangles cross the plane y = level. Around a solid, the edges form loops.
std::vector<render::Edge> section(std::span<const Vec3> points, std::span<const Triangle> triangles,
                                  double level) {
    std::vector<render::Edge> edges;
    for (const Triangle& triangle : triangles) {
        render::Edge edge{};
        bool crosses = false;
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3& from = points[static_cast<std::size_t>(triangle[k])];
            const Vec3& to = points[static_cast<std::size_t>(triangle[(k + 1) % 3])];
            if ((from.y < level) == (to.y < level)) continue;
            edge[from.y < level ? 0 : 1] = from + (to - from) * ((level - from.y) / (to.y - from.y));
            crosses = true;
        }
        if (crosses) edges.push_back(edge);
    }
    return edges;
}

/// Six times the volume of the cones from `apex` to the triangles.
double cone_volume(const Sheet& sheet, const Vec3& apex) {
    double sum = 0;
    for (const Triangle& triangle : sheet.triangles) {
        const auto corner = [&](std::size_t k) {
            return sheet.points[static_cast<std::size_t>(triangle[k])] - apex;
        };
        sum += dot(corner(0), cross(corner(1), corner(2)));
    }
    return std::abs(sum);
}

struct Enclosure {
    Shell shell{};
    double seconds = 0;
    /// Why there is no shell.
    std::string refusal{};
};

Enclosure build_enclosure(const Shape& shape, double tolerance) {
    Enclosure result;
    try {
        result.seconds = timed([&] { result.shell = enclose(shape, tolerance); });
    } catch (const Error& error) {
        result.refusal = error.what();
    }
    return result;
}

class EnvelopeScene final : public Scene {
public:
    explicit EnvelopeScene(Library& library) : library_(library), choice_(library.find("torus.json")) {}

    bool open(std::span<const int> models) override {
        if (models.size() > 1 || library_.model(models[0]).is_planar()) return false;
        choice_ = models[0];
        body_.reset();
        return true;
    }

    void frame(Panel& panel, Stage& stage) override {
        Panel::heading("SHELL");
        if (panel.menu("Model", choice_, library_.names())) body_.reset();
        const bool is_stale = panel.slider("Tolerance / size", tolerance_, 0.002, 0.1, true) || !body_;
        if (!body_) take_model();
        const Shape& shape = body_->model.shape();
        if (is_stale)
            builder_.ask([shape, tolerance = tolerance_ * shape.info().size] {
                return build_enclosure(shape, tolerance);
            });
        if (std::optional<Enclosure> built = builder_.poll(stage);
            built && !(is_new_model_ && builder_.is_busy()))
            take(std::move(*built));
        Panel::heading("VIEW");
        panel.slider("Cutting plane", cut_, 0, 1);
        panel.toggle("Outer sheet", shows_outer_);
        panel.toggle("Inner sheet", shows_inner_);
        panel.toggle("Edges", shows_edges_);
        draw(stage, stage.view(camera_));

        show_answer(stage);
    }

private:
    void take_model() {
        body_ = {library_.model(choice_)};
        is_new_model_ = true;
        outer_.reset();
        inner_.reset();
        set_home(framing({&*body_}, {.yaw = 0.45, .pitch = 0.5}));
        floor_ = floor_under({&*body_}, camera_);
    }

    void take(Enclosure built) {
        built_ = std::move(built);
        is_new_model_ = false;
        // An open surface has no inside, so the sheet that looks outer is called so.
        Shell& shell = built_.shell;
        const Vec3 center = body_->center();
        if (shell.solid_triangles == 0 && cone_volume(shell.outer, center) < cone_volume(shell.inner, center))
            std::swap(shell.outer, shell.inner);
        outer_.emplace(shell.outer.points, shell.outer.triangles);
        inner_.emplace(shell.inner.points, shell.inner.triangles);
    }

    void show_answer(Stage& stage) const {
        if (builder_.is_busy()) stage.verdict = {Tone::plain, "Building"};
        if (is_new_model_) return;
        Panel::heading("ANSWER");
        if (!built_.refusal.empty()) {
            stage.verdict = {Tone::unsure, "No shell"};
            return Panel::paragraph(built_.refusal, palette::yellow);
        }
        const Shell& shell = built_.shell;
        const std::string margin =
            shell.loose.empty() ? "" : formatted(", with a margin of %.2g", shell.margin);
        if (!builder_.is_busy())
            stage.verdict = {Tone::good, "Enclosed",
                             formatted("in a shell of width %.3g", shell.width) + margin};
        Panel::figure("Patches", std::to_string(body_->model.shape().info().patches));
        Panel::figure("Triangles in a sheet", std::to_string(shell.outer.triangles.size()));
        Panel::figure("Width", formatted("%.5g", shell.width));
        Panel::figure("Time to build", duration_text(built_.seconds));
    }

    void draw(Stage& stage, View& view) const {
        const Model& model = body_->model;
        const double spare = tolerance_ * model.size();
        const Bounds& bounds = model.shape().info().bounds;
        const double level = std::lerp(bounds.min.y - spare, bounds.max.y + spare, cut_);
        const glm::dvec4 behind(0, 1, 0, -level);
        view.floor(floor_);
        model.draw(view, {}, {.color = palette::muted.towards(palette::slate, 0.25F), .cut = behind});
        stage.legend(palette::white, "Surface");
        const std::vector<render::Edge> outline = section(model.mesh().points, model.mesh().triangles, level);
        if (model.shape().info().closed) view.fill(outline, palette::panel.faded(0.85F), FillRule::even_odd);

        const auto draw_sheet = [&](const Sheet& sheet, const render::Mesh& mesh, const Color& color) {
            view.mesh(mesh, {}, {color.faded(0.1F), shows_edges_ ? 0.85 : 0, behind});
            for (const render::Edge& edge : section(sheet.points, sheet.triangles, level))
                view.line(edge[0], edge[1], {color, 2});
        };
        if (inner_ && shows_inner_) {
            draw_sheet(built_.shell.inner, *inner_, palette::blue);
            stage.legend(palette::blue, "Inner sheet");
        }
        if (outer_ && shows_outer_) {
            draw_sheet(built_.shell.outer, *outer_, palette::orange);
            stage.legend(palette::orange, "Outer sheet");
        }
        for (const render::Edge& edge : outline) view.line(edge[0], edge[1], {palette::white, 2});
    }

    Library& library_;
    int choice_;
    double tolerance_ = 0.05;
    double cut_ = 0.36;
    bool shows_outer_ = true;
    bool shows_inner_ = true;
    bool shows_edges_ = true;

    std::optional<Body> body_;
    render::Floor floor_;
    Background<Enclosure> builder_;
    /// No shell of this model has been built yet.
    bool is_new_model_ = true;
    Enclosure built_;
    std::optional<render::Mesh> outer_;
    std::optional<render::Mesh> inner_;
};

}  // namespace

std::unique_ptr<Scene> make_envelope_scene(Library& library) {
    return std::make_unique<EnvelopeScene>(library);
}

}  // namespace sleve::viewer
