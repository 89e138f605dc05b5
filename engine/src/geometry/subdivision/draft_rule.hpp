// A rule while it is being compiled.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "engine/src/geometry/subdivision/poly_mesh.hpp"
#include "engine/src/geometry/subdivision/rules.hpp"

namespace sleve::detail {

struct DraftRule {
    using Sum = std::vector<std::pair<std::size_t, double>>;
    struct Child {
        RuleChild place;
        std::vector<std::size_t> points;
        /// The neighbourhood of a child that needs a rule of its own.
        std::optional<PolyMesh> mesh;
    };

    std::size_t point_count = 0;
    std::vector<Sum> sums;
    std::vector<Child> children;
    bool is_quad = true;
    bool has_negative_weight = false;

    /// Returns the index of the new point.
    std::size_t add(Sum sum) {
        sums.push_back(std::move(sum));
        return point_count + sums.size() - 1;
    }
};

/// If the neighbourhood's central face is exactly a B-spline patch, or a few strips of them beside
/// straight semi-sharp creases, appends those as children that tile `place`. `face.sources` index the
/// rule's points.
bool add_regular_children(const Neighbourhood& face, const RuleChild& place, bool allow_strips,
                          DraftRule& rule);

struct Scheme {
    bool chaikin = false;
    bool smooth_triangles = false;
};

/// The rule of a neighbourhood's central face.
DraftRule draft_rule(const PolyMesh& mesh, const Scheme& scheme);

}  // namespace sleve::detail
