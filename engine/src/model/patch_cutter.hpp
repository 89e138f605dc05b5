// Cuts faces into gently curved patches and caps, and stores them in a model.
#pragma once

#include "engine/src/geometry/caps.hpp"
#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Records a build's choices, or replays them for a refit. They are whole numbers from -1 up, and mostly
/// small, so each is kept seven bits to a byte.
class Choices {
public:
    explicit Choices(std::vector<std::uint8_t>& record) : record_(&record) {}
    explicit Choices(const std::uint8_t* replay) : replay_(replay) {}

    [[nodiscard]] bool is_recording() const { return record_ != nullptr; }

    /// Calls `decide` only when recording.
    template <class Decide>
    int choose(Decide decide) {
        return is_recording() ? write(decide()) : read();
    }

private:
    static constexpr int goes_on = 128;

    int write(int choice) {
        int rest = choice + 1;
        for (; rest >= goes_on; rest /= goes_on)
            record_->push_back(static_cast<std::uint8_t>(goes_on + rest % goes_on));
        record_->push_back(static_cast<std::uint8_t>(rest));
        return choice;
    }
    int read() {
        const int byte = *replay_++;
        return byte < goes_on ? byte - 1 : byte - goes_on + goes_on * (read() + 1) - 1;
    }

    std::vector<std::uint8_t>* record_ = nullptr;
    const std::uint8_t* replay_ = nullptr;
};

class PatchCutter {
public:
    /// `scale` is about the shape's size.
    PatchCutter(Model& model, Choices& choices, double scale)
        : model_(model), rules_(model.rules), choices_(choices), scale_(scale) {}

    /// Adds a Bézier net or a cage's face. It need not outlive the call.
    void add(const Patch& patch);
    /// Binds the model to what was stored.
    void finish();

    /// How many rounds of subdivision may have had negative weights.
    [[nodiscard]] int wild_rounds() const { return wild_rounds_; }

private:
    void add_cap(const Patch& cap);
    void add_bezier(const Patch& patch, int depth);
    void store(const Patch& patch);

    Model& model_;
    const RuleBook& rules_;
    Choices& choices_;
    double scale_;
    int wild_rounds_ = 0;
    CapStore caps_;
    Arena<double> halves_;
};

}  // namespace sleve::detail
