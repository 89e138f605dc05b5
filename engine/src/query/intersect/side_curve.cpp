#include "engine/src/query/intersect/side_curve.hpp"

#include "engine/src/geometry/field.hpp"

namespace sleve::detail {

SideCurve::SideCurve(const Element& surface, int side)
    : surface_(surface),
      fixed_(side / 2),
      level_((side % 2 == 0 ? surface.rect.from : surface.rect.to)[fixed_]),
      patch_(*surface.patch) {
    const Net& net = surface.net();
    const int order = net.degree(1 - fixed_) + 1;
    const int along = fixed_ == 0 ? 1 : net.degree_v + 1;
    const int across = fixed_ == 0 ? net.degree_v + 1 : 1;
    const Basis basis(net.degree(fixed_), level_);
    for (int plane = 0; plane < (net.rational ? 4 : 3); ++plane) {
        for (int step = 0; step < order; ++step) {
            double sum = 0;
            for (int k = 0; k <= net.degree(fixed_); ++k)
                sum += basis.value[k] * net.plane(plane)[step * along + k * across];
            coordinates_[plane * order + step] = sum;
        }
    }
    patch_.net = {coordinates_, static_cast<std::uint16_t>(order), static_cast<std::uint8_t>(order - 1), 0,
                  net.rational};
}

Element SideCurve::element() const {
    return {&patch_, {{surface_.rect.from[1 - fixed_], 0}, {surface_.rect.to[1 - fixed_], 1}}};
}

Place SideCurve::place(double along) const {
    return {surface_.patch, fixed_ == 0 ? Vec2(level_, along) : Vec2(along, level_)};
}

}  // namespace sleve::detail
