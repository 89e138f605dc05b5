#include "render/gl.hpp"

#include <array>
#include <numeric>
#include <string>

#include "shader_text.hpp"

namespace sleve::render {
namespace {

void attach_shader(GLuint program, GLenum stage, const char* text) {
    const std::array sources{"#version 330 core\n", stage == GL_FRAGMENT_SHADER ? glsl::common_glsl : "",
                             text};
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, static_cast<GLsizei>(sources.size()), sources.data(), nullptr);
    glCompileShader(shader);
    GLint compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    std::array<char, 2048> log{};
    glGetShaderInfoLog(shader, static_cast<GLsizei>(log.size()), nullptr, log.data());
    glAttachShader(program, shader);
    glDeleteShader(shader);
    if (compiled == 0) throw Error(std::string("a shader does not compile: ") + log.data());
}

}  // namespace

GlObject::GlObject(Kind kind) : kind_(kind) {
    if (kind == Kind::buffer) glGenBuffers(1, &id_);
    if (kind == Kind::vertex_array) glGenVertexArrays(1, &id_);
    if (kind == Kind::texture) glGenTextures(1, &id_);
    if (kind == Kind::renderbuffer) glGenRenderbuffers(1, &id_);
    if (kind == Kind::framebuffer) glGenFramebuffers(1, &id_);
    if (kind == Kind::program) id_ = glCreateProgram();
}

GlObject::~GlObject() {
    if (kind_ == Kind::buffer) glDeleteBuffers(1, &id_);
    if (kind_ == Kind::vertex_array) glDeleteVertexArrays(1, &id_);
    if (kind_ == Kind::texture) glDeleteTextures(1, &id_);
    if (kind_ == Kind::renderbuffer) glDeleteRenderbuffers(1, &id_);
    if (kind_ == Kind::framebuffer) glDeleteFramebuffers(1, &id_);
    if (kind_ == Kind::program) glDeleteProgram(id_);
}

Program::Program(const char* vertex_text, const char* fragment_text) {
    attach_shader(program_.id(), GL_VERTEX_SHADER, vertex_text);
    attach_shader(program_.id(), GL_FRAGMENT_SHADER, fragment_text);
    glLinkProgram(program_.id());
    GLint linked = 0;
    glGetProgramiv(program_.id(), GL_LINK_STATUS, &linked);
    if (linked != 0) return;
    std::array<char, 2048> log{};
    glGetProgramInfoLog(program_.id(), static_cast<GLsizei>(log.size()), nullptr, log.data());
    throw Error(std::string("shaders do not link: ") + log.data());
}

void Program::set(const char* name, bool value) const { glUniform1i(find(name), value ? 1 : 0); }
void Program::set(const char* name, double value) const {
    glUniform1f(find(name), static_cast<float>(value));
}

void Program::set(const char* name, const Vec2& value) const {
    const glm::vec2 narrow(value);
    glUniform2fv(find(name), 1, &narrow.x);
}

void Program::set(const char* name, const Vec3& value) const {
    const glm::vec3 narrow(value);
    glUniform3fv(find(name), 1, &narrow.x);
}

void Program::set(const char* name, const glm::dvec4& value) const {
    const glm::vec4 narrow(value);
    glUniform4fv(find(name), 1, &narrow.x);
}

void Program::set(const char* name, const Color& value) const {
    glUniform4f(find(name), value.red, value.green, value.blue, value.alpha);
}

void Program::set(const char* name, const glm::dmat4& value) const {
    const glm::mat4 narrow(value);
    glUniformMatrix4fv(find(name), 1, GL_FALSE, &narrow[0].x);
}

VertexBuffer::VertexBuffer(std::initializer_list<int> widths, bool per_instance) {
    bind();
    glBindBuffer(GL_ARRAY_BUFFER, buffer_.id());
    const int stride = std::accumulate(widths.begin(), widths.end(), 0) * static_cast<int>(sizeof(float));
    GLuint attribute = 0;
    std::size_t offset = 0;
    for (const int width : widths) {
        glEnableVertexAttribArray(attribute);
        glVertexAttribPointer(attribute, width, GL_FLOAT, GL_FALSE, stride, reinterpret_cast<void*>(offset));
        glVertexAttribDivisor(attribute++, per_instance ? 1 : 0);
        offset += static_cast<std::size_t>(width) * sizeof(float);
    }
}

void VertexBuffer::upload(std::span<const std::byte> bytes, GLenum usage) const {
    bind();
    glBindBuffer(GL_ARRAY_BUFFER, buffer_.id());
    glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(bytes.size()), bytes.data(), usage);
}

void check_framebuffer() {
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        throw Error("OpenGL cannot make a picture of this size and format");
}

}  // namespace sleve::render
