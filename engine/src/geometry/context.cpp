#include "engine/src/geometry/context.hpp"

#include <cassert>

namespace sleve::detail {

Workspace& Context::free_workspace() {
    thread_local Workspace first;
    Workspace* workspace = &first;
    while (workspace->is_lent_) {
        if (!workspace->next_) workspace->next_ = std::make_unique<Workspace>();
        workspace = workspace->next_.get();
    }
    return *workspace;
}

Context::Context(std::int64_t budget) : Context(free_workspace(), budget) {}

Context::Context(Workspace& workspace, std::int64_t budget) : workspace_(workspace), budget_(budget) {
    assert(!workspace.is_lent_);
    workspace.is_lent_ = true;
}

Context::~Context() {
    caps.clear();
    workspace_.is_lent_ = false;
}

}  // namespace sleve::detail
