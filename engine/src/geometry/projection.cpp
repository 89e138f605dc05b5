#include "engine/src/geometry/projection.hpp"

namespace sleve::detail {

Vec2 project(Context& context, const Element& element, const Vec3& point, const Vec2& start,
             double rounding) {
    // Where a derivative vanishes, each step only quarters the gap.
    constexpr int most_steps = 40;
    constexpr int most_setbacks = 4;
    // A share of the gap. A step this short along the element changes the gap by a millionth.
    constexpr double settled_share = 1e-3;
    Vec2 at = start;
    Vec2 best = at;
    double least = infinity;
    for (int count = 0, setbacks = 0; count < most_steps && setbacks < most_setbacks; ++count) {
        ++context.work.newton_steps;
        const Jet jet = element.evaluate(context.simd, at);
        const Vec3 offset = point - jet.p;
        const double gap = glm::length(offset);
        if (!(gap < least)) {
            ++setbacks;
            at = (at + best) / 2.0;
            continue;
        }
        if (gap <= rounding) return at;
        least = gap;
        best = at;
        const Tangents tangents(jet);
        at = tangents.step_within(element.rect, at, offset);
        if (glm::length(tangents.move_by(at - best)) <= std::max(settled_share * gap, rounding)) return at;
    }
    return best;
}

}  // namespace sleve::detail
