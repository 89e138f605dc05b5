/* Sleve for C, and for whatever can call C. Link sleve::c.
 *
 * Fields and arguments mean what they do in <sleve/shape.hpp> and <sleve/query.hpp>.
 * - A function that can fail returns a sleve_code, and sleve_last_error() says why.
 * - A null pose is the identity, and null options are the defaults. Any other null that is not allowed
 *   by name is an error, never a crash.
 * - Arrays are copied. An array of points holds x, y, z for each, and its count is of points.
 * - Zero a struct before you fill it: in options and tags, zero is the default. Structs never change size;
 *   later versions give meaning to their `reserved` words, and may add values to enums. */
#ifndef SLEVE_SLEVE_H
#define SLEVE_SLEVE_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(sleve_c_EXPORTS)
#define SLEVE_API __declspec(dllexport)
#elif defined(__GNUC__)
#define SLEVE_API __attribute__((visibility("default")))
#else
#define SLEVE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors ---- */

typedef int32_t sleve_code;
enum {
    SLEVE_OK = 0,
    SLEVE_ERROR_ARGUMENT = 1, /* A null pointer, an invalid pose, a negative tolerance or the like. */
    SLEVE_ERROR_GEOMETRY = 2, /* No shape can be made of this, or the shape lacks what was asked. */
    SLEVE_ERROR_FILE = 3,     /* The file cannot be read, or what it says is invalid. */
    SLEVE_ERROR_MEMORY = 4,
    SLEVE_ERROR_INTERNAL = 5
};

/* The cause of this thread's latest failure, or "". It lasts until the thread's next failure. */
SLEVE_API const char* sleve_last_error(void);
/* As in "1.0.0". */
SLEVE_API const char* sleve_version(void);

/* ---- Values ---- */

typedef struct sleve_vec3 {
    double x, y, z;
} sleve_vec3;

/* (0, 0, 0, 1) is no rotation. It need not have unit length, but zero is an error. */
typedef struct sleve_quat {
    double x, y, z, w;
} sleve_quat;

/* Rotate, then translate. */
typedef struct sleve_pose {
    sleve_vec3 translation;
    sleve_quat rotation;
} sleve_pose;

/* ---- Parts: what a shape is made of ---- */

typedef struct sleve_curve {
    const double* points;
    size_t point_count;
    const double* knots; /* The full vector. With none, the curve is one Bezier piece. */
    size_t knot_count;
    const double* weights; /* Null, or one for each point. */
    double radius;         /* Makes a solid tube of the curve. */
    int64_t planar;        /* Nonzero for a curve of the plane, whose points all have z = 0. */
    uint64_t reserved[2];
} sleve_curve;

typedef struct sleve_surface {
    const double* points; /* Point (i, j) is number i * columns + j. */
    size_t rows, columns;
    const double* knots_u; /* With none in a direction, the surface is one Bezier span there. */
    size_t knot_count_u;
    const double* knots_v;
    size_t knot_count_v;
    const double* weights; /* Null, or one for each point. */
    uint64_t reserved[2];
} sleve_surface;

/* Face f has face_sizes[f] consecutive indices, which count from 0. */
typedef struct sleve_polygons {
    const double* points;
    size_t point_count;
    const int32_t* face_sizes;
    size_t face_count;
    const int32_t* indices;
    size_t index_count;
    uint64_t reserved[2];
} sleve_polygons;

/* A sharpness of 10 or more never softens. */
typedef struct sleve_crease {
    int32_t from, to;
    double sharpness;
} sleve_crease;

typedef struct sleve_corner {
    int32_t vertex;
    double sharpness;
} sleve_corner;

enum { SLEVE_BOUNDARY_EDGE_ONLY = 0, SLEVE_BOUNDARY_EDGE_AND_CORNER = 1, SLEVE_BOUNDARY_NONE = 2 };
enum { SLEVE_CHAIKIN_CREASES = 1, SLEVE_SMOOTH_TRIANGLES = 2 };

