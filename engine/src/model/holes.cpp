// Open pieces add up only if they face the same way, and a piece alone may not show which way that is. So
// they keep the winding that most of their faces were given, unless the winding numbers beside them
// contradict it.
#include "engine/src/model/holes.hpp"

#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve::detail {
namespace {

/// Each probe costs a pass over all the rims, so of more pieces than this, only a sample is probed.
constexpr std::size_t most_probed = 200;
/// Across a solid's surface the winding number's mean is 1/2 if it faces out, and -1/2 if in. On a lone sheet
/// it is 0.
constexpr double clearly_inward = -0.25;

class HoleFiller {
public:
    HoleFiller(Model& model, std::span<const std::array<Jet, 6>> probes, Context& context)
        : model_(model),
          probes_(probes),
          context_(context),
          areas_(model.components.size()),
          agreement_(model.components.size()),
          means_(model.components.size()) {
        for (const Patch& patch : model.patches) {
            const Face& face = model.body.face(patch);
            const double area = span_of(patch) * span_of(patch);
            areas_[face.component] += area;
            agreement_[face.component] += face.normal_sign() * area;
        }
        for (std::uint32_t index = 0; index < model.components.size(); ++index) {
            if (model.components[index].is_surface && !model.components[index].closed) open_.push_back(index);
        }
    }

    void run() {
        turn([&](std::uint32_t piece) { return agreement_[piece] < 0; });
        if (!model_.has_holes()) return;
        const bool is_inside_out = measure() < 0;
        const double sign = is_inside_out ? -1 : 1;
        const auto is_turned = [&](std::uint32_t piece) {
            return is_inside_out != (sign * median(means_[piece]) < clearly_inward);
        };
        if (std::ranges::any_of(open_, is_turned)) {
            turn(is_turned);
            measure();
        }
        for (Face& face : model_.faces) {
            // A flat sheet by itself has no solid behind it, and stays two-sided. Rounding must not decide
            // that.
            constexpr double least_mean = 1e-3;
            const bool is_probed = !means_[face.component].empty();
            if (is_open(face.component) && (!is_probed || means_[face.component].back() > least_mean))
                face.outward = static_cast<std::int8_t>(face.normal_sign());
        }
        if (std::ranges::none_of(model_.faces, [&](const Face& face) {
                return is_open(face.component) && face.outward != 0;
            })) {
            model_.rims = {};
            return;
        }
        model_.has_solid = true;
        for (std::uint32_t index = 0; index < model_.components.size(); ++index) {
            Component& component = model_.components[index];
            component.is_cavity = component.is_surface && component.closed && sign * agreement_[index] < 0 &&
                                  std::ranges::all_of(model_.landmarks[index], [&](const Vec3& point) {
                                      return open_winding(model_, point, context_, 0) > 0.5;
                                  });
        }
    }

private:
    [[nodiscard]] bool is_open(std::uint32_t component) const {
        return std::ranges::binary_search(open_, component);
    }
    static double median(const std::vector<double>& sorted) {
        return sorted.empty() ? 0 : (sorted[2] + sorted[3]) / 2;
    }

    template <class Picks>
    void turn(Picks picks) {
        for (Face& face : model_.faces) {
            if (is_open(face.component) && picks(face.component)) face.winds_backward = !face.winds_backward;
        }
        model_.rims = trace_rims(model_);
    }

    /// Finds the winding number's mean across each probe, and returns the sum of those by area.
    double measure() {
        const double aside = probe_distance_of(model_.body);
        constexpr double accuracy = 1e-4;
        double sum = 0;
        for (std::size_t k = 0; k < open_.size(); k += 1 + open_.size() / most_probed) {
            std::vector<double>& means = means_[open_[k]];
            means.clear();
            for (const Jet& jet : probes_[open_[k]]) {
                const Vec3 step = aside * unit_or(glm::cross(jet.u, jet.v), Vec3(0));
                means.push_back((open_winding(model_, jet.p + step, context_, accuracy) +
                                 open_winding(model_, jet.p - step, context_, accuracy)) /
                                2);
            }
            std::ranges::sort(means);
            sum += areas_[open_[k]] * median(means);
        }
        return sum;
    }

    Model& model_;
    std::span<const std::array<Jet, 6>> probes_;
    Context& context_;
    std::vector<std::uint32_t> open_;
    /// For each component, roughly: its area, and how much more of that was given facing with `normal_sign`
    /// than against.
    std::vector<double> areas_;
    std::vector<double> agreement_;
    /// In rising order; empty if it is not probed.
    std::vector<std::vector<double>> means_;
};

}  // namespace

void fill_holes(Model& model, std::span<const std::array<Jet, 6>> probes, Context& context) {
    HoleFiller(model, probes, context).run();
}

}  // namespace sleve::detail
