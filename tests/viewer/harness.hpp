// Runs the viewer as a user would, and reads its pictures.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <string>
#include <vector>

namespace sleve::test {

using Arguments = std::vector<std::string>;

/// A file's name in a folder that lasts as long as the test program.
std::filesystem::path scratch_file(const std::string& name);

/// A program that is killed if it still runs when this ends.
class Process {
public:
    explicit Process(Arguments command);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    [[nodiscard]] pid_t id() const { return id_; }
    [[nodiscard]] bool is_running();
    /// The exit code, or -1 after a signal.
    int wait();
    /// Standard output and standard error so far.
    [[nodiscard]] std::string output() const;

private:
    std::filesystem::path log_;
    pid_t id_ = 0;
    bool has_ended_ = false;
    int status_ = 0;
};

struct Outcome {
    int code = 0;
    std::string output{};
};

Outcome run(const Arguments& command);
/// The viewer's command, with a window that is small enough for software rendering.
Arguments viewer_command(const Arguments& arguments);
/// Whether CTest gave the tests a display. If not, says that the test is skipped.
bool has_own_display();
/// The same for a scene of an optional library.
bool has_scene(const std::string& name);

enum class Hue { blue, orange, white, yellow, red };

/// Only the part of a picture between the bars and right of the panel is looked at.
class Screenshot {
public:
    /// Requires the viewer to exit with this code, which it does not after an error of OpenGL.
    explicit Screenshot(Arguments arguments, int code = 0);

    [[nodiscard]] glm::ivec2 size() const { return size_; }
    [[nodiscard]] const std::string& output() const { return output_; }
    [[nodiscard]] int count(Hue hue) const;
    /// The middle of the largest square of this hue.
    [[nodiscard]] glm::ivec2 thickest(Hue hue) const;
    /// The pixels that differ clearly from those of another picture of this size.
    [[nodiscard]] int differences(const Screenshot& other) const;

private:
    [[nodiscard]] glm::ivec3 at(int x, int y) const;

    glm::ivec2 size_{0};
    std::vector<unsigned char> bytes_;
    std::string output_;
};

}  // namespace sleve::test
