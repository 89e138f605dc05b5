#include "boundary.hpp"

#include <array>
#include <cstdio>
#include <limits>
#include <new>

namespace sleve::c {
namespace {

/// Of a fixed size, so that running out of memory can be reported too.
thread_local std::array<char, 2048> last_error{};

sleve_code note(sleve_code code, const char* function, const char* cause) noexcept {
    std::snprintf(last_error.data(), last_error.size(), "%s: %s", function, cause);
    return code;
}

}  // namespace

void refuse(const std::string& cause) { throw Failure(SLEVE_ERROR_ARGUMENT, cause); }

sleve_code note_exception(const char* function) noexcept {
    try {
        throw;
    } catch (const Failure& failure) {
        return note(failure.code(), function, failure.what());
    } catch (const Error& error) {
        return note(SLEVE_ERROR_GEOMETRY, function, error.what());
    } catch (const std::bad_alloc&) {
        return note(SLEVE_ERROR_MEMORY, function, "out of memory");
    } catch (const std::exception& error) {
        return note(SLEVE_ERROR_INTERNAL, function, error.what());
    } catch (...) {
        return note(SLEVE_ERROR_INTERNAL, function, "an unknown exception");
    }
}

int checked_count(size_t count, const char* name) {
    if (count > static_cast<size_t>(std::numeric_limits<int>::max())) {
        refuse("the count of " + std::string(name) + " is too large: " + std::to_string(count));
    }
    return static_cast<int>(count);
}

std::vector<Vec3> points_of(const double* coordinates, size_t count) {
    std::vector<Vec3> points(array(coordinates, count, "points").size());
    for (size_t i = 0; i < count; ++i)
        points[i] = {coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]};
    return points;
}

Pose pose_of(const sleve_pose* pose) {
    if (pose == nullptr) return {};
    const sleve_quat& q = pose->rotation;
    return {vector_of(pose->translation), Quat(q.w, q.x, q.y, q.z)};
}

}  // namespace sleve::c

const char* sleve_last_error() { return sleve::c::last_error.data(); }

const char* sleve_version() { return SLEVE_VERSION; }
