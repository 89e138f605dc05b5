// A segment with round ends and a soft edge.

uniform float u_opacity;

noperspective in vec2 v_place;
flat in vec4 v_color;
flat in vec3 v_sizes;
out vec4 o_color;

void main() {
    float beyond = max(max(-v_place.x, v_place.x - v_sizes.x), 0.0);
    float dash = v_sizes.z;
    if (dash > 0.0) beyond = max(beyond, abs(mod(v_place.x, 2.0 * dash) - dash) - 0.45 * dash);
    float cover = clamp(v_sizes.y + 0.5 - length(vec2(beyond, v_place.y)), 0.0, 1.0);
    o_color = vec4(v_color.rgb, v_color.a * cover * u_opacity);
}
