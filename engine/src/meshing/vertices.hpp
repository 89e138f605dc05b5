// Points of a surface, each kept once.
#pragma once

#include <cstdint>
#include <sleve/types.hpp>
#include <vector>

namespace sleve::detail::meshing {

/// Points of one component that are within the weld distance of each other are one vertex.
class Vertices {
public:
    static constexpr int none = -1;

    explicit Vertices(double weld) : weld_(weld), per_length_(1 / (64 * weld)), buckets_(4096, none) {}

    [[nodiscard]] int find(const Vec3& point, std::uint32_t component) const;
    int find_or_add(const Vec3& point, std::uint32_t component);
    [[nodiscard]] std::size_t size() const { return entries_.size(); }
    [[nodiscard]] const Vec3& operator[](int vertex) const { return entry(vertex).point; }

private:
    struct Entry {
        Vec3 point;
        std::uint32_t component;
        int next;
    };
    using Voxel = glm::vec<3, std::int64_t>;

    [[nodiscard]] const Entry& entry(int vertex) const { return entries_[static_cast<std::size_t>(vertex)]; }
    [[nodiscard]] Voxel voxel_of(const Vec3& point) const;
    [[nodiscard]] std::size_t bucket_of(const Voxel& voxel) const;
    void link(std::size_t vertex);

    double weld_;
    double per_length_;
    std::vector<int> buckets_;
    std::vector<Entry> entries_;
};

}  // namespace sleve::detail::meshing
