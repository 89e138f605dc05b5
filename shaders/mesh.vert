// Places a mesh, for the picture and for the shadow map.

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;

uniform mat4 u_world_to_clip;
uniform mat4 u_model;
uniform vec4 u_cut;

out vec3 v_point;
out vec3 v_normal;
// Barycentric coordinates, where no two triangles share a vertex.
out vec3 v_corner;

void main() {
    vec4 point = u_model * vec4(a_position, 1.0);
    v_point = point.xyz;
    v_normal = mat3(u_model) * a_normal;
    v_corner = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
    gl_ClipDistance[0] = dot(u_cut, point);
    gl_Position = u_world_to_clip * point;
}
