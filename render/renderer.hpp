// Draws pictures with OpenGL 3.3.
#pragma once

#include "render/camera.hpp"
#include "render/picture.hpp"
#include "render/screen.hpp"

namespace sleve::render {

class Renderer {
public:
    /// Compiles the shaders. Needs a current context.
    Renderer();
    ~Renderer();

    /// Fills the lens' rectangle of the screen, between its `begin` and its `resolve`.
    void draw(const Picture& picture, const Lens& lens, const Screen& screen) const;

private:
    struct Resources;
    class Pass;

    std::unique_ptr<const Resources> resources_;
};

}  // namespace sleve::render
