#include "demos/viewer/application.hpp"

#include <cstdio>
#include <utility>

#include "demos/viewer/chrome.hpp"
#include "render/renderer.hpp"

namespace sleve::viewer {
namespace {

std::size_t scene_index(const std::string& name) {
    const auto found =
        std::ranges::find_if(scene_list(), [&](const SceneEntry& entry) { return entry.name == name; });
    if (found == scene_list().end()) throw Error("there is no scene \"" + name + "\"; --list names them");
    return static_cast<std::size_t>(found - scene_list().begin());
}

class Application {
public:
    explicit Application(const Options& options)
        : options_(options),
          chosen_(options.scene.empty() ? 0 : scene_index(options.scene)),
          window_(options.window),
          library_(options.bundled_models),
          settings_(options.settings),
          scenes_(scene_list().size()) {}

    bool run() {
        open(options_.models);
        for (int count = 0; options_.frames == 0 ? !window_.should_close() : count < options_.frames;
             ++count) {
            // A hidden window shows only its last frame.
            frame(!options_.window.hidden || count + 1 == options_.frames);
            if (!settings_.empty() && !failed_)
                throw SettingError("--set: this scene shows no control \"" + settings_.begin()->first + "\"");
        }
        if (!options_.screenshot.empty()) screen_.save_png(options_.screenshot);
        return !failed_;
    }

private:
    struct Slot {
        std::unique_ptr<Scene> scene;
        /// Its making failed. It is tried again when it is restarted.
        bool broken = false;
    };

    void report(Tone tone, const std::string& text) {
        if (std::ranges::any_of(notices_, [&](const Notice& notice) { return notice.text == text; })) return;
        std::fprintf(stderr, "sleve-demo: %s%s\n", tone == Tone::bad ? "" : "warning: ", text.c_str());
        notices_.insert(tone == Tone::bad ? notices_.begin() : notices_.end(), {tone, text});
        failed_ |= tone == Tone::bad;
    }

    /// What the library refuses is shown in the window, and the viewer goes on.
    template <class Action>
    void attempt(const Action& action) {
        try {
            action();
        } catch (const Error& error) {
            report(Tone::bad, error.what());
        }
    }

    Scene* scene() {
        Slot& slot = scenes_[chosen_];
        if (!slot.scene && !slot.broken) attempt([&] { slot.scene = scene_list()[chosen_].make(library_); });
        slot.broken = !slot.scene;
        return slot.scene.get();
    }

    void open(const std::vector<std::filesystem::path>& paths) {
        if (paths.empty()) return;
        notices_.clear();
        std::vector<int> models;
        std::vector<std::string> warnings;
        for (const auto& path : paths)
            attempt([&] { models.push_back(library_.open(path, options_.flat, warnings)); });
        for (const std::string& warning : warnings) report(Tone::unsure, warning);
        if (models.empty()) return;
        attempt([&] {
            if (scene() != nullptr && scene()->open(models)) return;
            chosen_ = scene_index("surfaces");
            if (scene() != nullptr) scene()->open(models);
        });
    }

    void press(char key) {
        stage_.let_go();
        const auto digit = static_cast<std::size_t>(key - '1');
        if (digit < scenes_.size()) chosen_ = digit;
        if (key == 'R') scenes_[chosen_] = {};
        if (key == 'F' && scene() != nullptr) scene()->reset_camera();
    }

    /// Frames are 1/60 s apart when they are counted, so that a screenshot can be repeated.
    double frame_seconds() {
        const auto now = std::chrono::steady_clock::now();
        const double passed = std::chrono::duration<double>(now - std::exchange(last_frame_, now)).count();
        return options_.frames > 0 ? 1.0 / 60 : std::min(passed, 0.05);
    }

    void frame(bool is_drawn) {
        const Input input = window_.begin_frame(options_.frames == 0 && !stage_.is_animated());
        const Vec2 size = Vec2(input.pixels) / input.scale;
        open(input.dropped);
        for (const char key : input.keys) press(key);
        chosen_ = show_tabs(size, chosen_);
        const SceneEntry& entry = scene_list()[chosen_];

        stage_.begin(stage_rect(size), input.pointer);
        stage_.seconds = frame_seconds();
        stage_.is_repeatable = options_.frames > 0;
        {
            const SidePanel side(size, entry);
            Panel panel(settings_);
            if (scene() != nullptr) attempt([&] { scene()->frame(panel, stage_); });
        }
        stage_.end();
        show_overlays(stage_, entry.hint);
        show_notices(stage_.rect(), notices_);
        if (is_drawn) {
            draw(input);
        } else {
            Window::drop_interface();
        }
        const std::string& verdict = stage_.verdict.word;
        window_.set_title(std::string("Sleve: ") + entry.title + (verdict.empty() ? "" : " - " + verdict));
    }

    void draw(const Input& input) {
        screen_.begin(input.pixels, input.scale);
        if (stage_.views().empty()) (void)screen_.focus(stage_.rect());
        for (const View& view : stage_.views()) renderer_.draw(view, view.lens(), screen_);
        screen_.resolve();
        Window::draw_interface();
        if (!options_.window.hidden) {
            screen_.present();
            window_.swap();
        }
        render::check_gl_errors();
    }

    const Options& options_;
    std::size_t chosen_;
    // All that follows holds OpenGL objects, and must end before the window does.
    Window window_;
    render::Screen screen_;
    render::Renderer renderer_;
    Library library_;
    Settings settings_;
    std::vector<Slot> scenes_;
    Stage stage_;
    std::vector<Notice> notices_;
    std::chrono::steady_clock::time_point last_frame_;
    bool failed_ = false;
};

}  // namespace

bool run_viewer(const Options& options) { return Application(options).run(); }

}  // namespace sleve::viewer
