/* Drops a ball on a model: how far apart do they start, and when do they first touch? */
#include <sleve/sleve.h>
#include <stdio.h>
#include <stdlib.h>

static void check(sleve_code code) {
    if (code == SLEVE_OK) return;
    fprintf(stderr, "%s\n", sleve_last_error());
    exit(2);
}

int main(int argc, char** argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s MODEL\n", argv[0]);
        return 2;
    }
    sleve_shape* model = NULL;
    check(sleve_shape_load(argv[1], NULL, &model));

    sleve_parts* parts = NULL;
    sleve_shape* ball = NULL;
    check(sleve_parts_create(&parts));
    check(sleve_add_sphere(parts, &(sleve_vec3){0, 0, 0}, 0.25));
    check(sleve_shape_create(parts, &ball));
    sleve_parts_destroy(parts);

    const sleve_motion fall = {.from = {{0, 0, 5}, {0, 0, 0, 1}}, .to = {{0, 0, -5}, {0, 0, 0, 1}}};
    sleve_distance_result gap;
    check(sleve_distance(model, NULL, ball, &fall.from, &(sleve_options){.tolerance = 1e-9}, &gap));
    printf("the distance is between %.10f and %.10f\n", gap.lower, gap.upper);

    sleve_sweep_result sweep;
    check(sleve_sweep(model, NULL, ball, &fall, NULL, &sweep));
    if (sweep.impact == SLEVE_HIT)
        printf("the ball lands at time %g, at height %g\n", sweep.time, sweep.point.z);

    sleve_shape_destroy(ball);
    sleve_shape_destroy(model);
    return sweep.impact == SLEVE_HIT ? 0 : 1;
}