typedef struct sleve_cage_tags {
    const sleve_crease* creases;
    size_t crease_count;
    const sleve_corner* corners;
    size_t corner_count;
    const int32_t* holes; /* Faces that have no surface. */
    size_t hole_count;
    int32_t boundary; /* SLEVE_BOUNDARY_... */
    uint32_t flags;   /* SLEVE_CHAIKIN_CREASES | SLEVE_SMOOTH_TRIANGLES */
    uint64_t reserved[2];
} sleve_cage_tags;

enum { SLEVE_FILL_EVEN_ODD = 0, SLEVE_FILL_NONZERO = 1 };

typedef struct sleve_load_options {
    int64_t flat; /* Nonzero takes an OBJ's faces as flat polygons, not as a Catmull-Clark cage. */
    /* Is told of each thing that was left out. If null, these lines go to standard error. */
    void (*on_warning)(void* user, const char* message);
    void* user;
    uint64_t reserved[4];
} sleve_load_options;

/* A list of parts, for one thread at a time. Their geometry is validated by sleve_shape_create. */
typedef struct sleve_parts sleve_parts;

SLEVE_API sleve_code sleve_parts_create(sleve_parts** out);
/* Every destroy function accepts null. */
SLEVE_API void sleve_parts_destroy(sleve_parts* parts);

/* A Catmull-Clark limit surface. `tags` may be null. */
SLEVE_API sleve_code sleve_add_cage(sleve_parts* parts, const sleve_polygons* cage,
                                    const sleve_cage_tags* tags);
SLEVE_API sleve_code sleve_add_mesh(sleve_parts* parts, const sleve_polygons* mesh);
/* Sixteen indices for each patch: four rows of four. */
SLEVE_API sleve_code sleve_add_bicubics(sleve_parts* parts, const double* points, size_t point_count,
                                        const int32_t* indices, size_t index_count);
SLEVE_API sleve_code sleve_add_surface(sleve_parts* parts, const sleve_surface* surface);
/* Points are listed as in sleve::TrianglePatch. `weights` may be null. */
SLEVE_API sleve_code sleve_add_triangle_patch(sleve_parts* parts, int32_t degree, const double* points,
                                              size_t point_count, const double* weights);
SLEVE_API sleve_code sleve_add_curve(sleve_parts* parts, const sleve_curve* curve);
/* The curves run head to tail in closed loops, and are taken as planar. `fill_rule` is SLEVE_FILL_... */
SLEVE_API sleve_code sleve_add_region(sleve_parts* parts, const sleve_curve* curves, size_t curve_count,
                                      int32_t fill_rule);
SLEVE_API sleve_code sleve_add_sphere(sleve_parts* parts, const sleve_vec3* center, double radius);
SLEVE_API sleve_code sleve_add_capsule(sleve_parts* parts, const sleve_vec3* from, const sleve_vec3* to,
                                       double radius);
SLEVE_API sleve_code sleve_add_box(sleve_parts* parts, const sleve_vec3* half_extents,
                                   const sleve_pose* pose);
/* The points x with dot(normal, x) <= offset, once `normal` has unit length. */
SLEVE_API sleve_code sleve_add_half_space(sleve_parts* parts, const sleve_vec3* normal, double offset);
/* The parts of an OBJ, .bpt, Newell, JSON or SVG file. The path is UTF-8. */
SLEVE_API sleve_code sleve_add_file(sleve_parts* parts, const char* path, const sleve_load_options* options);

/* ---- Shapes: immutable, and safe to query from many threads. On failure, *out is set to null. ---- */

typedef struct sleve_shape sleve_shape;

