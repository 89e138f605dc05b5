// A curve cut into pieces with boxes, and their refinement.
#pragma once

#include <functional>
#include <sleve/curve_sleves.hpp>
#include <span>

namespace sleve::enclosure {

/// Covers the rounding of knot insertion, of every halving, and of the lines drawn around the boxes, for
/// control points whose largest coordinate is `size`.
double rounding_margin(double size);

/// Throws `Error` unless the tolerance is well above that margin.
void check_tolerance(double tolerance, double size);

struct Piece {
    CurveSpan span{};
    double tolerance = 0;
    /// The boxes are grown by this.
    double margin = 0;
    int segments = 0;
    int depth = 0;
    std::vector<Bounds> boxes{};
    /// The longest diagonal of a box.
    double width = 0;

    double parameter(std::size_t breakpoint) const;
};

/// Gives the piece its boxes and width.
Piece enclosed(Piece piece);

/// One piece for each span. `size` is the largest coordinate of the control points that they came from.
std::vector<Piece> make_pieces(std::vector<CurveSpan> spans, double size, const SleveOptions& options);
std::vector<Piece> make_pieces(const Curve& curve, const SleveOptions& options);

/// Refines each marked piece once.
void refine(std::vector<Piece>& pieces, const std::vector<bool>& marked, Refinement refinement);

/// Refines until `measure` of each piece is within its tolerance.
void refine_to_tolerance(std::vector<Piece>& pieces, Refinement refinement,
                         const std::function<double(const Piece&)>& measure = &Piece::width);

/// The box at a breakpoint, and the run of pieces that share it. On a closed curve the run may wrap round.
struct Station {
    Bounds box{};
    double parameter = 0;
    double tolerance = 0;
    std::size_t first_piece = 0;
    std::size_t last_piece = 0;

    /// Takes in the station that follows.
    void absorb(const Station& next);
};

/// The pieces' boxes in order. Where two pieces meet, one box holds both of theirs.
std::vector<Station> stations_of(const std::vector<Piece>& pieces);

}  // namespace sleve::enclosure
