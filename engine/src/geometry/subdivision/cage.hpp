// From a cage's faces and tags to the rule and control points of each face.
#pragma once

#include <sleve/shape.hpp>
#include <vector>

#include "engine/src/geometry/subdivision/rule_compiler.hpp"

namespace sleve::detail {

/// Above these, time and memory grow with the square.
inline constexpr int most_valence = 1200;
inline constexpr int most_cage_face_size = 1000;

struct CageFace {
    /// Its index in the cage.
    int face = 0;
    int rule = no_rule;
    /// The cage's vertices in the face's neighbourhood.
    std::vector<std::size_t> vertices;
};

/// The faces that have a surface. The cage's indices must be in range. Throws `Error` for a bad tag,
/// or if no face has a surface.
std::vector<CageFace> compile_cage(const Cage& cage, RuleCompiler& compiler);

}  // namespace sleve::detail