typedef struct sleve_info {
    int32_t parts, patches, curves;
    int32_t closed;      /* Whether everything in the shape bounds a solid or a region. */
    int32_t dimension;   /* 2 or 3. */
    sleve_vec3 min, max; /* Enclose the shape, half-spaces aside. */
    double size;         /* The diagonal of that box. */
    uint64_t bytes;
    uint64_t reserved[4];
} sleve_info;

/* At density 1. In the plane, `volume` is the area and inertia[8] the polar moment. */
typedef struct sleve_mass {
    double volume;
    sleve_vec3 center;
    double inertia[9]; /* About `center`; symmetric. */
    uint64_t reserved[2];
} sleve_mass;

SLEVE_API sleve_code sleve_shape_create(const sleve_parts* parts, sleve_shape** out);
SLEVE_API sleve_code sleve_shape_load(const char* path, const sleve_load_options* options, sleve_shape** out);
/* Another handle to the same geometry, which is not copied. */
SLEVE_API sleve_code sleve_shape_share(const sleve_shape* shape, sleve_shape** out);
SLEVE_API sleve_code sleve_shape_scaled(const sleve_shape* shape, const sleve_vec3* factors,
                                        sleve_shape** out);
/* The shape with its control points moved. Far quicker than creating it anew. */
SLEVE_API sleve_code sleve_shape_refit(const sleve_shape* shape, const double* points, size_t point_count,
                                       sleve_shape** out);
/* The shape with its open surfaces taken as the solid that they nearly bound. */
SLEVE_API sleve_code sleve_shape_as_solid(const sleve_shape* shape, sleve_shape** out);
SLEVE_API void sleve_shape_destroy(sleve_shape* shape);

SLEVE_API sleve_code sleve_shape_info(const sleve_shape* shape, sleve_info* out);
SLEVE_API sleve_code sleve_shape_mass(const sleve_shape* shape, sleve_mass* out);
/* Sets *count to the number of control points, and writes the first `capacity` of them. */
SLEVE_API sleve_code sleve_shape_control_points(const sleve_shape* shape, double* points, size_t capacity,
                                                size_t* count);

/* ---- Queries. Points and normals are in the world frame. On failure, *out is left as it was. ---- */

/* What one pair of shapes remembers between calls, for one thread at a time. It changes speed and
 * keeps contacts' ids, and never weakens a guarantee. */
typedef struct sleve_cache sleve_cache;

SLEVE_API sleve_code sleve_cache_create(sleve_cache** out);
SLEVE_API void sleve_cache_destroy(sleve_cache* cache);

enum {
    SLEVE_BOUND_AUTOMATIC = 0,
    SLEVE_BOUND_SLEFE = 1,
    SLEVE_BOUND_SHELL = 2,
    SLEVE_BOUND_HULL = 3,
    SLEVE_BOUND_OBB = 4,
    SLEVE_BOUND_AABB = 5
};

/* A query ignores the fields that are not for it. */
typedef struct sleve_options {
    double tolerance;   /* A length. 0 stands for 1e-6 of the smaller shape's size. */
    int64_t budget;     /* Pairs of pieces that may be tested. 0 stands for the default. */
    sleve_cache* cache; /* For distance and contacts. May be null. */
    int32_t bound;      /* For distance and collide: SLEVE_BOUND_... */
    int32_t any_hit;    /* For raycast: nonzero stops at any hit, not the first. */
    uint64_t reserved[4];
} sleve_options;

/* A query that returns SLEVE_OK has a true answer. Unless it converged, that is wider than was asked. */
enum {
    SLEVE_CONVERGED = 0,
    SLEVE_BUDGET_EXHAUSTED = 1,
    SLEVE_PRECISION_LIMIT = 2,
    SLEVE_NO_BETTER_BOUND = 5
};

typedef struct sleve_report {
    int32_t status;
    int32_t depth; /* This and the rest count the work that was done. */
    int64_t nodes, leaves, pieces, newton_steps;
} sleve_report;

