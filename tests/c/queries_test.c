/* Each query, between a box of half extents (2, 1, 1) and a ball of radius 0.5. */
#include "check.h"

static sleve_pose at(double x, double y, double z) { return (sleve_pose){{x, y, z}, {0, 0, 0, 1}}; }

static void test_distance(const sleve_shape* box, const sleve_shape* ball) {
    const sleve_pose quarter_turn = {{0, 0, 0}, {0, 0, 1, 1}};
    const sleve_pose pose = at(0, 5, 0);
    sleve_options options = {.tolerance = 1e-9};
    sleve_distance_result result = {0};
    CHECK_OK(sleve_cache_create(&options.cache));
    for (options.bound = SLEVE_BOUND_AUTOMATIC; options.bound <= SLEVE_BOUND_SLEFE; ++options.bound) {
        CHECK_OK(sleve_distance(box, &quarter_turn, ball, &pose, &options, &result));
        CHECK(result.report.status == SLEVE_CONVERGED && result.upper - result.lower <= 1e-9);
        CHECK(result.lower <= 2.5 && 2.5 <= result.upper + 1e-14);
        CHECK_NEAR(result.point_a.y, 2);
        CHECK_NEAR(result.point_b.y, 4.5);
        CHECK_NEAR(result.normal.y, 1);
        CHECK(result.location_a.part == 0 && result.location_b.part == 0);
    }
    sleve_cache_destroy(options.cache);
}

static void test_budget(void) {
    sleve_shape* ring = NULL;
    const sleve_pose pose = {{0.3, 0.2, 3}, {0.3, 0.1, 0.2, 1}};
    sleve_distance_result full = {0};
    sleve_distance_result cut = {0};
    CHECK_OK(sleve_shape_load(MODELS "ring.obj", NULL, &ring));
    CHECK_OK(sleve_distance(ring, NULL, ring, &pose, NULL, &full));
    CHECK_OK(sleve_distance(ring, NULL, ring, &pose, &(sleve_options){.budget = 1, .bound = SLEVE_BOUND_AABB},
                            &cut));
    CHECK(full.report.status == SLEVE_CONVERGED && full.report.nodes > 0);
    CHECK(cut.report.status == SLEVE_BUDGET_EXHAUSTED && cut.lower <= full.upper && full.lower <= cut.upper);
    sleve_shape_destroy(ring);
}

static int32_t verdict(const sleve_shape* box, const sleve_shape* ball, double height, double clearance) {
    const sleve_pose pose = at(0, 0, height);
    sleve_collide_result result = {.verdict = -1};
    CHECK_OK(sleve_collide(box, NULL, ball, &pose, clearance, NULL, &result));
    return result.verdict;
}

static void test_collide(const sleve_shape* box, const sleve_shape* ball) {
    CHECK(verdict(box, ball, 2, 0) == SLEVE_SEPARATED);
    CHECK(verdict(box, ball, 2, 0.6) == SLEVE_TOUCHING);
    CHECK(verdict(box, ball, 0, 0) == SLEVE_CONTAINED);
}

static void test_point_and_ray(const sleve_shape* box) {
    const sleve_pose pose = at(0, 0, 1);
    sleve_closest_result nearest = {0};
    CHECK_OK(sleve_closest(box, &pose, &(sleve_vec3){0, 0, 1.75}, NULL, &nearest));
    CHECK(nearest.inside);
    CHECK_NEAR(nearest.lower, 0.25);
    CHECK_NEAR(nearest.point.z, 2);
    CHECK_NEAR(nearest.normal.z, 1);

    const sleve_vec3 origin = {0.5, 0.25, 5};
    const sleve_vec3 down = {0, 0, -2};
    sleve_raycast_result ray = {0};
    CHECK_OK(sleve_raycast(box, &pose, &origin, &down, INFINITY, NULL, &ray));
    CHECK(ray.hit);
    CHECK_NEAR(ray.distance, 3);
    CHECK_NEAR(ray.point.x, 0.5);
    CHECK_NEAR(ray.normal.z, 1);
    CHECK_OK(sleve_raycast(box, &pose, &origin, &down, 2.9, &(sleve_options){.any_hit = 1}, &ray));
    CHECK(!ray.hit);
}

/* A rod along x, whose half length is at `user`. */
static void rod_support(void* user, const sleve_vec3* direction, sleve_vec3* point) {
    *point = (sleve_vec3){copysign(*(const double*)user, direction->x), 0, 0};
}

