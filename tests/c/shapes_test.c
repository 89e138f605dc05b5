/* Each kind of part is built from arrays, and measured against a closed form. */
#include <stdio.h>

#include "check.h"

static const double cube_points[] = {-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1,
                                     -1, -1, 1,  1, -1, 1,  1, 1, 1,  -1, 1, 1};
static const int32_t cube_sizes[] = {4, 4, 4, 4, 4, 4};
static const int32_t cube_indices[] = {0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4,
                                       1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};
static const sleve_polygons cube = {cube_points, 8, cube_sizes, 6, cube_indices, 24, {0}};

/* The distance from a point to the shape, which it destroys. */
static double gap_to(sleve_shape* shape, double x, double y, double z) {
    const sleve_vec3 point = {x, y, z};
    sleve_closest_result result = {.upper = -1};
    CHECK_OK(sleve_closest(shape, NULL, &point, NULL, &result));
    sleve_shape_destroy(shape);
    return result.upper;
}

static sleve_shape* cage_with(const sleve_cage_tags* tags) {
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_cage(parts, &cube, tags));
    return end_shape(parts);
}

static void test_cages(void) {
    /* A smooth corner's limit is half way to the centre; a sharp one stays put. */
    const sleve_corner corner = {6, 10};
    const sleve_crease creases[] = {{6, 5, 10}, {6, 7, 10}, {6, 2, 10}};
    const int32_t hole = 1;
    CHECK_NEAR(gap_to(cage_with(NULL), 2, 2, 2), 1.5 * sqrt(3));
    CHECK_NEAR(gap_to(cage_with(&(sleve_cage_tags){.corners = &corner, .corner_count = 1}), 2, 2, 2),
               sqrt(3));
    CHECK_NEAR(gap_to(cage_with(&(sleve_cage_tags){.creases = creases, .crease_count = 3}), 2, 2, 2),
               sqrt(3));

    sleve_shape* open = cage_with(&(sleve_cage_tags){.holes = &hole, .hole_count = 1});
    sleve_info info = {.closed = 1};
    CHECK_OK(sleve_shape_info(open, &info));
    CHECK(!info.closed && info.dimension == 3 && info.parts == 1 && info.bytes > 0);
    sleve_shape_destroy(open);
}

static void test_patches(void) {
    double grid[48];
    int32_t indices[16];
    for (int32_t i = 0; i < 16; ++i) {
        const int32_t row = i / 4;
        indices[i] = i;
        grid[3 * i] = row;
        grid[3 * i + 1] = i % 4;
        grid[3 * i + 2] = row == 1 || row == 2 ? 1 : 0;
    }
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_bicubics(parts, grid, 16, indices, 16));
    CHECK_NEAR(gap_to(end_shape(parts), 1.5, 1, 2), 1.25);

    /* A quarter of the unit cylinder. */
    const double points[] = {1, 0, 0, 1, 0, 1, 1, 1, 0, 1, 1, 1, 0, 1, 0, 0, 1, 1};
    const double weights[] = {1, 1, sqrt(0.5), sqrt(0.5), 1, 1};
    const double knots[] = {0, 0, 0, 2, 2, 2};
    parts = begin_shape();
    CHECK_OK(sleve_add_surface(parts, &(sleve_surface){.points = points,
                                                       .rows = 3,
                                                       .columns = 2,
                                                       .knots_u = knots,
                                                       .knot_count_u = 6,
                                                       .weights = weights}));
    CHECK_NEAR(gap_to(end_shape(parts), 3, 4, 0.5), 4);

    parts = begin_shape();
    CHECK_OK(sleve_add_triangle_patch(parts, 1, cube_points, 3, NULL));
    CHECK_NEAR(gap_to(end_shape(parts), 0.5, 0, 2), 3);
}