/* A place on a shape. `part` is -1 where a result has none. */
typedef struct sleve_location {
    int32_t part, face, subface;
    double u, v;
} sleve_location;

typedef struct sleve_distance_result {
    sleve_report report;
    double lower, upper; /* lower <= the true distance <= upper, whatever the status. */
    sleve_vec3 point_a, point_b;
    sleve_vec3 normal; /* From A to B. */
    sleve_location location_a, location_b;
    uint64_t reserved[4];
} sleve_distance_result;

SLEVE_API sleve_code sleve_distance(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                                    const sleve_pose* pose_b, const sleve_options* options,
                                    sleve_distance_result* out);

enum { SLEVE_SEPARATED = 0, SLEVE_TOUCHING = 1, SLEVE_CONTAINED = 2 };

typedef struct sleve_collide_result {
    sleve_report report;
    int32_t verdict;
    sleve_vec3 point_a, point_b; /* If touching, the nearest points found. */
    sleve_location location_a, location_b;
    uint64_t reserved[4];
} sleve_collide_result;

/* Shapes that are no farther apart than `clearance` count as touching. */
SLEVE_API sleve_code sleve_collide(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                                   const sleve_pose* pose_b, double clearance, const sleve_options* options,
                                   sleve_collide_result* out);

typedef struct sleve_closest_result {
    sleve_report report;
    double lower, upper; /* Bracket the distance to the surface, from inside too. */
    sleve_vec3 point;
    sleve_vec3 normal; /* Outward on a solid. */
    int32_t inside;
    sleve_location location;
    uint64_t reserved[4];
} sleve_closest_result;

SLEVE_API sleve_code sleve_closest(const sleve_shape* shape, const sleve_pose* pose, const sleve_vec3* point,
                                   const sleve_options* options, sleve_closest_result* out);

typedef struct sleve_raycast_result {
    sleve_report report;
    int32_t hit; /* A miss is proved. The fields below mean nothing then. */
    double distance;
    sleve_vec3 point;
    sleve_vec3 normal; /* On the side that faces the ray. */
    sleve_location location;
    uint64_t reserved[4];
} sleve_raycast_result;

/* `direction` has any length but zero. `max_distance` is a length, and may be INFINITY. */
SLEVE_API sleve_code sleve_raycast(const sleve_shape* shape, const sleve_pose* pose, const sleve_vec3* origin,
                                   const sleve_vec3* direction, double max_distance,
                                   const sleve_options* options, sleve_raycast_result* out);

typedef struct sleve_contact {
    sleve_vec3 point_a, point_b;
    sleve_vec3 normal; /* From A to B: moving B along it parts the shapes. */
    double distance;   /* Negative when penetrating. */
    uint64_t id;       /* With a cache, follows the contact as it slides. */
    sleve_location location_a, location_b;
    uint64_t reserved[2];
} sleve_contact;

typedef struct sleve_contacts_result {
    sleve_report report;
    size_t count; /* The contacts that were written, deepest first. */
    size_t found; /* More than `count` if the capacity was too small. */
    uint64_t reserved[4];
} sleve_contacts_result;

/* Finds the contacts up to the distance `margin`. `contacts` may be null if `capacity` is 0. */
SLEVE_API sleve_code sleve_contacts(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                                    const sleve_pose* pose_b, double margin, const sleve_options* options,
                                    sleve_contact* contacts, size_t capacity, sleve_contacts_result* out);

/* Your own convex solid: all points within `radius` of the set that `support` describes. */
typedef struct sleve_convex {
    /* Writes a farthest point along `direction`, in the solid's own frame. It must not run a query. */
    void (*support)(void* user, const sleve_vec3* direction, sleve_vec3* point);
    void* user;
    double radius;
    uint64_t reserved[2];
} sleve_convex;

SLEVE_API sleve_code sleve_contacts_convex(const sleve_shape* a, const sleve_pose* pose_a,
                                           const sleve_convex* b, const sleve_pose* pose_b, double margin,
                                           const sleve_options* options, sleve_contact* contacts,
                                           size_t capacity, sleve_contacts_result* out);

