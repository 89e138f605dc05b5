#include "bvh/src/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/matrix.hpp>

namespace sleve::bvh {
namespace {

/// A tangent. A turn of the axes that is smaller than this changes no box noticeably.
constexpr double negligible_turn = 1e-4;
/// Keep a division, and a box's weight, from being zero.
constexpr double least_divisor = 1e-300;
constexpr double least_area = 1e-100;
/// A share of its squared length, which a box with no area weighs all the same.
constexpr double needle_share = 1e-6;
/// A share of a box's diagonal: about the size of the boxes that it will be tested against.
constexpr double partner_share = 0.35;

/// Eigenvectors of a symmetric matrix by Jacobi rotations, the largest eigenvalue's first.
Mat3 eigenvectors(Mat3 spread) {
    Mat3 axes{1};
    constexpr int rotations = 9;
    for (int round = 0; round < rotations; ++round) {
        const int p = round % 3;
        const int q = (round + 1) % 3;
        const int r = (round + 2) % 3;
        const double across = spread[p][q];
        const double difference = spread[q][q] - spread[p][p];
        // The axes need only be good, and stay orthonormal however early this stops.
        if (std::abs(across) <= negligible_turn * std::abs(difference)) continue;
        const double tangent =
            2 * across /
            (difference +
             std::copysign(std::sqrt(difference * difference + 4 * across * across) + least_divisor,
                           difference));
        const double cosine = 1 / std::sqrt(tangent * tangent + 1);
        const auto turn = [&](auto& first, auto& second) {
            const auto before = first;
            first = cosine * (before - tangent * second);
            second = cosine * (second + tangent * before);
        };
        turn(axes[p], axes[q]);
        turn(spread[r][p], spread[r][q]);
        spread[p][r] = spread[r][p];
        spread[q][r] = spread[r][q];
        spread[p][p] -= tangent * across;
        spread[q][q] += tangent * across;
        spread[p][q] = spread[q][p] = 0;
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

Sketch::Sketch(const OrientedBox& box, const Vec3& origin, double unit) {
    const Vec3 half = box.half_extents / unit;
    const Vec3 offset = (box.center - origin) / unit;
    Mat3 second = glm::outerProduct(offset, offset);
    center = offset;
    for (int k = 0; k < 3; ++k) {
        half_axes[k] = half[k] * box.axes[k];
        second += glm::outerProduct(half[k] * half[k] / 3 * box.axes[k], box.axes[k]);
    }
    moments = {1,
               offset.x,
               offset.y,
               offset.z,
               second[0][0],
               second[0][1],
               second[0][2],
               second[1][1],
               second[1][2],
               second[2][2]};
    const double area = half.x * half.y + half.y * half.z + half.z * half.x +
                        needle_share * glm::dot(half, half) + least_area;
    for (double& moment : moments) moment *= area;
}

Mat3 principal_axes(Sketches boxes) {
    std::array<double, 10> sum{};
    for (const Sketch* box : boxes) {
        for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += box->moments[k];
    }
    const Vec3 mean = Vec3(sum[1], sum[2], sum[3]) / sum[0];
    const Mat3 second{sum[4], sum[5], sum[6], sum[5], sum[7], sum[8], sum[6], sum[8], sum[9]};
    return eigenvectors(second / sum[0] - glm::outerProduct(mean, mean));
}

double target_size(const Mat3& axes, Sketches boxes) {
    // A lane for each axis, and one to spare, so that the compiler can use any CPU's vectors.
    constexpr float far = std::numeric_limits<float>::max();
    float into[3][4]{};
    float low[4]{far, far, far, far};
    float high[4]{-far, -far, -far, -far};
    for (int k = 0; k < 9; ++k) into[k % 3][k / 3] = static_cast<float>(axes[k / 3][k % 3]);
    for (const Sketch* box : boxes) {
#pragma GCC unroll 1
        for (int k = 0; k < 4; ++k) {
            const auto along = [&](const glm::vec3& v) {
                return into[0][k] * v.x + into[1][k] * v.y + into[2][k] * v.z;
            };
            const float center = along(box->center);
            const float reach = std::abs(along(box->half_axes[0])) + std::abs(along(box->half_axes[1])) +
                                std::abs(along(box->half_axes[2]));
            low[k] = center - reach < low[k] ? center - reach : low[k];
            high[k] = center + reach > high[k] ? center + reach : high[k];
        }
    }
    const Vec3 size{high[0] - low[0], high[1] - low[1], high[2] - low[2]};
    const Vec3 grown = size + partner_share * glm::length(size);
    return grown.x * grown.y * grown.z;
}

Mat3 tightened(Mat3 axes, Sketches boxes) {
    double least = target_size(axes, boxes);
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
                const double size = target_size(turned, boxes);
                if (size >= least) continue;
                least = size;
                axes = turned;
                break;
            }
        }
    }
    return axes;
}

}  // namespace sleve::bvh
