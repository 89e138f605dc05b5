#include "render/screen.hpp"

#include <stb_image_write.h>

#include <cerrno>
#include <fstream>
#include <glm/common.hpp>
#include <string>
#include <vector>

#include "render/gl.hpp"

namespace sleve::render {
namespace {

/// Every OpenGL 3.3 has this many.
constexpr GLsizei sample_count = 4;

void attach_storage(const GlObject& buffer, GLenum place, GLenum format, GLsizei samples, glm::ivec2 size) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer.id());
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size.x, size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, place, GL_RENDERBUFFER, buffer.id());
}

void copy_image(GLuint from, GLuint to, const glm::ivec2& size) {
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, size.x, size.y, 0, 0, size.x, size.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

void clear_to(const Color& color) {
    glClearColor(color.red, color.green, color.blue, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

}  // namespace

struct Screen::Targets {
    GlObject sampled{GlObject::Kind::framebuffer};
    GlObject sampled_color{GlObject::Kind::renderbuffer};
    GlObject sampled_depth{GlObject::Kind::renderbuffer};
    GlObject plain{GlObject::Kind::framebuffer};
    GlObject plain_color{GlObject::Kind::renderbuffer};

    explicit Targets(const glm::ivec2& size) {
        glBindFramebuffer(GL_FRAMEBUFFER, sampled.id());
        attach_storage(sampled_color, GL_COLOR_ATTACHMENT0, GL_RGB8, sample_count, size);
        attach_storage(sampled_depth, GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, sample_count, size);
        check_framebuffer();
        glBindFramebuffer(GL_FRAMEBUFFER, plain.id());
        attach_storage(plain_color, GL_COLOR_ATTACHMENT0, GL_RGB8, 0, size);
        check_framebuffer();
    }
};

Screen::Screen() = default;
Screen::~Screen() = default;

void Screen::begin(const glm::ivec2& pixels, double scale) {
    if (pixels != pixels_) targets_ = std::make_unique<Targets>(pixels);
    pixels_ = pixels;
    scale_ = scale;
    glBindFramebuffer(GL_FRAMEBUFFER, targets_->sampled.id());
    glDisable(GL_SCISSOR_TEST);
    clear_to(palette::control);
}

Vec2 Screen::focus(const Rect& rect) const {
    const glm::ivec2 first(round(rect.corner * scale_));
    const glm::ivec2 last(round((rect.corner + rect.size) * scale_));
    const glm::ivec2 size = max(last - first, 1);
    glBindFramebuffer(GL_FRAMEBUFFER, targets_->sampled.id());
    glViewport(first.x, pixels_.y - last.y, size.x, size.y);
    glScissor(first.x, pixels_.y - last.y, size.x, size.y);
    glEnable(GL_SCISSOR_TEST);
    clear_to(palette::background);
    return size;
}

void Screen::resolve() const { copy_image(targets_->sampled.id(), targets_->plain.id(), pixels_); }
void Screen::present() const { copy_image(targets_->plain.id(), 0, pixels_); }

void Screen::save_png(const std::filesystem::path& path) const {
    namespace fs = std::filesystem;
    std::error_code error;
    if (fs::exists(path, error) && !fs::is_regular_file(path, error))
        throw Error(path.string() + ": cannot write: this is not a regular file");

    std::vector<unsigned char> bytes(3 * static_cast<std::size_t>(pixels_.x) *
                                     static_cast<std::size_t>(pixels_.y));
    glBindFramebuffer(GL_READ_FRAMEBUFFER, targets_->plain.id());
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, pixels_.x, pixels_.y, GL_RGB, GL_UNSIGNED_BYTE, bytes.data());
    check_gl_errors();

    const std::string draft = path.string() + ".part";
    std::ofstream file(draft, std::ios::binary);
    const auto append = [](void* stream, void* data, int size) {
        static_cast<std::ofstream*>(stream)->write(static_cast<const char*>(data), size);
    };
    stbi_flip_vertically_on_write(1);
    const bool encoded =
        file && stbi_write_png_to_func(append, &file, pixels_.x, pixels_.y, 3, bytes.data(), 0) != 0;
    if (encoded) file.close();
    if (encoded && file) {
        fs::rename(draft, path, error);
        if (!error) return;
    } else {
        error.assign(errno, std::generic_category());
    }
    const std::string cause = error.message();
    fs::remove(draft, error);
    throw Error(path.string() + ": cannot write: " + cause);
}

void check_gl_errors() {
    const GLenum code = glGetError();
    if (code != GL_NO_ERROR) throw Error("OpenGL reports error " + std::to_string(code));
}

}  // namespace sleve::render
