// Stands before every fragment shader: colour spaces and the key light's shadow.

uniform sampler2DShadow u_shadow_map;
uniform mat4 u_shadow_matrix;
uniform bool u_has_shadow;

vec3 to_linear(vec3 color) { return color * color; }
vec3 to_display(vec3 color) { return sqrt(max(color, 0.0)); }

// 1 in the light and 0 in full shadow. `blur` is a fraction of the shadow map's side.
float lit_fraction(vec3 point, float blur) {
    if (!u_has_shadow) return 1.0;
    vec3 place = (u_shadow_matrix * vec4(point, 1.0)).xyz * 0.5 + 0.5;
    place.z = min(place.z, 1.0);
    const int taps = 16;
    const float golden_angle = 2.39996;
    float sum = 0.0;
    for (int i = 0; i < taps; ++i) {
        float turn = golden_angle * float(i);
        vec2 offset = blur * sqrt((float(i) + 0.5) / float(taps)) * vec2(cos(turn), sin(turn));
        sum += textureLod(u_shadow_map, vec3(place.xy + offset, place.z), 0.0);
    }
    return sum / float(taps);
}
