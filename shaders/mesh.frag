// Glazed clay under a key light, a fill light and the sky. With alpha below 1, glass.

uniform vec4 u_color;
uniform float u_wire;
uniform vec3 u_eye;
uniform vec3 u_key;
uniform vec3 u_fill;
// How far a point is lifted off its surface, so that it does not shadow itself.
uniform float u_lift;
uniform bool u_planar;

in vec3 v_point;
in vec3 v_normal;
in vec3 v_corner;
out vec4 o_color;

float highlight(vec3 normal, vec3 light, vec3 view, float sharpness) {
    return pow(max(dot(normal, normalize(light + view)), 0.0), sharpness);
}

void main() {
    vec3 pixels = v_corner / max(fwidth(v_corner), 1e-6);
    float wire = u_wire * (1.0 - smoothstep(0.2, 1.1, min(pixels.x, min(pixels.y, pixels.z))));
    if (u_planar) {
        o_color = u_color;
        return;
    }
    vec3 view = normalize(u_eye - v_point);
    vec3 normal = normalize(v_normal);
    if (!gl_FrontFacing) normal = -normal;

    float lit = lit_fraction(v_point + u_lift * normal, 0.005);
    float key = max(dot(normal, u_key), 0.0) * mix(0.15, 1.0, lit);
    float fill = pow(0.5 + 0.5 * dot(normal, u_fill), 2.0);
    float rim = pow(1.0 - min(abs(dot(normal, view)), 1.0), 3.0);
    vec3 sky = mix(vec3(0.06, 0.05, 0.07), vec3(0.2, 0.22, 0.27), 0.5 + 0.5 * normal.z);

    vec3 albedo = to_linear(u_color.rgb);
    vec3 color = albedo * (sky + vec3(0.74, 0.71, 0.66) * key + vec3(0.17, 0.18, 0.22) * fill);
    float gloss = lit * (0.42 * highlight(normal, u_key, view, 140.0) + 0.07 * highlight(normal, u_key, view, 14.0));
    gloss += 0.07 * highlight(normal, u_fill, view, 60.0);
    color += gloss + 0.3 * rim * mix(albedo, vec3(0.6, 0.7, 0.9), 0.4);

    float alpha = mix(u_color.a, min(1.0, 3.5 * u_color.a), rim);
    vec3 wire_color = u_color.a < 1.0 ? u_color.rgb : 0.3 * u_color.rgb;
    o_color = mix(vec4(to_display(color), alpha), vec4(wire_color, 1.0), wire);
}