static void test_contacts(const sleve_shape* box, const sleve_shape* ball) {
    sleve_pose pose = at(0.5, 0.2, 1.4);
    sleve_contact contacts[4] = {{.distance = 0}};
    sleve_contacts_result result = {0};
    CHECK_OK(sleve_contacts(box, NULL, ball, &pose, 0, NULL, contacts, 4, &result));
    CHECK(result.count == 1 && result.found == 1);
    CHECK_NEAR(contacts[0].distance, -0.1);
    CHECK_NEAR(contacts[0].normal.z, 1);
    CHECK_NEAR(contacts[0].point_a.z, 1);
    CHECK_NEAR(contacts[0].point_b.z, 0.9);
    CHECK_OK(sleve_contacts(box, NULL, ball, &pose, 0, NULL, NULL, 0, &result));
    CHECK(result.count == 0 && result.found == 1);

    double half_length = 1;
    const sleve_convex rod = {.support = rod_support, .user = &half_length, .radius = 0.25};
    pose = (sleve_pose){{0, 0.1, 1.9}, {0, sin(0.25), 0, cos(0.25)}};
    CHECK_OK(sleve_contacts_convex(box, NULL, &rod, &pose, 0.1, NULL, contacts, 4, &result));
    CHECK(result.count == 0);
    CHECK_OK(sleve_contacts_convex(box, NULL, &rod, &pose, 0.2, NULL, contacts, 4, &result));
    CHECK(result.count >= 1);
    CHECK_NEAR(contacts[0].distance, 0.65 - sin(0.5));
}

static void test_penetration(const sleve_shape* box, const sleve_shape* ball) {
    const sleve_pose pose = at(0.5, 0.2, 0.7);
    sleve_penetration_result result = {0};
    CHECK_OK(sleve_penetration(box, NULL, ball, &pose, NULL, &result));
    CHECK(result.report.status == SLEVE_CONVERGED && result.lower <= 0.8 && 0.8 <= result.upper);
    CHECK_NEAR(result.normal.z, 1);
}

static void test_sweep(const sleve_shape* box, const sleve_shape* ball) {
    sleve_motion motion = {.from = at(0, 0, 5), .to = at(0, 0, -5)};
    sleve_sweep_result result = {0};
    CHECK_OK(sleve_sweep(box, NULL, ball, &motion, NULL, &result));
    CHECK(result.impact == SLEVE_HIT && result.time <= 0.35);
    CHECK_NEAR(result.time, 0.35);
    CHECK_NEAR(result.normal.z, 1);

    double half_length = 1;
    const sleve_convex rod = {.support = rod_support, .user = &half_length, .radius = 0.25};
    CHECK_OK(sleve_sweep_convex(box, NULL, &rod, &motion, NULL, &result));
    CHECK(result.impact == SLEVE_HIT && result.location_b.part == -1);
    CHECK_NEAR(result.time, 0.375);

    /* The ball's centre moves by a refit instead. */
    const double center[] = {0, 0, -10};
    sleve_shape* sunk = NULL;
    CHECK_OK(sleve_shape_refit(ball, center, 1, &sunk));
    motion.to = motion.from;
    CHECK_OK(sleve_sweep(box, NULL, ball, &motion, NULL, &result));
    CHECK(result.impact == SLEVE_MISS);
    motion.deformed = sunk;
    CHECK_OK(sleve_sweep(box, NULL, ball, &motion, NULL, &result));
    CHECK_NEAR(result.time, 0.35);
    sleve_shape_destroy(sunk);
}

static void test_invalid_queries(const sleve_shape* box) {
    const sleve_pose zero = {{0, 0, 0}, {0, 0, 0, 0}};
    const sleve_code invalid = SLEVE_ERROR_ARGUMENT;
    sleve_distance_result result = {.lower = 7};
    CHECK_FAILS(sleve_distance(box, NULL, NULL, NULL, NULL, &result), invalid, "sleve_distance: b is null");
    CHECK_FAILS(sleve_distance(box, NULL, box, NULL, NULL, NULL), invalid, "out is null");
    CHECK_FAILS(sleve_distance(box, &zero, box, NULL, NULL, &result), invalid, "zero quaternion");
    const sleve_options wrong[] = {{.tolerance = -1}, {.budget = -1}, {.bound = 6}, {.reserved = {1}}};
    const char* causes[] = {"tolerance", "budget", "bound", "reserved"};
    for (int i = 0; i < 4; ++i)
        CHECK_FAILS(sleve_distance(box, NULL, box, NULL, &wrong[i], &result), invalid, causes[i]);
    CHECK(result.lower == 7);

    sleve_contacts_result contacts = {0};
    sleve_raycast_result ray = {0};
    CHECK_FAILS(sleve_contacts(box, NULL, box, NULL, 0, NULL, NULL, 1, &contacts), invalid,
                "contacts is null");
    CHECK_FAILS(sleve_contacts_convex(box, NULL, &(sleve_convex){0}, NULL, 0, NULL, NULL, 0, &contacts),
                invalid, "support");
    CHECK_FAILS(sleve_raycast(box, NULL, &zero.translation, &zero.translation, 1, NULL, &ray), invalid,
                "direction");
}

void test_queries(void) {
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_box(parts, &(sleve_vec3){2, 1, 1}, NULL));
    sleve_shape* box = end_shape(parts);
    parts = begin_shape();
    CHECK_OK(sleve_add_sphere(parts, &(sleve_vec3){0, 0, 0}, 0.5));
    sleve_shape* ball = end_shape(parts);

    test_distance(box, ball);
    test_budget();
    test_collide(box, ball);
    test_point_and_ray(box);
    test_contacts(box, ball);
    test_penetration(box, ball);
    test_sweep(box, ball);
    test_invalid_queries(box);
    sleve_shape_destroy(box);
    sleve_shape_destroy(ball);
}