typedef struct sleve_penetration_result {
    sleve_report report;
    double lower; /* lower <= the length of the shortest translation that parts the shapes <= upper. */
    double upper;
    sleve_vec3 normal; /* Moving B by `upper` along this parts them. */
    uint64_t reserved[4];
} sleve_penetration_result;

SLEVE_API sleve_code sleve_penetration(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                                       const sleve_pose* pose_b, const sleve_options* options,
                                       sleve_penetration_result* out);

/* From time 0 to 1: linear translation, and rotation by the shortest arc. */
typedef struct sleve_motion {
    sleve_pose from, to;
    const sleve_shape* deformed; /* Null, or a refit of the moving shape, which it turns into. */
    uint64_t reserved[2];
} sleve_motion;

enum { SLEVE_MISS = 0, SLEVE_HIT = 1, SLEVE_OVERLAPPING = 2, SLEVE_GAVE_UP = 3 };

typedef struct sleve_sweep_result {
    sleve_report report;
    int32_t impact;
    double time;              /* Never later than the first contact. 1 for a miss. */
    sleve_vec3 point, normal; /* For a hit: the point of A, and the normal from A to B. */
    sleve_location location_a, location_b;
    uint64_t reserved[4];
} sleve_sweep_result;

/* A null motion rests at the identity. */
SLEVE_API sleve_code sleve_sweep(const sleve_shape* a, const sleve_motion* motion_a, const sleve_shape* b,
                                 const sleve_motion* motion_b, const sleve_options* options,
                                 sleve_sweep_result* out);

/* The same against your own convex solid, which cannot deform and has no `location_b`. */
SLEVE_API sleve_code sleve_sweep_convex(const sleve_shape* a, const sleve_motion* motion_a,
                                        const sleve_convex* b, const sleve_motion* motion_b,
                                        const sleve_options* options, sleve_sweep_result* out);

/* ---- Intersections: see <sleve/intersect.hpp>. ---- */

typedef struct sleve_hit {
    sleve_vec3 point;
    sleve_location location_a, location_b;
} sleve_hit;

/* A stretch of one curve that lies along another, or in a surface. */
typedef struct sleve_overlap {
    sleve_hit from, to;
} sleve_overlap;

/* A loop ends with its first point. */
typedef struct sleve_polyline {
    const sleve_vec3* points;
    size_t point_count;
} sleve_polyline;

/* The library makes it, and it owns its arrays. Unless it converged, some finds may be missing. */
typedef struct sleve_intersection {
    sleve_report report;
    const sleve_hit* hits; /* Isolated points, in order along A. */
    size_t hit_count;
    const sleve_overlap* overlaps;
    size_t overlap_count;
    const sleve_polyline* polylines; /* Where surfaces meet. */
    size_t polyline_count;
    const sleve_hit* coincident; /* One point for each pair of faces that share an area. */
    size_t coincident_count;
    uint64_t reserved[4];
} sleve_intersection;

/* On failure, these two set *out to null. */
SLEVE_API sleve_code sleve_intersect(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                                     const sleve_pose* pose_b, const sleve_options* options,
                                     sleve_intersection** out);
SLEVE_API sleve_code sleve_self_intersect(const sleve_shape* shape, const sleve_pose* pose,
                                          const sleve_options* options, sleve_intersection** out);
SLEVE_API void sleve_intersection_destroy(sleve_intersection* intersection);

/* Whether sleve_self_intersect would find anything: SLEVE_TOUCHING or SLEVE_SEPARATED. */
SLEVE_API sleve_code sleve_self_collide(const sleve_shape* shape, const sleve_pose* pose,
                                        const sleve_options* options, sleve_collide_result* out);

#ifdef __cplusplus
}
#endif

#endif
