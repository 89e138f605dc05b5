// Disjoint sets, in which each item knows whether it agrees with its set's root.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace sleve::detail {

class SignedSets {
public:
    struct Member {
        /// The lowest item of the set.
        std::uint32_t root;
        bool is_opposed;
    };

    explicit SignedSets(std::size_t count) : members_(count) {
        for (std::uint32_t item = 0; item < count; ++item) members_[item] = {item, false};
    }

    Member find(std::uint32_t item) {
        bool is_opposed = false;
        while (members_[item].root != item) {
            Member& member = members_[item];
            member = {members_[member.root].root, member.is_opposed != members_[member.root].is_opposed};
            is_opposed = is_opposed != member.is_opposed;
            item = member.root;
        }
        return {item, is_opposed};
    }

    /// Returns false if the two are already joined, the other way.
    bool join(std::uint32_t first, std::uint32_t second, bool are_opposed = false) {
        const Member a = find(first);
        const Member b = find(second);
        const bool flip = (a.is_opposed != b.is_opposed) != are_opposed;
        if (a.root == b.root) return !flip;
        members_[std::max(a.root, b.root)] = {std::min(a.root, b.root), flip};
        return true;
    }

private:
    std::vector<Member> members_;
};

}  // namespace sleve::detail
