#pragma once

#include <algorithm>
#include <cmath>

namespace sleve::scenes {

/// The RMS second difference of a series. Smooth change adds next to nothing to it.
class Jitter {
public:
    void add(double value) {
        const double change = value - last_;
        if (++count_ > 2) squares_ += (change - last_change_) * (change - last_change_);
        last_ = value;
        last_change_ = change;
    }

    [[nodiscard]] double rms() const { return std::sqrt(squares_ / std::max(1, count_ - 2)); }

private:
    int count_ = 0;
    double last_ = 0;
    double last_change_ = 0;
    double squares_ = 0;
};

}  // namespace sleve::scenes
