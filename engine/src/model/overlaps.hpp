// What a plain sum over a shape's closed pieces gets wrong: where they overlap, and round holes.
#pragma once

#include "engine/src/model/model.hpp"
#include "engine/src/model/moments.hpp"

namespace sleve::detail {

/// What to add to `sum` to get the moments of the shape's solid. That sum counts each closed surface, each
/// part with a radius and the filled region once, cavities negatively, and open surfaces as closed by their
/// lids.
Moments overlap_correction(const Model& model, const Moments& sum);

/// The correction for closed meshes, exactly: their faces are cut where others cross them. They may overlap
/// only within the zones.
Moments correction_by_clipping(const Model& model, std::span<const Bounds> zones);

struct ChordEstimate {
    Moments correction;
    /// In steps along rims, each some tens of nanoseconds.
    std::int64_t work = 0;
};

/// The correction within one zone, for any shape, from the chords of this many parallel lines.
ChordEstimate correction_by_chords(const Model& model, const Bounds& zone, int lines);

inline bool do_overlap(const Bounds& a, const Bounds& b) {
    return glm::all(glm::lessThanEqual(glm::max(a.min, b.min), glm::min(a.max, b.max)));
}

}  // namespace sleve::detail
