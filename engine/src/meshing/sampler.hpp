// Points and normals of patches, caps included.
#pragma once

#include <map>

#include "engine/src/geometry/caps.hpp"
#include "engine/src/model/model.hpp"

namespace sleve::detail::meshing {

class Sampler {
public:
    explicit Sampler(const Body& body) : book_(*body.rules) {}

    /// `at` is a share of the way across the element. On a cap it must be dyadic.
    Vec3 point(const Element& element, const Vec2& at);
    /// Along S_u × S_v, or its limit from inside the element; zero if it has none.
    Vec3 normal(const Element& element, const Vec2& at);

    /// Calls `visit(patch, rect)` for the patches that tile a cap, with the part of the cap that each covers.
    template <class Visit>
    void for_each_child(const Patch& cap, Visit visit) {
        const RuleChild* child = children_of(cap.rule).data();
        for (const Patch& patch : caps_.children(book_, cap)) visit(patch, rect_of(*child++));
    }

private:
    /// For each of a rule's points, its weight in a corner's limit point and in the two tangents there.
    using Stencil = std::vector<Vec3>;

    static Rect rect_of(const RuleChild& child) { return {{child.u0, child.v0}, {child.u1, child.v1}}; }
    [[nodiscard]] std::span<const RuleChild> children_of(int rule) const;
    [[nodiscard]] const RuleChild& child_at(int rule, const Vec2& at) const;
    /// Leaves out the second derivatives, and on a cap the tangents' lengths.
    Jet jet(const Patch& patch, const Vec2& at);
    [[nodiscard]] Stencil corner_stencil(int rule, const Vec2& corner, int levels) const;

    const RuleBook& book_;
    const Kernels& simd_ = kernels();
    CapStore caps_;
    std::map<std::array<int, 3>, Stencil> stencils_;
};

}  // namespace sleve::detail::meshing
