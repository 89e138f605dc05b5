#include <sleve/shape.hpp>
#include <string>

#include "enclosure/src/float_mode.hpp"
#include "engine/src/model/model.hpp"
#include "engine/src/model/parts.hpp"
#include "engine/src/query/containment.hpp"

namespace sleve {
namespace {

std::vector<Part> alone(Part part) {
    std::vector<Part> parts;
    parts.push_back(std::move(part));
    return parts;
}

template <class Item>
std::vector<Item> copy_of(std::span<const Item> items) {
    return {items.begin(), items.end()};
}

std::shared_ptr<const detail::Model> build(std::vector<Part> parts, bool fills_holes = false,
                                           const detail::Model* original = nullptr) {
    const detail::IeeeMode ieee;
    return detail::make_model(std::move(parts), {detail::bodies_meet, original, fills_holes});
}

}  // namespace

Shape::Shape(Part part) : Shape(alone(std::move(part))) {}
Shape::Shape(std::vector<Part> parts) : model_(build(std::move(parts))) {}
Shape::Shape(std::shared_ptr<const detail::Model> model) : model_(std::move(model)) {}

Shape Shape::from_cage(std::span<const Vec3> points, std::span<const int> face_sizes,
                       std::span<const int> indices, const CageTags& tags) {
    return Shape(Cage{copy_of(points), copy_of(face_sizes), copy_of(indices), tags});
}

Shape Shape::from_bicubics(std::span<const Vec3> points, std::span<const int> indices) {
    return Shape(Bicubics{copy_of(points), copy_of(indices)});
}

const ShapeInfo& Shape::info() const noexcept { return model_->info; }

std::span<const Part> Shape::parts() const noexcept { return model_->parts; }

std::vector<Vec3> Shape::control_points() const {
    std::vector<Vec3> points;
    for (const Part& part : parts())
        detail::for_each_point(part, [&](const Vec3& point) { points.push_back(point); });
    return points;
}

Shape Shape::refit(std::span<const Vec3> control_points) const {
    std::vector<Part> moved = model_->parts;
    std::size_t count = 0;
    for (Part& part : moved) {
        detail::for_each_point(part, [&](Vec3& point) {
            if (count < control_points.size()) point = control_points[count];
            ++count;
        });
    }
    if (count != control_points.size()) {
        throw Error("the shape has " + std::to_string(count) + " control points, but the refit gives " +
                    std::to_string(control_points.size()));
    }
    return Shape(build(std::move(moved), model_->fills_holes, model_.get()));
}

Shape Shape::scaled(const Vec3& factors) const {
    const detail::IeeeMode ieee;
    if (!detail::is_finite(factors) || factors.x == 0 || factors.y == 0 || factors.z == 0) {
        throw Error("a scale factor is zero or not finite");
    }
    std::vector<Part> result;
    for (const Part& part : parts()) result.push_back(detail::scaled(part, factors));
    return Shape(build(std::move(result), model_->fills_holes));
}

Shape Shape::as_solid() const {
    return model_->fills_holes || info().closed ? *this : Shape(build(model_->parts, true, model_.get()));
}

}  // namespace sleve
