#include "bvh/src/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/matrix.hpp>

namespace sleve::bvh {
namespace {

/// Eigenvectors of a symmetric matrix by Jacobi rotations, the largest eigenvalue's first.
Mat3 eigenvectors(Mat3 spread) {
    Mat3 axes{1};
    constexpr int rotations = 9;
    for (int round = 0; round < rotations; ++round) {
        const int p = round % 3;
        const int q = (round + 1) % 3;
        const double scale = std::abs(spread[p][p]) + std::abs(spread[q][q]);
        if (std::abs(spread[p][q]) <= 1e-9 * scale) continue;
        const double cotangent = (spread[q][q] - spread[p][p]) / (2 * spread[p][q]);
        const double tangent =
            std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::sqrt(cotangent * cotangent + 1));
        Mat3 turn{1};
        turn[p][p] = turn[q][q] = 1 / std::sqrt(tangent * tangent + 1);
        turn[q][p] = tangent * turn[p][p];
        turn[p][q] = -turn[q][p];
        spread = glm::transpose(turn) * spread * turn;
        axes = axes * turn;
    }
    std::array order{0, 1, 2};
    std::sort(order.begin(), order.end(), [&](int i, int j) { return spread[i][i] > spread[j][j]; });
    return {axes[order[0]], axes[order[1]], axes[order[2]]};
}

}  // namespace

OrientedBox around(const Mat3& axes, std::span<const OrientedBox> boxes) {
    const Mat3 into = glm::transpose(axes);
    Vec3 low{std::numeric_limits<double>::infinity()};
    Vec3 high = -low;
    for (const OrientedBox& box : boxes) {
        const Vec3 center = into * box.center;
        Vec3 reach{0};
        for (int k = 0; k < 3; ++k) reach += glm::abs(into * box.axes[k]) * box.half_extents[k];
        low = glm::min(low, center - reach);
        high = glm::max(high, center + reach);
    }
    return {axes * ((low + high) / 2.0), axes, (high - low) / 2.0};
}

Mat3 principal_axes(std::span<const OrientedBox> boxes) {
    const Vec3 origin = boxes[0].center;
    Vec3 mean{0};
    Mat3 moment{0};
    double total = 0;
    for (const OrientedBox& box : boxes) {
        const Vec3& half = box.half_extents;
        const double weight =
            half.x * half.y + half.y * half.z + half.z * half.x + 1e-6 * glm::dot(half, half) + 1e-100;
        const Vec3 offset = box.center - origin;
        total += weight;
        mean += weight * offset;
        moment += glm::outerProduct(weight * offset, offset);
        for (int k = 0; k < 3; ++k) {
            moment += glm::outerProduct(weight * half[k] * half[k] / 3 * box.axes[k], box.axes[k]);
        }
    }
    mean /= total;
    return eigenvectors(moment / total - glm::outerProduct(mean, mean));
}

Mat3 tightened(Mat3 axes, std::span<const OrientedBox> boxes) {
    double least = target_size(around(axes, boxes));
    for (int round = 0; round < 4; ++round) {
        for (int k = 2; k >= 0; --k) {
            // The spread fixes a sheet's normal well, and the turn about it poorly.
            const double sine = (k == 2 ? 0.5 : 0.2) / (1 << round);
            const double cosine = std::sqrt(1 - sine * sine);
            const int i = (k + 1) % 3;
            const int j = (k + 2) % 3;
            for (const double sign : {1.0, -1.0}) {
                Mat3 turned = axes;
                turned[i] = cosine * axes[i] + sign * sine * axes[j];
                turned[j] = cosine * axes[j] - sign * sine * axes[i];
                const double size = target_size(around(turned, boxes));
                if (size >= least) continue;
                least = size;
                axes = turned;
                break;
            }
        }
    }
    return axes;
}

double target_size(const OrientedBox& box) {
    const Vec3 half = box.half_extents + 0.35 * glm::length(box.half_extents);
    return half.x * half.y * half.z;
}

}  // namespace sleve::bvh
