#include "enclosure/src/pieces.hpp"

#include <sleve/slefe.hpp>

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/checks.hpp"

namespace sleve::enclosure {
namespace {

/// Shares of the largest coordinate: some thousands of roundings, and a tolerance of which those are a small
/// part.
constexpr double rounding_share = 2e-12;
constexpr double finest_share = 1e-10;

/// Each halving moves a point by at most `max_degree + 2` epsilons of the size: 5e-13 at this depth.
constexpr int max_depth = 128;
constexpr std::size_t max_pieces = 2'000'000;

Piece half_of(const Piece& whole, const std::vector<Homogeneous>& net, double from, double to, int segments) {
    Piece half{{.from = from, .to = to}, whole.tolerance, whole.margin, segments, whole.depth + 1};
    set_net(half.span, net, !whole.span.weights.empty());
    return enclosed(std::move(half));
}

void append_refined(std::vector<Piece>& pieces, Piece piece, Refinement refinement) {
    const bool adds_segments = refinement == Refinement::more_segments;
    if (adds_segments && piece.segments < max_segments) {
        piece.segments = std::min(max_segments, piece.segments + 1 + piece.segments / 4);
        pieces.push_back(enclosed(std::move(piece)));
        return;
    }
    if (piece.depth == max_depth) {
        throw Error("the tolerance is not met after " + std::to_string(max_depth) +
                    " halvings: the curve's weights are too uneven");
    }
    const CurveSpan& span = piece.span;
    std::vector<Homogeneous> first = lift(span.points, span.weights);
    std::vector<Homogeneous> second = first;
    narrow(first.data(), 1, count_of(first) - 1, 0, 0.5);
    narrow(second.data(), 1, count_of(second) - 1, 0.5, 1);
    const double middle = (span.from + span.to) / 2;
    const int segments = adds_segments ? max_segments / 2 + 1 : piece.segments;
    pieces.push_back(half_of(piece, first, span.from, middle, segments));
    pieces.push_back(half_of(piece, second, middle, span.to, segments));
}

}  // namespace

double rounding_margin(double size) { return rounding_share * size + 1 / largest_input; }

void check_tolerance(double tolerance, double size) {
    check_positive("the tolerance", tolerance);
    if (tolerance < std::max(finest_share * size, 100 / largest_input)) {
        throw Error("the tolerance is below what rounding allows, which is 1e-10 of the largest coordinate");
    }
}

double Piece::parameter(std::size_t breakpoint) const {
    return blend(span.from, span.to, static_cast<double>(breakpoint) / segments);
}

Piece enclosed(Piece piece) {
    piece.boxes = slefe_boxes(piece.span, piece.segments);
    piece.width = 0;
    for (Bounds& box : piece.boxes) {
        box = padded(box, piece.margin);
        piece.width = std::max(piece.width, diagonal(box));
    }
    return piece;
}

std::vector<Piece> make_pieces(std::vector<CurveSpan> spans, double size, const SleveOptions& options) {
    const std::vector<double>& tolerances = options.span_tolerances;
    if (!tolerances.empty()) check_count("tolerances, one for each span", tolerances.size(), spans.size());
    std::vector<Piece> pieces;
    for (CurveSpan& span : spans) {
        const double tolerance = tolerances.empty() ? options.tolerance : tolerances[pieces.size()];
        check_tolerance(tolerance, size);
        const int segments = options.segments == 0 ? count_of(span.points) - 1 : options.segments;
        // A straight line is the same set of points whatever its weights.
        if (span.points.size() == 2 && segments == 1) span.weights.clear();
        pieces.push_back(enclosed({std::move(span), tolerance, rounding_margin(size), segments}));
    }
    return pieces;
}

std::vector<Piece> make_pieces(const Curve& curve, const SleveOptions& options) {
    std::vector<CurveSpan> spans = bezier_spans(curve);
    return make_pieces(std::move(spans), magnitude(bounds_of(curve.points)), options);
}

void refine(std::vector<Piece>& pieces, const std::vector<bool>& marked, Refinement refinement) {
    std::vector<Piece> refined;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        if (marked[i]) {
            append_refined(refined, std::move(pieces[i]), refinement);
        } else {
            refined.push_back(std::move(pieces[i]));
        }
        if (refined.size() > max_pieces) throw Error("the tolerance needs over 2 million pieces: raise it");
    }
    pieces = std::move(refined);
}

void refine_to_tolerance(std::vector<Piece>& pieces, Refinement refinement,
                         const std::function<double(const Piece&)>& measure) {
    for (;;) {
        std::vector<bool> marked;
        for (const Piece& piece : pieces) marked.push_back(measure(piece) > piece.tolerance);
        if (std::count(marked.begin(), marked.end(), true) == 0) return;
        refine(pieces, marked, refinement);
    }
}

void Station::absorb(const Station& next) {
    box = joined(box, next.box);
    tolerance = std::min(tolerance, next.tolerance);
    last_piece = next.last_piece;
}

std::vector<Station> stations_of(const std::vector<Piece>& pieces) {
    std::vector<Station> stations;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        for (std::size_t mu = 0; mu < pieces[i].boxes.size(); ++mu) {
            const Station station{pieces[i].boxes[mu], pieces[i].parameter(mu), pieces[i].tolerance, i, i};
            if (i > 0 && mu == 0) {
                stations.back().absorb(station);
            } else {
                stations.push_back(station);
            }
        }
    }
    return stations;
}

}  // namespace sleve::enclosure
