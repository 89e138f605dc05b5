#include "engine/src/meshing/vertices.hpp"

#include "engine/src/geometry/key_map.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail::meshing {

Vertices::Voxel Vertices::voxel_of(const Vec3& point) const {
    // The offset makes truncation round down, and keeps planes of symmetry off the voxels' sides.
    return Voxel(point * per_length_ + (0x1p32 + 0.37));
}

std::size_t Vertices::bucket_of(const Voxel& voxel) const {
    std::uint64_t key = 0;
    for (int k = 0; k < 3; ++k) key = scrambled(key + static_cast<std::uint64_t>(voxel[k]));
    return key & (buckets_.size() - 1);
}

int Vertices::find(const Vec3& point, std::uint32_t component) const {
    const Voxel low = voxel_of(point - weld_);
    const Voxel high = voxel_of(point + weld_);
    int first = none;
    for (Voxel at = low; at.x <= high.x; ++at.x) {
        for (at.y = low.y; at.y <= high.y; ++at.y) {
            for (at.z = low.z; at.z <= high.z; ++at.z) {
                for (int k = buckets_[bucket_of(at)]; k != none; k = entry(k).next) {
                    // The oldest, so that adding vertices never changes an answer.
                    if (entry(k).component == component && squared(entry(k).point - point) <= weld_ * weld_ &&
                        (first == none || k < first))
                        first = k;
                }
            }
        }
    }
    return first;
}

void Vertices::link(std::size_t vertex) {
    Entry& added = entries_[vertex];
    added.next = std::exchange(buckets_[bucket_of(voxel_of(added.point))], static_cast<int>(vertex));
}

int Vertices::find_or_add(const Vec3& point, std::uint32_t component) {
    if (const int found = find(point, component); found != none) return found;
    if (2 * entries_.size() >= buckets_.size()) {
        buckets_.assign(4 * buckets_.size(), none);
        for (std::size_t vertex = 0; vertex < entries_.size(); ++vertex) link(vertex);
    }
    entries_.push_back({point, component, none});
    link(entries_.size() - 1);
    return static_cast<int>(entries_.size()) - 1;
}

}  // namespace sleve::detail::meshing
