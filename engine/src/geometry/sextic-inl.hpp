// Sums of squares of bicubic polynomials, in Bézier form. Included once for each target.
#if defined(SLEVE_SEXTIC_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_SEXTIC_INL
#undef SLEVE_SEXTIC_INL
#else
#define SLEVE_SEXTIC_INL
#endif

#include "engine/src/geometry/quad-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {

/// Seven by seven coefficients with their binomials multiplied in, which makes a product a convolution.
class Sextic {
public:
    HWY_INLINE Sextic() {
        for (auto& row : rows_) row[0] = row[1] = all(0);
    }

    HWY_INLINE void add_square(double factor, const Grid& grid) {
        double padded[4][padded_size];
        double weighted[4][4];
        for (int i = 0; i < 4; ++i) {
            const Quad row = grid.row[i] * load(binomials + 3) * all(binomials[3 + i]);
            store(all(0), padded[i]);
            store(all(0), padded[i] + 7);
            store(row, padded[i] + 3);
            store(row * all(2 * factor), weighted[i]);
        }
        // Each pair of different rows counts twice.
        HWY_UNROLL(4)
        for (int i = 0; i < 4; ++i) {
            HWY_UNROLL(4)
            for (int k = i; k < 4; ++k) {
                for (std::ptrdiff_t half = 0; half < 2; ++half) {
                    Quad& sum = rows_[i + k][half];
                    sum = mul_add(all(i == k ? 0.5 : 1), convolved(weighted[i], padded[k] + 4 * half), sum);
                }
            }
        }
    }

    /// Raises the degree, by multiplying by the bicubic that is 1 everywhere.
    HWY_INLINE void add(double factor, const Grid& grid) {
        HWY_UNROLL(4)
        for (int i = 0; i < 4; ++i) {
            double weighted[4];
            store(grid.row[i] * load(binomials + 3) * all(factor * binomials[3 + i]), weighted);
            for (std::ptrdiff_t half = 0; half < 2; ++half) {
                const Quad raised = convolved(weighted, binomials + 4 * half);
                for (int k = 0; k < 4; ++k)
                    rows_[i + k][half] = mul_add(all(binomials[3 + k]), raised, rows_[i + k][half]);
            }
        }
    }

    /// Of the coefficients, of their second differences each way, and of their mixed differences' sizes.
    struct Maxima {
        double coefficient, along_rows, down_columns, twist;
    };

    [[nodiscard]] HWY_INLINE Maxima maxima() const {
        static constexpr double inverse[8]{1, 1.0 / 6, 1.0 / 15, 1.0 / 20, 1.0 / 15, 1.0 / 6, 1, 0};
        double values[7][8];
        for (int i = 0; i < 7; ++i) {
            for (std::ptrdiff_t half = 0; half < 2; ++half)
                store(rows_[i][half] * load(inverse + 4 * half) * all(inverse[i]), values[i] + 4 * half);
        }
        // Two runs of four, which overlap, cover each row of values or differences.
        const auto at = [&](int i, int j) HWY_ATTR { return load(values[i] + j); };
        const Quad lowest = all(-std::numeric_limits<double>::infinity());
        Grid most{{lowest, lowest, lowest, lowest}};
        HWY_UNROLL(7)
        for (int i = 0; i < 7; ++i) {
            for (int run = 0; run < 2; ++run) {
                const Quad here = at(i, 3 * run);
                most.row[0] = larger(most.row[0], here);
                most.row[1] =
                    larger(most.row[1], mul_add(all(-2), at(i, run + 1), at(i, run) + at(i, run + 2)));
                if (i > 1)
                    most.row[2] =
                        larger(most.row[2], mul_add(all(-2), at(i - 1, 3 * run), at(i - 2, 3 * run) + here));
                if (i == 0) continue;
                const int j = 2 * run;
                most.row[3] = larger(
                    most.row[3], magnitude((at(i, j + 1) - at(i, j)) - (at(i - 1, j + 1) - at(i - 1, j))));
            }
        }
        double result[4];
        store(column_maxima(transposed(most)), result);
        return {result[0], result[1], result[2], result[3]};
    }

private:
    static constexpr int padded_size = 11;
    /// A cubic's, between zeros.
    static constexpr double binomials[padded_size]{0, 0, 0, 1, 3, 3, 1, 0, 0, 0, 0};

    /// Four terms of the convolution of a row with one that has three zeros before it.
    static HWY_INLINE Quad convolved(const double* row, const double* padded) {
        Quad sum = all(row[0]) * load(padded + 3);
        for (int j = 1; j < 4; ++j) sum = mul_add(all(row[j]), load(padded + 3 - j), sum);
        return sum;
    }

    Quad rows_[7][2];
};

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
