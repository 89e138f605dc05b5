// A linear program that grows by rows between solves. The only user of CLP.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

class ClpSimplex;

namespace sleve::threading {

/// The constant, plus each column's unknown times its factor. No column appears twice.
struct Expression {
    std::vector<int> columns;
    std::vector<double> factors;
    double constant = 0;

    void add(int column, double factor);
};

class Solver {
public:
    Solver();
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;
    ~Solver();

    /// Returns the new column's index. All columns come before the first solve.
    int add_column(double lower, double upper, double cost);
    int columns() const { return static_cast<int>(costs_.size()); }
    void require_zero(const Expression& expression);
    void require_not_positive(const Expression& expression);

    /// Minimises the cost, starting from the last solution. Returns whether it found the optimum.
    bool solve();
    double value(int column) const;
    std::int64_t iterations() const { return iterations_; }

private:
    struct Rows {
        std::vector<int> starts{0};
        std::vector<int> columns;
        std::vector<double> factors;
        std::vector<double> lower;
        std::vector<double> upper;
    };

    std::unique_ptr<ClpSimplex> simplex_;
    std::vector<double> lower_;
    std::vector<double> upper_;
    std::vector<double> costs_;
    /// Those added since the last solve.
    Rows rows_;
    std::int64_t iterations_ = 0;
};

}  // namespace sleve::threading
