#include "engine/src/model/orient.hpp"

#include <map>

#include "enclosure/src/bezier.hpp"
#include "engine/src/model/holes.hpp"
#include "engine/src/model/leaves.hpp"
#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve::detail {
namespace {

/// Off centre, where no symmetry puts a tangency or another face's edge.
const Vec2 probe_place{0.4142, 0.5317};

/// A component's leaves, with a tree of their own.
class ComponentBody {
public:
    ComponentBody(const Body& whole, std::span<const std::pair<Leaf, bvh::OrientedBox>> leaves)
        : body_(whole) {
        std::vector<bvh::OrientedBox> boxes;
        for (const auto& leaf : leaves) boxes.push_back(leaf.second);
        tree_ = bvh::build(boxes);
        for (const std::uint32_t leaf : tree_.order) leaves_.push_back(leaves[leaf].first);
        body_.nodes = tree_.nodes.data();
        body_.leaves = leaves_.data();
    }
    ComponentBody(const ComponentBody&) = delete;
    ComponentBody& operator=(const ComponentBody&) = delete;
    ~ComponentBody() = default;

    [[nodiscard]] const Body& body() const { return body_; }

private:
    Body body_;
    bvh::Tree tree_;
    std::vector<Leaf> leaves_;
};

class Orienter {
public:
    Orienter(Model& model, BodiesMeet meet)
        : model_(model),
          body_(model.body),
          components_(model.components),
          meet_(meet),
          aside_(probe_distance_of(body_)),
          marked_(components_.size()) {}

    void run() {
        place_landmarks();
        turn_outward();
        if (model_.fills_holes) fill_holes(model_, probes(), context_);
        find_cavities();
        for (Face& face : model_.faces) {
            if (components_[face.component].is_cavity) face.outward = static_cast<std::int8_t>(-face.outward);
        }
        orient_curves();
    }

private:
    [[nodiscard]] bool is_shell(std::uint32_t component) const {
        return components_[component].closed && components_[component].is_surface;
    }

    Jet jet_of(std::uint32_t patch, const Vec2& at) {
        return context_.simd.jet(context_.caps.bezier_within(*body_.rules, model_.patches[patch]).net, at);
    }

    void place_landmarks() {
        std::vector<std::array<double, 6>> farthest(components_.size());
        for (auto& six : farthest) six.fill(-infinity);
        for (std::uint32_t index = 0; index < model_.patches.size(); ++index) {
            const std::uint32_t component = body_.face(model_.patches[index]).component;
            const Vec3 middle = context_.simd.jet(model_.patches[index].net, Vec2(0.5)).p;
            for (std::size_t k = 0; k < 6; ++k) {
                const double along = (k < 3 ? 1 : -1) * middle[static_cast<int>(k % 3)];
                if (along <= farthest[component][k]) continue;
                farthest[component][k] = along;
                marked_[component][k] = index;
            }
        }
        model_.landmarks.resize(components_.size());
        for (std::size_t component = 0; component < components_.size(); ++component) {
            for (std::size_t k = 0; k < 6; ++k)
                model_.landmarks[component][k] = jet_of(marked_[component][k], Vec2(0.5)).p;
        }
    }

    std::vector<std::array<Jet, 6>> probes() {
        std::vector<std::array<Jet, 6>> all(components_.size());
        for (std::size_t component = 0; component < all.size(); ++component) {
            for (std::size_t k = 0; k < 6; ++k)
                all[component][k] = jet_of(marked_[component][k], probe_place);
        }
        return all;
    }

    /// The winding beside a surface is 1 and 0 if its normals point out, and 0 and -1 if they point in.
    /// The landmarks vote, since a surface that passes through itself may have both.
    bool is_inside_out(std::uint32_t component) {
        const FaceFilter own = [&](const Face& face) { return face.component == component; };
        int votes = 0;
        for (std::size_t k = 0; k < 6 && std::abs(votes) <= 6 - static_cast<int>(k); ++k) {
            const Jet jet = jet_of(marked_[component][k], probe_place);
            const Vec3 step = aside_ * unit_or(glm::cross(jet.u, jet.v), Vec3(0));
            int sum = 0;
            for (const Vec3& point : {jet.p + step, jet.p - step}) {
                for (const Winding& winding : surface_windings(model_, point, context_, &own).windings)
                    sum += winding.count;
            }
            votes += std::clamp(sum, -1, 1);
        }
        return votes < 0;
    }

