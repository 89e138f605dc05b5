// The floor: a pool of light with a grid and shadows. In the plane, graph paper.

uniform vec4 u_color;
// The centre, and the radius at which the floor has faded.
uniform vec4 u_floor;
uniform float u_spacing;
uniform bool u_planar;

in vec3 v_near;
in vec3 v_far;
out vec4 o_color;

float grid(vec2 place) {
    vec2 cells = place / u_spacing;
    vec2 per_pixel = fwidth(cells);
    vec2 pixels = abs(fract(cells + 0.5) - 0.5) / per_pixel;
    float uncrowded = 1.0 - smoothstep(0.05, 0.25, max(per_pixel.x, per_pixel.y));
    return (1.0 - min(min(pixels.x, pixels.y), 1.0)) * uncrowded;
}

void main() {
    vec3 ray = v_far - v_near;
    float along = (u_floor.z - v_near.z) / ray.z;
    vec3 point = v_near + along * ray;
    float line = grid(point.xy);
    if (u_planar) {
        o_color = vec4(u_color.rgb + 0.035 * line, 1.0);
        return;
    }
    if (ray.z >= 0.0 || along < 0.0) discard;
    float pool = 1.0 - smoothstep(0.0, 1.0, length(point.xy - u_floor.xy) / u_floor.w);
    vec3 color = u_color.rgb + pool * (vec3(0.085, 0.1, 0.13) + 0.07 * line);
    o_color = vec4(color * mix(1.0, lit_fraction(point, 0.012), 0.5 * sqrt(pool)), 1.0);
}
