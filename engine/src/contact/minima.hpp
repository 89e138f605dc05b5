// The search of two trees for the places where bodies that are apart come near each other.
#pragma once

#include "engine/src/contact/pair_solver.hpp"

namespace sleve::detail {

struct Ball {
    Vec3 center{0};
    double radius = 0;
};

/// The nearest points of a pair of elements that is not on a steep slope.
struct Candidate {
    enum class Kind {
        minimum,  ///< No other contact is known to stand for the points.
        rough,    ///< Part of a flat face, and not yet solved. Its gap is a lower bound.
        minor  ///< No contact of its own, though the elements may lead on to a line or a face. May be a cap.
    };

    PointPair points;
    /// Round each element.
    Ball ball[2];
    Kind kind = Kind::minimum;
    /// Whether the elements could hold a line or a face that no other pair would show.
    bool is_long = false;
};

/// Whether `contact` stands for `other`: a small move that keeps the first open leaves the second so.
bool stands_for(const ContactProblem& problem, const PointPair& contact, const PointPair& other);

class MinimaSearch {
public:
    /// Asks only whether the bodies cross.
    MinimaSearch(const ContactProblem& problem, const PairSolver& solver);
    /// Finds what is within the margin once a gap is closed by up to `closing` of the solver's shift, and
    /// proves the least gap to within `tolerance`.
    MinimaSearch(const ContactProblem& problem, const PairSolver& solver, double tolerance, double closing);

    /// Starts from places where the bodies were near, at another pose.
    void seed(const PointPair& points);
    /// Returns whether the bodies are apart, as far as the budget let it see.
    bool run();

    /// Once `run` has returned false.
    [[nodiscard]] const PointPair& crossing() const { return *crossing_; }
    /// They last until the next search.
    [[nodiscard]] std::vector<Candidate>& candidates() const { return lists_.candidates; }
    /// A minimum stands for what is level with it this far round, so no candidate need lie nearer to it.
    [[nodiscard]] double pruned_radius() const { return std::sqrt(tolerance_ / (2 * problem_.bend)); }
    /// Whether some pair was too small to split, and was dropped with no proof.
    [[nodiscard]] bool has_unresolved() const { return has_unresolved_; }

    /// The traversal's policy.
    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out);
    [[nodiscard]] float cutoff() const { return boxes_.cutoff; }
    void enter(bvh::Boxes a, bvh::Boxes b, int /*depth*/) {
        entered_[0] = a;
        entered_[1] = b;
    }
    void leaves(std::uint32_t a, std::uint32_t b);

private:
    enum class Goal { crossing, contacts };
    /// A contact that prunes the search, with its plane in each body's own coordinates.
    struct Minimum {
        PointPair points;
        Vec3 way[2], place[2];
    };
    struct Unproved {
        Element a, b;
        Witness witness;
        double gap;
    };
    struct Lists {
        std::vector<Candidate> candidates;
        std::vector<Unproved> unproved;
    };
    struct Part {
        Element element;
        Ball ball;
    };

    [[nodiscard]] bool is_over() const { return boxes_.cutoff < 0; }
    bool spend();
    /// The gap, at the shifted pose, up to which these points are a contact.
    [[nodiscard]] double range_at(const Vec3& point, const Vec3& normal) const;
    /// What a pair must be proved to exceed.
    [[nodiscard]] double needed() const;
    [[nodiscard]] unsigned lanes_in_cell(bvh::Boxes a, bvh::Boxes b) const;
    /// `gap` is between the two along the contact's normal.
    [[nodiscard]] bool lies_above(const Minimum& minimum, const Part& a, const Part& b, double gap) const;
    [[nodiscard]] Part part_of(int side, std::uint32_t leaf, bvh::Boxes box) const;
    /// `reached` is the least gap of the rings round a cap, and is lowered.
    void visit(const Part& a, const Part& b, const Witness& start, double& reached);
    void open_cap(const Part& a, const Part& b, const PointPair& rough, double& reached);
    void record(const PointPair& points, const Ball& ball_a, const Ball& ball_b);
    void add_minimum(const PointPair& points, bool has_slope);
    /// Proves the least gap as `distance` does, which knows nothing of cells or of a host's solids.
    void find_nearest();
    void prove(const Unproved& pair, int depth);

    const ContactProblem& problem_;
    const PairSolver& solver_;
    Context& context_ = problem_.context;
    Goal goal_;
    double tolerance_;
    double closing_ = 0;
    /// Nothing farther than this is a contact.
    double range_;
    Lists& lists_ = context_.scratch<Lists>();
    bvh::BoxGaps box_gaps_ = bvh::box_gaps();
    bvh::GapQuery boxes_;
    bvh::Boxes entered_[2]{};
    SmallList<Minimum, 8> minima_;
    double least_ = infinity;
    int level_pairs_ = 0;
    std::optional<PointPair> crossing_;
    /// Whether the least gap is known, so that the walk is only for the other contacts.
    bool is_proved_ = false;
    bool has_unresolved_ = false;
};

}  // namespace sleve::detail
