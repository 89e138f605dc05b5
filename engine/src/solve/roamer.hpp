// A point that Newton's method may carry from patch to patch.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Patches do not know their neighbours. A step beyond one follows its Taylor expansion, and the tree then
/// finds the patch that is really there.
class Roamer {
public:
    Roamer(const Body& body, std::uint32_t leaf, const Patch& patch)
        : body_(body), leaf_(leaf), element_{&patch} {}

    [[nodiscard]] const Element& element() const { return element_; }
    [[nodiscard]] std::uint32_t leaf() const { return leaf_; }

    /// The parameters that the next step may reach.
    [[nodiscard]] Rect range() const { return is_fenced_ ? Rect{} : Rect{Vec2(-1), Vec2(2)}; }

    /// Steps from where `jet` was taken, and returns the parameters on the patch that it is then on.
    Vec2 move(const Kernels& simd, CapStore& caps, const Jet& jet, const Vec2& from, const Vec2& to);

private:
    const Body& body_;
    std::uint32_t leaf_;
    Element element_;
    /// Whether a step found nothing beyond, as at a rim or a crease.
    bool is_fenced_ = false;
};

}  // namespace sleve::detail