static void test_curves(void) {
    const double arch[] = {-1, 0, 0, 0, 2, 0, 1, 0, 0};
    const double base[] = {1, 0, 0, -1, 0, 0};
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_curve(parts, &(sleve_curve){.points = arch, .point_count = 3, .radius = 0.25}));
    CHECK_NEAR(gap_to(end_shape(parts), 0, 3, 0), 1.75);

    const sleve_curve outline[] = {{.points = arch, .point_count = 3}, {.points = base, .point_count = 2}};
    parts = begin_shape();
    CHECK_OK(sleve_add_region(parts, outline, 2, SLEVE_FILL_NONZERO));
    sleve_shape* region = end_shape(parts);
    sleve_info info = {0};
    sleve_mass mass = {0};
    CHECK_OK(sleve_shape_info(region, &info));
    CHECK(info.closed && info.dimension == 2 && info.curves == 2);
    CHECK_OK(sleve_shape_mass(region, &mass));
    CHECK_NEAR(mass.volume, 4.0 / 3);
    CHECK_NEAR(mass.center.y, 0.4);
    sleve_shape_destroy(region);
}

static void test_primitives(void) {
    const sleve_pose quarter_turn = {{0, 0, 1}, {0, 0, 1, 1}};
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_box(parts, &(sleve_vec3){3, 1, 1}, &quarter_turn));
    CHECK_NEAR(gap_to(end_shape(parts), 0, 5, 1.5), 2);

    parts = begin_shape();
    CHECK_OK(sleve_add_capsule(parts, &(sleve_vec3){0, 0, 0}, &(sleve_vec3){2, 0, 0}, 0.5));
    CHECK_NEAR(gap_to(end_shape(parts), 5, 4, 0), 4.5);

    parts = begin_shape();
    CHECK_OK(sleve_add_half_space(parts, &(sleve_vec3){0, 2, 0}, 1));
    CHECK_NEAR(gap_to(end_shape(parts), 7, 4, 0), 3);
}

static void test_solid_from_holes(void) {
    sleve_polygons lidless = cube;
    lidless.face_count = 5;
    lidless.index_count = 20;
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_mesh(parts, &lidless));
    sleve_shape* sheet = end_shape(parts);
    sleve_shape* solid = NULL;
    sleve_mass mass = {0};
    CHECK(sleve_shape_mass(sheet, &mass) != SLEVE_OK);
    CHECK_OK(sleve_shape_as_solid(sheet, &solid));
    CHECK_OK(sleve_shape_mass(solid, &mass));
    CHECK_NEAR(mass.volume, 8);
    sleve_shape_destroy(solid);
    sleve_shape_destroy(sheet);
}

static void test_derived_shapes(void) {
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_mesh(parts, &cube));
    sleve_shape* box = end_shape(parts);
    sleve_shape* other = NULL;

    sleve_mass mass = {0};
    CHECK_OK(sleve_shape_scaled(box, &(sleve_vec3){2, 1, 1}, &other));
    CHECK_OK(sleve_shape_mass(other, &mass));
    CHECK_NEAR(mass.volume, 16);
    CHECK_NEAR(mass.inertia[0], 16 * 8.0 / 12);
    CHECK_NEAR(mass.inertia[8], 16 * 20.0 / 12);
    sleve_shape_destroy(other);

    double points[24] = {0};
    size_t count = 0;
    CHECK_OK(sleve_shape_control_points(box, points, 1, &count));
    CHECK(count == 8 && points[2] == -1 && points[3] == 0);
    CHECK_OK(sleve_shape_control_points(box, points, 8, &count));
    for (int i = 4; i < 8; ++i) points[3 * i + 2] = 2;
    CHECK_OK(sleve_shape_refit(box, points, 8, &other));
    CHECK_NEAR(gap_to(other, 0, 0, 5), 3);
    CHECK(sleve_shape_refit(box, points, 7, &other) == SLEVE_ERROR_GEOMETRY && other == NULL);

    CHECK_OK(sleve_shape_share(box, &other));
    sleve_shape_destroy(box);
    CHECK_NEAR(gap_to(other, 0, 0, 5), 4);
}

static void count_warning(void* user, const char* message) {
    if (strstr(message, "colour") != NULL) ++*(int*)user;
}

