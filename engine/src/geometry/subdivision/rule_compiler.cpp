#include "engine/src/geometry/subdivision/rule_compiler.hpp"

#include <algorithm>
#include <limits>

namespace sleve::detail {
namespace {

/// Keeps the drafts within a few gigabytes.
constexpr std::size_t most_total_points = 40'000'000;

std::uint16_t narrow(std::size_t index) {
    if (index > std::numeric_limits<std::uint16_t>::max()) {
        throw Error("a face of the cage has too many neighbouring vertices; take it as a flat mesh");
    }
    return static_cast<std::uint16_t>(index);
}

std::uint32_t offset(std::size_t size) { return static_cast<std::uint32_t>(size); }

}  // namespace

int RuleCompiler::rule_for(const PolyMesh& mesh, const Scheme& scheme) {
    std::string key = mesh.key();
    key.push_back(static_cast<char>((scheme.chaikin ? 1 : 0) + (scheme.smooth_triangles ? 2 : 0)));
    const auto [place, is_new] = known_.try_emplace(std::move(key), static_cast<int>(entries_.size()));
    const int index = place->second;
    if (!is_new) return index;

    entries_.emplace_back();
    DraftRule draft = draft_rule(mesh, scheme);
    total_points_ += draft.point_count + draft.sums.size();
    if (total_points_ > most_total_points) {
        throw Error("the cage has too many different irregular faces; take it as a flat mesh");
    }
    for (DraftRule::Child& child : draft.children) {
        if (!child.mesh) continue;
        child.place.rule = rule_for(*child.mesh, scheme);
        child.mesh.reset();
    }
    Entry& entry = entries_[static_cast<std::size_t>(index)];
    entry.live.resize(draft.point_count + draft.sums.size());
    if (draft.is_quad) std::fill_n(entry.live.begin(), std::min<std::size_t>(4, draft.point_count), 1);
    entry.hull_holds = !draft.has_negative_weight;
    entry.draft = std::move(draft);
    return index;
}

bool RuleCompiler::spread_from_children(Entry& entry) {
    bool changed = false;
    const auto need = [&](std::size_t point) {
        changed |= entry.live[point] == 0;
        entry.live[point] = 1;
    };
    for (const DraftRule::Child& child : entry.draft.children) {
        const Entry* below =
            child.place.rule == no_rule ? nullptr : &entries_[static_cast<std::size_t>(child.place.rule)];
        for (std::size_t k = 0; k < child.points.size(); ++k) {
            if (below == nullptr || below->live[k] != 0) need(child.points[k]);
        }
        if (below != nullptr && entry.hull_holds && !below->hull_holds) {
            entry.hull_holds = false;
            changed = true;
        }
    }
    for (std::size_t sum = entry.draft.sums.size(); sum-- > 0;) {
        if (entry.live[entry.draft.point_count + sum] == 0) continue;
        for (const auto& term : entry.draft.sums[sum]) need(term.first);
    }
    return changed;
}

void RuleCompiler::pack(const Entry& entry, RuleBook& book) const {
    const DraftRule& draft = entry.draft;
    Rule rule{.point_count = static_cast<int>(entry.inputs.size()),
              .child_count = static_cast<int>(draft.children.size()),
              .first_sum = offset(book.sum_sizes.size()),
              .first_term = offset(book.terms.size()),
              .first_weight = offset(book.weights.size()),
              .first_child = offset(book.children.size()),
              .is_quad = draft.is_quad,
              .is_final = true,
              .hull_holds = entry.hull_holds};
    std::vector<std::uint16_t> packed(entry.live.size());
    std::size_t count = 0;
    for (const std::size_t point : entry.inputs) packed[point] = narrow(count++);

    for (std::size_t sum = 0; sum < draft.sums.size(); ++sum) {
        if (entry.live[draft.point_count + sum] == 0) continue;
        packed[draft.point_count + sum] = narrow(count++);
        ++rule.sum_count;
        book.sum_sizes.push_back(narrow(draft.sums[sum].size()));
        book.most_terms = std::max<int>(book.most_terms, book.sum_sizes.back());
        for (const auto& [source, weight] : draft.sums[sum]) {
            const auto first = book.weights.begin() + rule.first_weight;
            const auto slot = static_cast<std::size_t>(std::find(first, book.weights.end(), weight) - first);
            if (rule.first_weight + slot == book.weights.size()) book.weights.push_back(weight);
            book.terms.push_back({packed[source], narrow(slot)});
        }
    }
    for (const DraftRule::Child& child : draft.children) {
        book.children.push_back(child.place);
        book.children.back().first_point = offset(book.child_points.size());
        if (child.place.rule == no_rule) {
            for (const std::size_t point : child.points) book.child_points.push_back(packed[point]);
            continue;
        }
        rule.is_final = false;
        for (const std::size_t k : inputs(child.place.rule))
            book.child_points.push_back(packed[child.points[k]]);
    }
    book.rules.push_back(rule);
}

RuleBook RuleCompiler::finish() {
    for (bool changed = true; changed;) {
        changed = false;
        for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
            changed |= spread_from_children(*entry);
        }
    }
    for (Entry& entry : entries_) {
        for (std::size_t point = 0; point < entry.draft.point_count; ++point) {
            if (entry.live[point] != 0) entry.inputs.push_back(point);
        }
        // From the order round the face to rows along u, so that the corners read as a bilinear net.
        if (entry.draft.is_quad && entry.inputs.size() >= 4) {
            std::rotate(entry.inputs.begin() + 1, entry.inputs.begin() + 3, entry.inputs.begin() + 4);
        }
    }
    RuleBook book;
    for (const Entry& entry : entries_) pack(entry, book);
    return book;
}

}  // namespace sleve::detail
