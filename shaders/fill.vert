// Unlit triangles.

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec4 a_color;

uniform mat4 u_world_to_clip;

out vec4 v_color;

void main() {
    v_color = a_color;
    gl_Position = u_world_to_clip * vec4(a_position, 1.0);
}
