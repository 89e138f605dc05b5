// Work that may take longer than a frame.
#pragma once

#include <functional>
#include <future>
#include <utility>

#include "demos/viewer/stage.hpp"

namespace sleve::viewer {

/// Runs one job at a time on another thread. Of those that are asked for meanwhile, only the last runs.
template <class Result>
class Background {
public:
    /// The job must own all that it reads.
    void ask(std::function<Result()> job) { next_ = std::move(job); }

    /// Call this in every frame. Returns each result once.
    std::optional<Result> poll(Stage& stage) {
        if (!running_.valid() && next_) running_ = std::async(std::launch::async, std::exchange(next_, {}));
        if (!running_.valid()) return std::nullopt;
        stage.animate();
        // A quick job still answers within the frame.
        if (!stage.is_repeatable &&
            running_.wait_for(std::chrono::milliseconds(25)) != std::future_status::ready)
            return std::nullopt;
        return running_.get();
    }

    [[nodiscard]] bool is_busy() const { return running_.valid() || next_; }

private:
    std::function<Result()> next_;
    std::future<Result> running_;
};

}  // namespace sleve::viewer
