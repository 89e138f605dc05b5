// What every function of the C API shares: its handles, its checks, and the catching of exceptions.
#pragma once

#include <sleve/sleve.h>

#include <algorithm>
#include <sleve/query.hpp>
#include <span>
#include <string>
#include <vector>

struct sleve_parts {
    std::vector<sleve::Part> list;
};

struct sleve_shape {
    sleve::Shape shape;
};

struct sleve_cache {
    sleve::Cache cache;
};

namespace sleve::c {

/// An error that has a code of its own. Any other `Error` is one of geometry.
class Failure : public Error {
public:
    Failure(sleve_code code, const std::string& cause) : Error(cause), code_(code) {}
    sleve_code code() const { return code_; }

private:
    sleve_code code_;
};

[[noreturn]] void refuse(const std::string& cause);

/// Within a catch block: keeps the exception's message for `sleve_last_error`, and returns its code.
sleve_code note_exception(const char* function) noexcept;

template <class Body>
sleve_code guarded(const char* function, const Body& body) noexcept {
    try {
        body();
        return SLEVE_OK;
    } catch (...) {
        return note_exception(function);
    }
}

template <class T>
T& required(T* pointer, const char* name) {
    if (pointer == nullptr) refuse(std::string(name) + " is null");
    return *pointer;
}

/// Sets `*out` to a new handle of what `make` returns, or to null.
template <class Handle, class Make>
sleve_code create(const char* function, Handle** out, const Make& make) noexcept {
    return guarded(function, [&] {
        required(out, "out") = nullptr;
        *out = new Handle{make()};
    });
}

/// A struct from the caller. Words that this version does not know must be zero, or a later version
/// would read a meaning into them.
template <class T>
const T& input(const T* pointer, const char* name) {
    const T& value = required(pointer, name);
    if (std::ranges::any_of(value.reserved, [](uint64_t word) { return word != 0; })) {
        refuse(std::string(name) + " has reserved words that are not zero");
    }
    return value;
}

/// The same, but null stands for the defaults.
template <class T>
T optional_input(const T* pointer, const char* name) {
    return pointer == nullptr ? T{} : input(pointer, name);
}

/// The library indexes with int. The limit also catches a negative count that was cast to size_t.
int checked_count(size_t count, const char* name);

template <class T>
std::span<T> array(T* items, size_t count, const char* name) {
    if (checked_count(count, name) > 0) required(items, name);
    return {items, count};
}

/// The enumerator that stands at a C constant's value in `choices`.
template <class T>
T choice(int32_t value, std::initializer_list<T> choices, const char* name) {
    if (value < 0 || static_cast<size_t>(value) >= choices.size()) {
        refuse(std::string(name) + " has the unknown value " + std::to_string(value));
    }
    return choices.begin()[value];
}

std::vector<Vec3> points_of(const double* coordinates, size_t count);
Pose pose_of(const sleve_pose* pose);
inline Vec3 vector_of(const sleve_vec3& v) { return {v.x, v.y, v.z}; }
inline sleve_vec3 to_c(const Vec3& v) { return {v.x, v.y, v.z}; }
inline const Shape& shape_of(const sleve_shape* shape, const char* name) {
    return required(shape, name).shape;
}

}  // namespace sleve::c
