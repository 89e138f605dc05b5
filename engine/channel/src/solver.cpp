#include "solver.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>

namespace sleve::threading {
namespace {

/// Unknowns are of the order of 1. Pieces meet, and rows hold, to this tolerance.
constexpr double tolerance = 1e-9;
/// Far more than any solve needs; it turns a stall into a failure.
constexpr int most_iterations = 50'000;

}  // namespace

void Expression::add(int column, double factor) {
    if (std::abs(factor) < 1e-14) return;
    const auto found = std::ranges::find(columns, column);
    if (found != columns.end()) {
        factors[static_cast<std::size_t>(found - columns.begin())] += factor;
        return;
    }
    columns.push_back(column);
    factors.push_back(factor);
}

Solver::Solver() : simplex_(std::make_unique<ClpSimplex>()) {
    simplex_->setLogLevel(0);
    simplex_->scaling(0);
    simplex_->setPrimalTolerance(tolerance);
    simplex_->setMaximumIterations(most_iterations);
}

Solver::~Solver() = default;

int Solver::add_column(double lower, double upper, double cost) {
    lower_.push_back(lower);
    upper_.push_back(std::min(upper, COIN_DBL_MAX));
    costs_.push_back(cost);
    return columns() - 1;
}

void Solver::require_zero(const Expression& expression) {
    require_not_positive(expression);
    rows_.lower.back() = rows_.upper.back();
}

void Solver::require_not_positive(const Expression& expression) {
    rows_.columns.insert(rows_.columns.end(), expression.columns.begin(), expression.columns.end());
    rows_.factors.insert(rows_.factors.end(), expression.factors.begin(), expression.factors.end());
    rows_.starts.push_back(static_cast<int>(rows_.columns.size()));
    rows_.lower.push_back(-COIN_DBL_MAX);
    rows_.upper.push_back(-expression.constant);
}

bool Solver::solve() {
    if (simplex_->numberColumns() == 0) {
        const std::vector<int> starts(costs_.size() + 1);
        simplex_->loadProblem(columns(), 0, starts.data(), nullptr, nullptr, lower_.data(), upper_.data(),
                              costs_.data(), nullptr, nullptr);
    }
    simplex_->addRows(static_cast<int>(rows_.upper.size()), rows_.lower.data(), rows_.upper.data(),
                      rows_.starts.data(), rows_.columns.data(), rows_.factors.data());
    rows_ = {};
    // New rows leave the last basis dual feasible.
    simplex_->dual();
    iterations_ += simplex_->numberIterations();
    if (!simplex_->isProvenOptimal()) {
        simplex_->primal();
        iterations_ += simplex_->numberIterations();
    }
    return simplex_->isProvenOptimal();
}

double Solver::value(int column) const { return simplex_->getColSolution()[column]; }

}  // namespace sleve::threading
