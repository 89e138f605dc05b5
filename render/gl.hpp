// Owners of OpenGL's objects. All need a current context, from their making to their end.
#pragma once

#include <epoxy/gl.h>

#include <glm/mat4x4.hpp>
#include <initializer_list>
#include <sleve/types.hpp>
#include <span>

#include "render/color.hpp"

namespace sleve::render {

class GlObject {
public:
    enum class Kind { buffer, vertex_array, texture, renderbuffer, framebuffer, program };

    explicit GlObject(Kind kind);
    GlObject(const GlObject&) = delete;
    GlObject& operator=(const GlObject&) = delete;
    ~GlObject();

    [[nodiscard]] GLuint id() const { return id_; }

private:
    Kind kind_;
    GLuint id_ = 0;
};

class Program {
public:
    /// Throws `Error` with the driver's log.
    Program(const char* vertex_text, const char* fragment_text);

    void use() const { glUseProgram(program_.id()); }
    // These set a uniform of the program in use.
    void set(const char* name, bool value) const;
    void set(const char* name, double value) const;
    void set(const char* name, const Vec2& value) const;
    void set(const char* name, const Vec3& value) const;
    void set(const char* name, const glm::dvec4& value) const;
    void set(const char* name, const Color& value) const;
    void set(const char* name, const glm::dmat4& value) const;

private:
    [[nodiscard]] GLint find(const char* name) const { return glGetUniformLocation(program_.id(), name); }

    GlObject program_{GlObject::Kind::program};
};

/// Vertices whose attributes are all floats, packed in order.
class VertexBuffer {
public:
    /// `widths` counts the floats of each attribute.
    VertexBuffer(std::initializer_list<int> widths, bool per_instance = false);

    void bind() const { glBindVertexArray(array_.id()); }
    /// Leaves the buffer bound.
    void upload(std::span<const std::byte> bytes, GLenum usage) const;

private:
    GlObject array_{GlObject::Kind::vertex_array};
    GlObject buffer_{GlObject::Kind::buffer};
};

/// Throws `Error` if the bound framebuffer cannot be drawn to.
void check_framebuffer();

}  // namespace sleve::render
