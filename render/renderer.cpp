#include "render/renderer.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>

#include "render/gl.hpp"
#include "shader_text.hpp"

namespace sleve::render {
namespace {

constexpr int shadow_map_side = 1024;
constexpr double hidden_opacity = 0.22;

glm::dmat4 model_matrix(const Picture::Instance& instance) {
    return glm::translate(glm::dmat4(1), placed(instance.pose, instance.mesh.center())) *
           glm::mat4_cast(normalize(instance.pose.rotation));
}

}  // namespace

struct Renderer::Resources {
    Program backdrop{glsl::backdrop_vert, glsl::backdrop_frag};
    Program mesh{glsl::mesh_vert, glsl::mesh_frag};
    Program shadow{glsl::mesh_vert, glsl::shadow_frag};
    Program fill{glsl::fill_vert, glsl::fill_frag};
    Program stroke{glsl::stroke_vert, glsl::stroke_frag};
    GlObject no_vertices{GlObject::Kind::vertex_array};
    VertexBuffer corners{{3, 4}};
    VertexBuffer strokes{{3, 3, 4, 2}, true};
    GlObject shadow_map{GlObject::Kind::texture};
    GlObject shadow_target{GlObject::Kind::framebuffer};

    Resources() {
        glBindTexture(GL_TEXTURE_2D, shadow_map.id());
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, shadow_map_side, shadow_map_side, 0,
                     GL_DEPTH_COMPONENT, GL_FLOAT, nullptr);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        glBindFramebuffer(GL_FRAMEBUFFER, shadow_target.id());
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow_map.id(), 0);
        glDrawBuffer(GL_NONE);
        glReadBuffer(GL_NONE);
        check_framebuffer();
    }
};

/// The drawing of one picture.
class Renderer::Pass {
public:
    Pass(const Resources& resources, const Picture::Content& content, const Lens& lens, const Screen& screen)
        : gl_(resources), content_(content), lens_(lens), screen_(screen), planar_(lens.camera().planar) {
        // The lights turn with the camera, so that no side of a model is left dark.
        const Vec3 towards_eye = cross(lens.right(), Vec3(0, 0, 1));
        key_ = normalize(-0.45 * lens.right() + 0.5 * towards_eye + Vec3(0, 0, 1));
        fill_ = normalize(lens.right() + 0.7 * lens.back() - 0.1 * lens.up());
    }

    void run() {
        glBindTexture(GL_TEXTURE_2D, gl_.shadow_map.id());
        if (!planar_ && !content_.solids.empty()) cast_shadows();
        const Vec2 half_size = screen_.focus(lens_.rect()) / 2.0;
        set_shared_uniforms(half_size);
        glDisable(GL_DEPTH_TEST);
        if (content_.floor) draw_floor(*content_.floor);

        if (!planar_) glEnable(GL_DEPTH_TEST);
        for (const Picture::Instance& solid : content_.solids) draw_mesh(gl_.mesh, solid);
        glDepthMask(GL_FALSE);
        glEnable(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        gl_.corners.upload(std::as_bytes(std::span(content_.corners)), GL_STREAM_DRAW);
        for (const Picture::Batch& batch : content_.batches) draw_batch(batch);
        glDisable(GL_DEPTH_TEST);
        draw_strokes(content_.front, 1);
        glDepthMask(GL_TRUE);
        glDisable(GL_BLEND);
    }

private:
    /// Aims the shadow map at the solids that are near enough to the target to matter.
    void aim_key_light() {
        const Camera& camera = lens_.camera();
        const double range = 2.5 * std::max(camera.reach.x, camera.reach.y);
        double radius = range / 100;
        for (const Picture::Instance& solid : content_.solids) {
            const Vec3 center = placed(solid.pose, solid.mesh.center());
            radius = std::max(radius, std::min(range, length(center - camera.target) + solid.mesh.radius()));
        }
        shadow_radius_ = 1.05 * radius;
        const double r = shadow_radius_;
        shadow_matrix_ = glm::ortho(-r, r, -r, r, -3 * r, 3 * r) *
                         glm::lookAt(camera.target, camera.target - r * key_, lens_.right());
    }

    void cast_shadows() {
        aim_key_light();
        glBindFramebuffer(GL_FRAMEBUFFER, gl_.shadow_target.id());
        glDisable(GL_SCISSOR_TEST);
        glViewport(0, 0, shadow_map_side, shadow_map_side);
        glClear(GL_DEPTH_BUFFER_BIT);
        // The map's border stays empty, since it stands for all that lies beyond.
        glEnable(GL_SCISSOR_TEST);
        glScissor(1, 1, shadow_map_side - 2, shadow_map_side - 2);
        glEnable(GL_DEPTH_TEST);
        gl_.shadow.use();
        gl_.shadow.set("u_world_to_clip", shadow_matrix_);
        for (const Picture::Instance& solid : content_.solids) draw_mesh(gl_.shadow, solid);
    }

    void set_shared_uniforms(const Vec2& half_size) const {
        for (const Program* program : {&gl_.backdrop, &gl_.mesh, &gl_.fill, &gl_.stroke}) {
            program->use();
            program->set("u_world_to_clip", lens_.world_to_clip());
            program->set("u_eye", lens_.eye());
            program->set("u_planar", planar_);
            program->set("u_has_shadow", shadow_radius_ > 0);
            program->set("u_shadow_matrix", shadow_matrix_);
        }
        gl_.stroke.set("u_half_size", half_size);
        gl_.stroke.set("u_scale", screen_.scale());
        gl_.mesh.use();
        gl_.mesh.set("u_key", key_);
        gl_.mesh.set("u_fill", fill_);
        gl_.mesh.set("u_lift", 0.014 * shadow_radius_);
    }

    void draw_floor(const Floor& floor) const {
        gl_.backdrop.use();
        gl_.backdrop.set("u_clip_to_world", inverse(lens_.world_to_clip()));
        gl_.backdrop.set("u_color", palette::background);
        gl_.backdrop.set("u_floor", glm::dvec4(floor.center, floor.radius));
        gl_.backdrop.set("u_spacing", floor.spacing);
        glBindVertexArray(gl_.no_vertices.id());
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }

    static void draw_mesh(const Program& program, const Picture::Instance& instance) {
        program.use();
        program.set("u_model", model_matrix(instance));
        program.set("u_color", instance.material.color);
        program.set("u_wire", instance.material.wire);
        program.set("u_cut", instance.material.cut);
        glEnable(GL_CLIP_DISTANCE0);
        instance.mesh.draw();
        glDisable(GL_CLIP_DISTANCE0);
    }

    /// The far side goes first, which sorts a simple shape's triangles well enough.
    void draw_glass(Picture::Instance instance) const {
        const double wire = instance.material.wire;
        glEnable(GL_CULL_FACE);
        for (const GLenum culled : {GLenum{GL_FRONT}, GLenum{GL_BACK}}) {
            glCullFace(culled);
            instance.material.wire = culled == GL_FRONT ? wire / 3 : wire;
            draw_mesh(gl_.mesh, instance);
        }
        glDisable(GL_CULL_FACE);
    }

    void draw_strokes(std::span<const Picture::Stroke> strokes, double opacity) const {
        if (strokes.empty()) return;
        gl_.stroke.use();
        gl_.stroke.set("u_opacity", opacity);
        gl_.strokes.upload(std::as_bytes(strokes), GL_STREAM_DRAW);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(strokes.size()));
    }

