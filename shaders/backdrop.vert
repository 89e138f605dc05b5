// One triangle that covers the view, with the ray of each pixel.

uniform mat4 u_clip_to_world;

out vec3 v_near;
out vec3 v_far;

vec3 unproject(vec2 place, float depth) {
    vec4 point = u_clip_to_world * vec4(place, depth, 1.0);
    return point.xyz / point.w;
}

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    v_near = unproject(corner, -1.0);
    v_far = unproject(corner, 0.9);
    gl_Position = vec4(corner, 0.0, 1.0);
}
