#include <stdio.h>

#include "check.h"

static int checks = 0;
static int failures = 0;

void check(int holds, const char* text, const char* file, int line) {
    ++checks;
    if (holds) return;
    ++failures;
    printf("%s:%d: failed: %s\n    last error: %s\n", file, line, text, sleve_last_error());
}

sleve_parts* begin_shape(void) {
    sleve_parts* parts = NULL;
    CHECK_OK(sleve_parts_create(&parts));
    return parts;
}

sleve_shape* end_shape(sleve_parts* parts) {
    sleve_shape* shape = NULL;
    CHECK_OK(sleve_shape_create(parts, &shape));
    sleve_parts_destroy(parts);
    return shape;
}

/* Programs that were compiled against an earlier header depend on these. */
static void test_sizes(void) {
    if (sizeof(void*) != 8) return;
    CHECK(sizeof(sleve_curve) == 72 && sizeof(sleve_surface) == 80 && sizeof(sleve_polygons) == 64);
    CHECK(sizeof(sleve_cage_tags) == 72 && sizeof(sleve_load_options) == 56 && sizeof(sleve_options) == 64);
    CHECK(sizeof(sleve_info) == 120 && sizeof(sleve_mass) == 120);
    CHECK(sizeof(sleve_convex) == 40 && sizeof(sleve_motion) == 136 && sizeof(sleve_contact) == 168);
    CHECK(sizeof(sleve_distance_result) == 224 && sizeof(sleve_collide_result) == 192);
    CHECK(sizeof(sleve_closest_result) == 176 && sizeof(sleve_raycast_result) == 168);
    CHECK(sizeof(sleve_contacts_result) == 88 && sizeof(sleve_sweep_result) == 200);
    CHECK(sizeof(sleve_hit) == 88 && sizeof(sleve_polyline) == 16 && sizeof(sleve_intersection) == 136);
}

int main(void) {
    CHECK(strcmp(sleve_last_error(), "") == 0);
    CHECK(strchr(sleve_version(), '.') != NULL);
    test_sizes();
    test_shapes();
    test_queries();
    test_intersections();
    printf("%d of %d checks failed\n", failures, checks);
    return failures > 0;
}
