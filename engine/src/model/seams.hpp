// Finds which faces join, which of those sets are closed, and which side of each face is outside.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Points nearer than this share of the shape's size are the same point.
inline constexpr double weld_distance = 1e-9;

class Seams {
public:
    /// A face's edge, by two points inside it in the order that it runs round the face.
    void add_edge(std::size_t face, const Vec3& first, const Vec3& second);
    /// The same by numbers, which `new_numbers` hands out.
    void add_edge(std::size_t face, std::size_t first, std::size_t second);
    std::size_t new_numbers(std::size_t count);
    void add_curve_ends(std::size_t face, const Vec3& start, const Vec3& end);

    /// Sets each face's `component`, and on closed ones an `outward` that is right but for one sign.
    /// Fills `topology.components` but for the landmarks.
    void join(Topology& topology, double weld);

private:
    struct Edge {
        std::size_t first, second;
        std::size_t face;
        bool is_numbered, is_curve_end;
        bool reversed = false;
    };

    [[nodiscard]] std::vector<std::size_t> welded_points(double weld) const;
    void sort_edges(const std::vector<Face>& faces, double weld);

    std::vector<Vec3> points_;
    std::vector<Edge> edges_;
    std::size_t numbers_ = 0;
};

/// Corrects the signs of `outward`, once the model's body and landmarks are in place.
void orient(const Model& model, Topology& topology);

}  // namespace sleve::detail
