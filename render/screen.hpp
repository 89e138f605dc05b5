// The image that a frame is drawn into. It lies off the window, so it can be saved whatever covers that.
#pragma once

#include <filesystem>
#include <memory>

#include "render/camera.hpp"

namespace sleve::render {

class Screen {
public:
    Screen();
    ~Screen();

    /// Starts a frame of this many pixels, with `scale` pixels to a point. Drawing is multisampled.
    void begin(const glm::ivec2& pixels, double scale);
    /// Clears a rectangle and confines drawing to it. Returns its size in pixels.
    [[nodiscard]] Vec2 focus(const Rect& rect) const;
    /// Averages the samples. What is drawn next goes over the whole image, with one sample.
    void resolve() const;
    /// Copies the image to the window's back buffer.
    void present() const;
    /// Writes the image whole or not at all. Throws `Error`.
    void save_png(const std::filesystem::path& path) const;

    [[nodiscard]] double scale() const { return scale_; }

private:
    struct Targets;

    std::unique_ptr<const Targets> targets_;
    glm::ivec2 pixels_{0};
    double scale_ = 1;
};

/// Throws `Error` if any call of OpenGL has failed.
void check_gl_errors();

}  // namespace sleve::render
