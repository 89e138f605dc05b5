// Shapes from parts and files, and what they say of themselves.
#include <sleve/io.hpp>

#include "boundary.hpp"

namespace sleve::c {
namespace {

/// Calls `load_parts` or `load_shape`.
template <class Load>
auto read_file(const Load& load, const char* path, const sleve_load_options* given) {
    const std::string_view name(&required(path, "path"));
    const sleve_load_options options = optional_input(given, "options");
    LoadOptions converted{.flat = options.flat != 0};
    if (options.on_warning != nullptr) {
        converted.on_warning = [&](const std::string& message) {
            options.on_warning(options.user, message.c_str());
        };
    }
    try {
        return load(std::u8string(name.begin(), name.end()), converted);
    } catch (const Error& error) {
        throw Failure(SLEVE_ERROR_FILE, error.what());
    }
}

}  // namespace
}  // namespace sleve::c

using namespace sleve::c;

sleve_code sleve_add_file(sleve_parts* parts, const char* path, const sleve_load_options* options) {
    return guarded(__func__, [&] {
        std::vector<sleve::Part>& list = required(parts, "parts").list;
        std::ranges::move(read_file(sleve::load_parts, path, options), std::back_inserter(list));
    });
}

sleve_code sleve_shape_create(const sleve_parts* parts, sleve_shape** out) {
    return create(__func__, out, [&] { return sleve::Shape(required(parts, "parts").list); });
}

sleve_code sleve_shape_load(const char* path, const sleve_load_options* options, sleve_shape** out) {
    return create(__func__, out, [&] { return read_file(sleve::load_shape, path, options); });
}

sleve_code sleve_shape_share(const sleve_shape* shape, sleve_shape** out) {
    return create(__func__, out, [&] { return shape_of(shape, "shape"); });
}

sleve_code sleve_shape_scaled(const sleve_shape* shape, const sleve_vec3* factors, sleve_shape** out) {
    return create(__func__, out,
                  [&] { return shape_of(shape, "shape").scaled(vector_of(required(factors, "factors"))); });
}

sleve_code sleve_shape_refit(const sleve_shape* shape, const double* points, size_t point_count,
                             sleve_shape** out) {
    return create(__func__, out,
                  [&] { return shape_of(shape, "shape").refit(points_of(points, point_count)); });
}

sleve_code sleve_shape_as_solid(const sleve_shape* shape, sleve_shape** out) {
    return create(__func__, out, [&] { return shape_of(shape, "shape").as_solid(); });
}

void sleve_shape_destroy(sleve_shape* shape) { delete shape; }

sleve_code sleve_shape_info(const sleve_shape* shape, sleve_info* out) {
    return guarded(__func__, [&] {
        const sleve::ShapeInfo& info = shape_of(shape, "shape").info();
        required(out, "out") = {.parts = static_cast<int32_t>(shape->shape.parts().size()),
                                .patches = info.patches,
                                .curves = info.curves,
                                .closed = info.closed ? 1 : 0,
                                .dimension = info.dimension,
                                .min = to_c(info.bounds.min),
                                .max = to_c(info.bounds.max),
                                .size = info.size,
                                .bytes = info.bytes,
                                .reserved = {}};
    });
}

sleve_code sleve_shape_mass(const sleve_shape* shape, sleve_mass* out) {
    return guarded(__func__, [&] {
        const sleve::MassProperties mass = sleve::mass_properties(shape_of(shape, "shape"));
        required(out, "out") = {
            .volume = mass.volume, .center = to_c(mass.center), .inertia = {}, .reserved = {}};
        for (int i = 0; i < 9; ++i) out->inertia[i] = mass.inertia[i / 3][i % 3];
    });
}

sleve_code sleve_shape_control_points(const sleve_shape* shape, double* points, size_t capacity,
                                      size_t* count) {
    return guarded(__func__, [&] {
        array(points, capacity, "points");
        const std::vector<sleve::Vec3> all = shape_of(shape, "shape").control_points();
        required(count, "count") = all.size();
        for (size_t i = 0; i < 3 * std::min(capacity, all.size()); ++i)
            points[i] = all[i / 3][static_cast<int>(i % 3)];
    });
}