static void test_files(void) {
    sleve_shape* shape = NULL;
    sleve_mass smooth = {0};
    sleve_mass flat = {0};
    CHECK_OK(sleve_shape_load(MODELS "ring.obj", NULL, &shape));
    CHECK_OK(sleve_shape_mass(shape, &smooth));
    sleve_shape_destroy(shape);
    sleve_parts* parts = begin_shape();
    CHECK_OK(sleve_add_file(parts, MODELS "ring.obj", &(sleve_load_options){.flat = 1}));
    shape = end_shape(parts);
    CHECK_OK(sleve_shape_mass(shape, &flat));
    CHECK(smooth.volume > 0 && flat.volume > 1.01 * smooth.volume);
    sleve_shape_destroy(shape);

    CHECK_FAILS(sleve_shape_load("absent.obj", NULL, &shape), SLEVE_ERROR_FILE, "absent.obj");
    CHECK(shape == NULL);

    const char* path = "c_warning.json";
    FILE* file = fopen(path, "w");
    CHECK(file != NULL);
    if (file == NULL) return;
    fputs("{\"curves\": [{\"points\": [[0, 0], [1, 0]], \"colour\": 1}]}", file);
    fclose(file);
    int warnings = 0;
    CHECK_OK(sleve_shape_load(path, &(sleve_load_options){.on_warning = count_warning, .user = &warnings},
                              &shape));
    CHECK(warnings == 1);
    sleve_shape_destroy(shape);
    remove(path);
}

static void test_refusals(void) {
    sleve_parts* parts = begin_shape();
    sleve_shape* shape = NULL;
    CHECK_FAILS(sleve_parts_create(NULL), SLEVE_ERROR_ARGUMENT, "sleve_parts_create: out is null");
    CHECK_FAILS(sleve_add_mesh(NULL, &cube), SLEVE_ERROR_ARGUMENT, "parts is null");
    CHECK_FAILS(sleve_add_mesh(parts, NULL), SLEVE_ERROR_ARGUMENT, "mesh is null");
    CHECK_FAILS(sleve_add_curve(parts, &(sleve_curve){.point_count = 2}), SLEVE_ERROR_ARGUMENT,
                "points is null");
    CHECK_FAILS(sleve_add_bicubics(parts, cube_points, (size_t)-1, NULL, 0), SLEVE_ERROR_ARGUMENT,
                "too large");
    CHECK_FAILS(sleve_add_curve(parts, &(sleve_curve){.reserved = {0, 1}}), SLEVE_ERROR_ARGUMENT, "reserved");
    CHECK_FAILS(sleve_add_cage(parts, &cube, &(sleve_cage_tags){.boundary = 3}), SLEVE_ERROR_ARGUMENT,
                "boundary");
    CHECK_FAILS(sleve_add_cage(parts, &cube, &(sleve_cage_tags){.flags = 4}), SLEVE_ERROR_ARGUMENT, "flags");
    CHECK_FAILS(sleve_add_file(parts, NULL, NULL), SLEVE_ERROR_ARGUMENT, "path is null");
    CHECK_FAILS(sleve_shape_info(NULL, &(sleve_info){0}), SLEVE_ERROR_ARGUMENT, "shape is null");
    /* None of those added a part. */
    CHECK(sleve_shape_create(parts, &shape) == SLEVE_ERROR_GEOMETRY);
    CHECK_OK(sleve_add_sphere(parts, &(sleve_vec3){0, 0, 0}, -1));
    CHECK_FAILS(sleve_shape_create(parts, &shape), SLEVE_ERROR_GEOMETRY, "radius");
    CHECK(shape == NULL);
    sleve_parts_destroy(parts);
    sleve_parts_destroy(NULL);
    sleve_shape_destroy(NULL);
    sleve_cache_destroy(NULL);
}

void test_shapes(void) {
    test_cages();
    test_patches();
    test_curves();
    test_primitives();
    test_derived_shapes();
    test_solid_from_holes();
    test_files();
    test_refusals();
}