    void draw_triangles(const Picture::Batch& batch) const {
        gl_.fill.use();
        gl_.corners.bind();
        glDrawArrays(GL_TRIANGLES, static_cast<GLint>(batch.first), static_cast<GLsizei>(batch.count));
    }

    /// Counts windings in the stencil, then paints once where the count says so, and clears it.
    void draw_fill(const Picture::Batch& batch) const {
        glEnable(GL_STENCIL_TEST);
        glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
        glStencilFunc(GL_ALWAYS, 0, 255);
        glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_INCR_WRAP, GL_INCR_WRAP);
        glStencilOpSeparate(GL_BACK, GL_KEEP, GL_DECR_WRAP, GL_DECR_WRAP);
        draw_triangles(batch);
        glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
        glStencilFunc(GL_NOTEQUAL, 0, batch.kind == Picture::Kind::nonzero_fill ? 255 : 1);
        glStencilOp(GL_ZERO, GL_ZERO, GL_ZERO);
        draw_triangles(batch);
        glDisable(GL_STENCIL_TEST);
    }

    void draw_batch(const Picture::Batch& batch) const {
        const auto strokes = [&] { return std::span(content_.strokes).subspan(batch.first, batch.count); };
        switch (batch.kind) {
            case Picture::Kind::xray_strokes:
                glDepthFunc(GL_GEQUAL);
                if (!planar_) draw_strokes(strokes(), hidden_opacity);
                glDepthFunc(GL_LESS);
                [[fallthrough]];
            case Picture::Kind::strokes:
                return draw_strokes(strokes(), 1);
            case Picture::Kind::triangles:
                return draw_triangles(batch);
            case Picture::Kind::nonzero_fill:
            case Picture::Kind::even_odd_fill:
                return draw_fill(batch);
            case Picture::Kind::glass:
                return draw_glass(content_.glass[batch.first]);
        }
    }

    const Resources& gl_;
    const Picture::Content& content_;
    const Lens& lens_;
    const Screen& screen_;
    bool planar_;
    Vec3 key_{0};
    Vec3 fill_{0};
    double shadow_radius_ = 0;
    glm::dmat4 shadow_matrix_{1};
};

Renderer::Renderer() : resources_(std::make_unique<Resources>()) {}
Renderer::~Renderer() = default;

void Renderer::draw(const Picture& picture, const Lens& lens, const Screen& screen) const {
    Pass(*resources_, picture.content(), lens, screen).run();
}

}  // namespace sleve::render
