// What one query carries down through all of its steps: scratch memory, counters and a budget.
#pragma once

#include <memory>
#include <sleve/query.hpp>
#include <vector>

#include "engine/src/geometry/caps.hpp"

namespace sleve::detail {

/// Memory that is kept from query to query, so that a warm query does not allocate.
class Workspace {
public:
    /// The one object of this type, as its last user left it.
    template <class Lists>
    Lists& get() {
        for (const Slot& slot : slots_) {
            if (slot.type == &type_tag<Lists>) return *static_cast<Lists*>(slot.object.get());
        }
        return *static_cast<Lists*>(
            slots_.emplace_back(Slot{&type_tag<Lists>, std::make_shared<Lists>()}).object.get());
    }

    CapStore caps;

private:
    friend class Context;

    /// Its address names the type. It is not constant, so no linker may fold two of them.
    template <class Lists>
    static inline char type_tag = 0;

    struct Slot {
        const char* type;
        std::shared_ptr<void> object;
    };
    std::vector<Slot> slots_;
    bool is_lent_ = false;
    /// For a query that starts while this one is lent, as a host's callback may start one.
    std::unique_ptr<Workspace> next_;
};

class Context {
    Workspace& workspace_;
    std::int64_t budget_;

public:
    static constexpr std::int64_t nodes_per_piece = 8;
    static constexpr std::int64_t free_nodes = 64;

    /// Borrows a workspace of the calling thread. Only a public entry point makes one this way.
    explicit Context(std::int64_t budget);
    Context(Workspace& workspace, std::int64_t budget);
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context();

    /// Counts one piece. Once the budget is gone, returns false and counts nothing.
    [[nodiscard]] bool spend() {
        if (is_spent()) return refuse();
        ++work.pieces;
        return true;
    }
    [[nodiscard]] bool is_spent() const { return work.pieces >= budget_; }
    /// Counts one visit to a tree, likewise. A walk can go on for long without reaching a leaf, so it has a
    /// share of its own: a few visits for each piece of the budget, and enough to get down to a first leaf.
    [[nodiscard]] bool spend_node() {
        if ((work.nodes - free_nodes) / nodes_per_piece >= budget_ && work.nodes >= free_nodes)
            return refuse();
        ++work.nodes;
        return true;
    }
    /// For a search that has cut its work short to keep within the budget.
    void give_up() { has_run_out_ = true; }
    /// Whether a piece or a visit has been refused.
    [[nodiscard]] bool has_run_out() const { return has_run_out_; }
    [[nodiscard]] std::int64_t budget() const { return budget_; }

    /// Reusable memory, one object for each type. It holds whatever its last user left in it.
    template <class Lists>
    Lists& scratch() {
        return workspace_.get<Lists>();
    }

    const Kernels& simd = kernels();
    /// Its patches last as long as the context.
    CapStore& caps = workspace_.caps;
    Work work;

private:
    static Workspace& free_workspace();
    bool refuse() {
        has_run_out_ = true;
        return false;
    }

    bool has_run_out_ = false;
};

}  // namespace sleve::detail
