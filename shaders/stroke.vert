// Widens each segment to a rectangle on the screen. Core OpenGL has no wide lines of its own.

layout(location = 0) in vec3 a_from;
layout(location = 1) in vec3 a_to;
layout(location = 2) in vec4 a_color;
// The width and the length of a dash, in points.
layout(location = 3) in vec2 a_style;

uniform mat4 u_world_to_clip;
uniform vec2 u_half_size;
uniform float u_scale;
uniform vec3 u_eye;
uniform bool u_planar;

// Pixels along and across the segment.
noperspective out vec2 v_place;
flat out vec4 v_color;
// The length, half the width, and the length of a dash, in pixels.
flat out vec3 v_sizes;

// A stroke that lies on a surface is drawn a little nearer, so that the surface does not hide it.
vec4 to_clip(vec3 point) { return u_world_to_clip * vec4(u_planar ? point : mix(point, u_eye, 0.003), 1.0); }

vec4 cut_at_near_plane(vec4 point, vec4 other) {
    float here = point.z + point.w;
    float there = other.z + other.w;
    return here < 0.0 && there > 0.0 ? mix(point, other, here / (here - there)) : point;
}

void main() {
    vec4 from = cut_at_near_plane(to_clip(a_from), to_clip(a_to));
    vec4 to = cut_at_near_plane(to_clip(a_to), from);
    vec2 chord = (to.xy / to.w - from.xy / from.w) * u_half_size;
    float span = length(chord);
    vec2 along = span > 1e-4 ? chord / span : vec2(1.0, 0.0);

    bool is_end = (gl_VertexID & 1) == 1;
    float half_width = 0.5 * a_style.x * u_scale;
    vec2 corner = (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0) * (half_width + 1.0);
    v_place = corner + vec2(is_end ? span : 0.0, 0.0);
    v_color = a_color;
    v_sizes = vec3(span, half_width, a_style.y * u_scale);
    gl_Position = is_end ? to : from;
    gl_Position.xy += (corner.x * along + corner.y * vec2(-along.y, along.x)) / u_half_size * gl_Position.w;
}
