// The real window, under xdotool's mouse and keyboard. Its title carries the verdict.
#include <catch2/catch.hpp>
#include <chrono>
#include <thread>

#include "tests/viewer/harness.hpp"

namespace sleve::test {
namespace {

class ViewerWindow {
public:
    explicit ViewerWindow(const Arguments& arguments) : viewer_(viewer_command(arguments)) {
        const Arguments search{"xdotool", "search", "--all", "--pid", std::to_string(viewer_.id()),
                               "--name",  "Sleve: "};
        wait_until([&] {
            const Outcome found = run(search);
            window_ = found.output.substr(0, found.output.find('\n'));
            return found.code == 0;
        });
    }

    void expect(const std::string& words) {
        INFO("waiting for a title with: " << words);
        wait_until([&] {
            return run({"xdotool", "getwindowname", window_}).output.find(words) != std::string::npos;
        });
    }

    void drag(const glm::ivec2& from, const glm::ivec2& to) const {
        move(from);
        send({"mousedown", "1"});
        move((from + to) / 2);
        move(to);
        send({"mouseup", "1"});
    }

    void press(const std::string& key) const { send({"windowfocus", window_, "key", key}); }
    void resize(const std::string& width, const std::string& height) const {
        send({"windowsize", window_, width, height});
    }

    /// Returns the exit code.
    int quit() {
        press("ctrl+q");
        wait_until([&] { return !viewer_.is_running(); });
        return viewer_.wait();
    }

private:
    static void send(Arguments command) {
        command.insert(command.begin(), "xdotool");
        REQUIRE(run(command).code == 0);
    }

    void move(const glm::ivec2& place) const {
        send({"mousemove", "--window", window_, std::to_string(place.x), std::to_string(place.y)});
    }

    /// Nothing here waits for a fixed time, so a loaded machine only makes the test slower.
    template <class Condition>
    void wait_until(const Condition& condition) {
        using namespace std::chrono_literals;
        const auto deadline = std::chrono::steady_clock::now() + 90s;
        while (!condition()) {
            if (!viewer_.is_running() && !condition()) FAIL("the viewer ended: " << viewer_.output());
            if (std::chrono::steady_clock::now() > deadline)
                FAIL("the viewer did not answer: " << viewer_.output());
            std::this_thread::sleep_for(100ms);
        }
    }

    Process viewer_;
    std::string window_;
};

}  // namespace

TEST_CASE("dragging one model into the other flips the verdict, and dragging it back restores it") {
    if (!has_own_display()) return;
    const Screenshot picture({"--scene", "surfaces"});
    const glm::ivec2 orange = picture.thickest(Hue::orange);
    const glm::ivec2 blue = picture.thickest(Hue::blue);
    ViewerWindow window({"--scene", "surfaces"});
    window.expect("Surface separation - Separated");
    const glm::ivec2 inside = orange + (blue - orange) * 2 / 3;
    window.drag(orange, inside);
    window.expect("Touching");
    window.drag(inside, orange);
    window.expect("Separated");
    CHECK(window.quit() == 0);
}

TEST_CASE("dragging a control point across the other curve flips the verdict; keys and resizing work") {
    if (!has_own_display()) return;
    const Arguments arguments{"--scene", "curves", "--set", "Other bounds=off"};
    const glm::ivec2 handle = Screenshot(arguments).thickest(Hue::blue);
    ViewerWindow window(arguments);
    window.expect("Curve separation - Separated");
    window.drag(handle, {handle.x, 480});
    window.expect("Touching");
    window.resize("700", "450");
    window.press("r");
    window.expect("Separated");
    window.press("1");
    window.expect("The slefe");
    CHECK(window.quit() == 0);
}

TEST_CASE("the path follows a wall that is dragged") {
    if (!has_own_display()) return;
    if (!has_scene("channel")) return;
    const glm::ivec2 corner = Screenshot({"--scene", "channel"}).thickest(Hue::white);
    const glm::ivec2 far(corner.x, 490);
    ViewerWindow window({"--scene", "channel"});
    window.expect("Threaded");
    window.drag(corner, far);
    window.expect("channel - No");
    window.drag(far, corner);
    window.expect("Threaded");
    CHECK(window.quit() == 0);
}

}  // namespace sleve::test