    void turn_outward() {
        // Two Gauss points each way give a bilinear patch's share of the volume exactly, and need no rays.
        std::vector<double> volumes(components_.size());
        std::vector<bool> is_curved(components_.size());
        for (const Patch& patch : model_.patches) {
            const Face& face = body_.face(patch);
            if (patch.net.count != 4 || patch.net.rational || patch.is_cap())
                is_curved[face.component] = true;
            for (int k = 0; k < 4 && is_shell(face.component) && !is_curved[face.component]; ++k) {
                const Jet jet =
                    context_.simd.jet(patch.net, 0.5 + (Vec2(k % 2, k >> 1) - 0.5) / std::sqrt(3.0));
                volumes[face.component] +=
                    face.normal_sign() *
                    glm::dot(jet.p - model_.landmarks[face.component][0], glm::cross(jet.u, jet.v));
            }
        }
        for (std::uint32_t index = 0; index < components_.size(); ++index) {
            if (is_shell(index) && is_curved[index]) volumes[index] = is_inside_out(index) ? -1 : 1;
        }
        for (Face& face : model_.faces) {
            model_.has_region |= face.region >= 0 && components_[face.component].closed;
            if (!is_shell(face.component)) continue;
            face.outward = static_cast<std::int8_t>(volumes[face.component] < 0 ? -face.normal_sign()
                                                                                : face.normal_sign());
            model_.has_solid = true;
        }
    }

    /// Lists each component's leaves, and returns a box round each component.
    std::vector<Bounds> gather_leaves() {
        leaves_.resize(components_.size());
        std::vector<Bounds> boxes(components_.size(), {Vec3(infinity), Vec3(-infinity)});
        for_each_leaf_box(model_.nodes, [&](std::uint32_t leaf, bvh::OrientedBox box) {
            const std::uint32_t component = body_.face_of_leaf(leaf).component;
            box.half_extents += bvh::float_slack * body_.reach;
            leaves_[component].emplace_back(body_.leaves[leaf], box);
            boxes[component] = enclosure::joined(boxes[component], bounds_of(box, 0));
        });
        return boxes;
    }

    const Body& body_of(std::uint32_t component) {
        return bodies_.try_emplace(component, body_, leaves_[component]).first->second.body();
    }

    /// The closed surfaces of its own part that a component is wholly inside. One that it touches or crosses
    /// is none of them.
    std::vector<std::uint32_t> containers_of(std::uint32_t inner, std::span<const Bounds> boxes) {
        const FaceFilter may_contain = [&](const Face& face) {
            const std::uint32_t outer = face.component;
            return outer != inner && is_shell(outer) && components_[outer].part == components_[inner].part &&
                   std::ranges::all_of(model_.landmarks[inner], [&](const Vec3& point) {
                       return glm::clamp(point, boxes[outer].min, boxes[outer].max) == point;
                   });
        };
        std::vector<std::uint32_t> found;
        for (const Winding& winding :
             surface_windings(model_, model_.landmarks[inner][0], context_, &may_contain).windings)
            found.push_back(winding.owner);
        std::erase_if(found,
                      [&](std::uint32_t outer) { return meet_(body_of(inner), body_of(outer), aside_); });
        std::ranges::sort(found);
        return found;
    }

    /// A closed surface wholly inside another is a cavity in it, or if that is a cavity, an island.
    void find_cavities() {
        std::vector<std::uint32_t> shells;
        std::vector<int> shells_in_part(model_.parts.size());
        bool may_nest = false;
        for (std::uint32_t index = 0; index < components_.size(); ++index) {
            if (!is_shell(index) || components_[index].part < 0) continue;
            shells.push_back(index);
            may_nest |= ++shells_in_part[static_cast<std::size_t>(components_[index].part)] > 1;
        }
        if (!may_nest) return;
        const std::vector<Bounds> boxes = gather_leaves();
        std::vector<std::vector<std::uint32_t>> containers(components_.size());
        for (const std::uint32_t shell : shells) containers[shell] = containers_of(shell, boxes);
        const auto depth = [&](std::uint32_t shell) { return containers[shell].size(); };
        std::ranges::stable_sort(shells, {}, depth);
        for (const std::uint32_t shell : shells) {
            if (containers[shell].empty()) continue;
            Component& component = components_[shell];
            component.container = std::ranges::max(containers[shell], {}, depth);
            component.is_cavity = !components_[component.container].is_cavity;
        }
    }

    /// Loops may cross and overlap, so each span looks to both of its sides.
    void orient_curves() {
        for (Face& face : model_.faces) {
            if (face.region < 0 || !components_[face.component].closed) continue;
            const Jet jet = jet_of(face.first_patch, {probe_place.x, 0});
            const Vec3 right = aside_ * unit_or({jet.u.y, -jet.u.x, 0}, Vec3(0));
            const auto fills = [&](const Vec3& point) {
                return is_filled(model_, Vec2(point), context_) ? 1 : 0;
            };
            face.outward = static_cast<std::int8_t>(fills(jet.p - right) - fills(jet.p + right));
        }
    }

    Model& model_;
    const Body& body_;
    std::vector<Component>& components_;
    BodiesMeet meet_;
    Context context_{0};
    /// How far from a surface its two sides are probed.
    double aside_;
    /// The patches that each component's landmarks are on.
    std::vector<std::array<std::uint32_t, 6>> marked_;
    std::vector<std::vector<std::pair<Leaf, bvh::OrientedBox>>> leaves_;
    std::map<std::uint32_t, ComponentBody> bodies_;
};

}  // namespace

void orient(Model& model, BodiesMeet meet) { Orienter(model, meet).run(); }

}  // namespace sleve::detail
