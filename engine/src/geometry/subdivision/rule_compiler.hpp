// Collects the rules that a shape's cages need, and packs them.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "engine/src/geometry/subdivision/draft_rule.hpp"

namespace sleve::detail {

class RuleCompiler {
public:
    /// The rule of a neighbourhood's central face. Compiles it and its descendants if they are new.
    int rule_for(const PolyMesh& mesh, const Scheme& scheme);

    /// Packs the rules, leaving out the points that have no say in the surface, such as those beyond
    /// a sharp crease. That keeps hulls tight.
    RuleBook finish();

    /// After `finish`: which of the neighbourhood's vertices the packed rule takes, in order.
    [[nodiscard]] const std::vector<std::size_t>& inputs(int rule) const {
        return entries_[static_cast<std::size_t>(rule)].inputs;
    }

private:
    struct Entry {
        DraftRule draft;
        std::vector<char> live;
        std::vector<std::size_t> inputs;
        bool hull_holds = true;
    };

    bool spread_from_children(Entry& entry);
    void pack(const Entry& entry, RuleBook& book) const;

    std::unordered_map<std::string, int> known_;
    std::vector<Entry> entries_;
    std::size_t total_points_ = 0;
};

}  // namespace sleve::detail
