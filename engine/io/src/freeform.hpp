// OBJ's free-form elements, `curv` and `surf`, turned into splines.
#pragma once

#include <array>
#include <sleve/shape.hpp>

namespace sleve::io {

/// One direction of an element, as the file states it.
struct FreeformAxis {
    int degree = 0;
    /// The stretch of the parameter that is wanted.
    double from = 0;
    double to = 0;
    /// From `parm`: a B-spline's knots, or the ends of a Bézier curve's pieces.
    std::vector<double> parameters{};
};

struct Freeform {
    int line = 0;
    bool surface = false;
    bool bezier = false;
    bool rational = false;
    std::array<FreeformAxis, 2> axes{};
    /// Into the file's vertices, from 0. On a surface, u varies fastest.
    std::vector<int> indices{};
};

/// A valid `Curve` or `Surface`, cut down to the wanted stretch. Throws `Error`.
Part to_part(const Freeform& element, std::span<const Vec3> points, std::span<const double> weights);

}  // namespace sleve::io
