// What an intersection query has spent, and whether it goes on.
#pragma once

#include "engine/src/geometry/context.hpp"

namespace sleve::detail {

class Progress {
public:
    explicit Progress(Context& shared) : context(shared) {}

    /// Counts a piece, or a visit to a tree, and returns whether it may be worked on.
    bool spend(int depth = 0) {
        context.work.depth = std::max(context.work.depth, depth);
        return goes_on(!is_stopped_ && context.work.pieces < context.budget() - reserve_ && context.spend());
    }
    bool spend_node() { return goes_on(!is_stopped_ && context.spend_node()); }

    /// Something was found that is reported only once it is traced. The search leaves a share for that.
    void reserve_for_tracing() { reserve_ = context.budget() / 4; }
    /// Lets a search that has stopped report what it found, with what is left of the budget.
    void start_tracing() {
        reserve_ = 0;
        is_stopped_ = false;
    }

    /// Ends the search with its status unchanged, when one find is enough.
    void stop() { is_stopped_ = true; }
    [[nodiscard]] bool is_stopped() const { return is_stopped_; }
    void run_out() { goes_on(false); }
    void fall_short() {
        if (status == Status::converged) status = Status::precision_limit;
    }

    Context& context;
    Status status = Status::converged;

private:
    bool goes_on(bool is_afforded) {
        if (!is_afforded && !is_stopped_) status = Status::budget_exhausted;
        is_stopped_ = !is_afforded;
        return is_afforded;
    }

    std::int64_t reserve_ = 0;
    bool is_stopped_ = false;
};

}  // namespace sleve::detail
