#include "demos/viewer/figures.hpp"

#include <array>
#include <cmath>
#include <cstdarg>
#include <cstdio>

namespace sleve::viewer {

std::string formatted(const char* format, ...) {
    std::array<char, 256> text{};
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(text.data(), text.size(), format, arguments);
    va_end(arguments);
    return text.data();
}

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string duration_text(double seconds) {
    if (seconds < 1e-6) return formatted("%.0f ns", seconds * 1e9);
    return seconds < 1e-3 ? formatted("%.1f µs", seconds * 1e6) : formatted("%.1f ms", seconds * 1e3);
}

void show_bracket(double lower, double upper) {
    const int decimals = upper < 10 ? 8 : upper < 1e4 ? 5 : 1;
    const double scale = std::pow(10, decimals);
    Panel::figure("Distance, at least", formatted("%.*f", decimals, std::floor(lower * scale) / scale));
    Panel::figure("Distance, at most", formatted("%.*f", decimals, std::ceil(upper * scale) / scale));
}

void show_cost(double seconds, const Work& work, Status status) {
    Panel::figure("Query time", duration_text(seconds));
    Panel::figure("Node pairs visited", std::to_string(work.nodes));
    Panel::figure("Piece pairs tested", std::to_string(work.pieces));
    Panel::figure("Subdivision depth", std::to_string(work.depth));
    if (status == Status::converged) return;
    Panel::figure("Stopped early",
                  status == Status::budget_exhausted  ? "budget spent"
                  : status == Status::precision_limit ? "precision limit"
                                                      : "invalid input",
                  render::palette::yellow);
}

}  // namespace sleve::viewer
