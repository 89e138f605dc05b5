/* Each kind of find, against a closed form. */
#include "check.h"

static sleve_shape* bezier(const double* points, size_t count) {
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_curve(parts, &(sleve_curve){.points = points, .point_count = count, .planar = 1}));
    return end_shape(parts);
}

/* Never null, so that the checks can go on. */
static const sleve_intersection* or_empty(const sleve_intersection* found) {
    static const sleve_intersection empty = {.hits = NULL};
    return found != NULL ? found : &empty;
}

static void test_crossings(void) {
    /* y = 1 - x^2, and y = 0 from x = -2 to 2. */
    sleve_shape* arch = bezier((const double[]){-1, 0, 0, 0, 2, 0, 1, 0, 0}, 3);
    sleve_shape* line = bezier((const double[]){-2, 0, 0, 2, 0, 0}, 2);
    sleve_intersection* found = NULL;
    CHECK_OK(sleve_intersect(arch, NULL, line, &(sleve_pose){{0, 0.75, 0}, {0, 0, 0, 1}}, NULL, &found));
    CHECK(or_empty(found)->hit_count == 2 && found->report.status == SLEVE_CONVERGED);
    for (size_t i = 0; i < or_empty(found)->hit_count; ++i) {
        const double x = (double)i - 0.5;
        CHECK_NEAR(found->hits[i].point.x, x);
        CHECK_NEAR(found->hits[i].location_a.u, (x + 1) / 2);
        CHECK_NEAR(found->hits[i].location_b.u, (x + 2) / 4);
    }
    sleve_intersection_destroy(found);

    CHECK_OK(sleve_intersect(line, NULL, line, &(sleve_pose){{3, 0, 0}, {0, 0, 0, 1}}, NULL, &found));
    CHECK(or_empty(found)->overlap_count == 1 && fabs(found->overlaps[0].from.point.x - 1) < 1e-5 &&
          fabs(found->overlaps[0].to.point.x - 2) < 1e-5);
    sleve_intersection_destroy(found);

    CHECK_FAILS(sleve_intersect(line, NULL, line, NULL, &(sleve_options){.tolerance = -1}, &found),
                SLEVE_ERROR_ARGUMENT, "tolerance");
    CHECK(found == NULL);
    sleve_intersection_destroy(NULL);
    sleve_shape_destroy(arch);
    sleve_shape_destroy(line);
}

static void test_self(void) {
    sleve_shape* loop = bezier((const double[]){-1, 0, 0, 3, 2, 0, -3, 2, 0, 1, 0, 0}, 4);
    sleve_shape* arch = bezier((const double[]){-1, 0, 0, 0, 2, 0, 1, 0, 0}, 3);
    sleve_intersection* found = NULL;
    CHECK_OK(sleve_self_intersect(loop, NULL, NULL, &found));
    CHECK(or_empty(found)->hit_count == 1 && fabs(found->hits[0].point.x) < 1e-5 &&
          fabs(found->hits[0].point.y - 0.6) < 1e-5);
    sleve_intersection_destroy(found);

    sleve_collide_result result = {0};
    CHECK_OK(sleve_self_collide(loop, NULL, NULL, &result));
    CHECK(result.verdict == SLEVE_TOUCHING);
    CHECK_OK(sleve_self_collide(arch, NULL, NULL, &result));
    CHECK(result.verdict == SLEVE_SEPARATED);
    sleve_shape_destroy(loop);
    sleve_shape_destroy(arch);
}

static void test_surfaces(void) {
    const double corners[] = {-1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0};
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_surface(parts, &(sleve_surface){.points = corners, .rows = 2, .columns = 2}));
    sleve_shape* square = end_shape(parts);

    /* Stood on edge and moved along x, it cuts the other from x = -0.5 to 1. */
    sleve_intersection* found = NULL;
    CHECK_OK(
        sleve_intersect(square, NULL, square, &(sleve_pose){{0.5, 0.25, 0}, {1, 0, 0, 1}}, NULL, &found));
    CHECK(or_empty(found)->polyline_count == 1);
    for (size_t i = 0; i < or_empty(found)->polyline_count; ++i) {
        const sleve_polyline line = found->polylines[i];
        CHECK_NEAR(fabs(line.points[line.point_count - 1].x - line.points[0].x), 1.5);
        for (size_t j = 0; j < line.point_count; ++j) CHECK_NEAR(line.points[j].y, 0.25);
    }
    sleve_intersection_destroy(found);

    CHECK_OK(sleve_intersect(square, NULL, square, NULL, NULL, &found));
    CHECK(or_empty(found)->coincident_count == 1 && fabs(found->coincident[0].point.z) < 1e-5);
    sleve_intersection_destroy(found);
    sleve_shape_destroy(square);
}

void test_intersections(void) {
    test_crossings();
    test_self();
    test_surfaces();
}
