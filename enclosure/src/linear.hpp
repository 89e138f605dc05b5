// Small dense linear systems.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

namespace sleve::enclosure {

/// Solves a regular system, given by rows, by Gaussian elimination with partial pivoting.
template <class T>
std::vector<T> solve(std::vector<std::vector<double>> rows, std::vector<T> values) {
    const std::size_t n = values.size();
    for (std::size_t k = 0; k < n; ++k) {
        std::size_t pivot = k;
        for (std::size_t i = k; i < n; ++i)
            pivot = std::abs(rows[i][k]) > std::abs(rows[pivot][k]) ? i : pivot;
        std::swap(rows[k], rows[pivot]);
        std::swap(values[k], values[pivot]);
        for (std::size_t i = k + 1; i < n; ++i) {
            const double factor = rows[i][k] / rows[k][k];
            for (std::size_t j = k; j < n; ++j) rows[i][j] -= factor * rows[k][j];
            values[i] -= factor * values[k];
        }
    }
    for (std::size_t k = n; k-- > 0;) {
        for (std::size_t j = k + 1; j < n; ++j) values[k] -= rows[k][j] * values[j];
        values[k] /= rows[k][k];
    }
    return values;
}

}  // namespace sleve::enclosure
