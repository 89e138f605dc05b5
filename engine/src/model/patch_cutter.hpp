// Cuts faces into gently curved patches and caps, and stores them in a model.
#pragma once

#include "engine/src/geometry/caps.hpp"
#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Records a build's choices, or replays them for a refit.
class Choices {
public:
    explicit Choices(std::vector<int>& record) : record_(&record) {}
    explicit Choices(const int* replay) : replay_(replay) {}

    [[nodiscard]] bool is_recording() const { return record_ != nullptr; }

    /// Calls `decide` only when recording.
    template <class Decide>
    int choose(Decide decide) {
        return is_recording() ? record_->emplace_back(decide()) : *replay_++;
    }

    template <class Decide>
    std::vector<int> choose_list(Decide decide) {
        std::vector<int> list = is_recording() ? decide() : std::vector<int>{};
        list.resize(static_cast<std::size_t>(choose([&] { return static_cast<int>(list.size()); })));
        for (int& item : list) item = choose([&] { return item; });
        return list;
    }

private:
    std::vector<int>* record_ = nullptr;
    const int* replay_ = nullptr;
};

class PatchCutter {
public:
    /// `scale` is about the shape's size.
    PatchCutter(Model& model, const RuleBook& rules, Choices& choices, double scale)
        : model_(model), rules_(rules), choices_(choices), scale_(scale) {}

    /// Adds a Bézier net or a cage's face. It need not outlive the call.
    void add(const Patch& patch);
    /// Points the stored patches at their coordinates.
    void finish();

private:
    void add_cap(const Patch& cap);
    void add_bezier(const Patch& patch, int depth);
    void store(const Patch& patch);

    Model& model_;
    const RuleBook& rules_;
    Choices& choices_;
    double scale_;
    CapStore caps_;
    Arena<double> halves_;
};

}  // namespace sleve::detail
