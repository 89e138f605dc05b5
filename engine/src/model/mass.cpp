// Volume, centre and inertia, as integrals over the boundary by the divergence theorem.
#include <map>
#include <numbers>
#include <set>
#include <sleve/intersect.hpp>

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/float_mode.hpp"
#include "engine/src/geometry/caps.hpp"
#include "engine/src/model/edges.hpp"
#include "engine/src/model/overlaps.hpp"
#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve {
namespace detail {
namespace {

using std::numbers::pi;

struct GaussNode {
    double at, weight;
};

/// The Gauss-Legendre rule on [0, 1], by Newton's method on the Legendre polynomial.
std::vector<GaussNode> make_gauss_rule(int count) {
    std::vector<GaussNode> rule;
    for (int k = 0; k < count; ++k) {
        double x = std::cos(pi * (k + 0.75) / (count + 0.5));
        double slope = 1;
        for (int step = 0; step < 6; ++step) {
            double value = 1;
            double before = 0;
            for (int n = 1; n <= count; ++n)
                before = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * before) / n);
            slope = count * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        rule.push_back({(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)});
    }
    return rule;
}

/// The integrands of a polynomial net of degree n have degree 5 n - 1.
constexpr int exact_order(int degree) { return (5 * degree + 1) / 2; }

const std::vector<GaussNode>& gauss_rule(int count) {
    static const auto rules = [] {
        std::vector<std::vector<GaussNode>> all;
        for (int n = 0; n <= exact_order(max_degree); ++n) all.push_back(make_gauss_rule(n));
        return all;
    }();
    return rules[enclosure::to_size(count)];
}

/// Where planar loops cross or run together, a curve changes from bounding the filled set to not bounding it.
class Outline {
public:
    explicit Outline(const Shape& shape) : model_(shape.model()), aside_(flush_distance * model_.body.reach) {
        if (model_.info.dimension != 2) return;
        for (const Face& face : model_.faces) {
            if (is_in_loop(face)) curves_.try_emplace({face.part, face.index});
        }
        if (curves_.empty() || aside_ == 0) return;
        Intersection found;
        if (self_intersect(shape, {}, found, {.tolerance = 2 * aside_}).status == Status::budget_exhausted)
            throw Error("the shape's outlines meet too often, or too closely, to find its area");
        for (const Hit& hit : found.hits) add_cut(hit);
        for (const auto& [from, to] : found.overlaps) {
            if (add_cut(from) && add_cut(to))
                find(from.location_a)->repeated.emplace_back(from.location_a.u, to.location_a.u);
        }
    }

    [[nodiscard]] bool is_in_loop(const Face& face) const {
        return face.region >= 0 && model_.components[face.component].closed;
    }

    /// Calls `visit(piece, outward)` with the parts of a loop's patch that bound the filled set.
    template <class Visit>
    void for_each_piece(const Patch& patch, Visit visit) const {
        const Face& face = model_.body.face(patch);
        Context context(0);
        const Marks& marks = curves_.at({face.part, face.index});
        const auto own = [&](double u) { return (u - patch.place.from.x) / patch.place.size().x; };
        auto cut = marks.cuts.upper_bound(patch.place.from.x);
        for (double from = 0, to = 0; from < 1; from = to) {
            to = cut == marks.cuts.end() ? 1 : std::min(1.0, own(*cut++));
            // Off centre, where no symmetry puts a tangency.
            const double at = glm::mix(from, to, 0.4142);
            const auto holds = [&](const Vec2& range) { return own(range.x) < at && at < own(range.y); };
            if (to <= from || std::any_of(marks.repeated.begin(), marks.repeated.end(), holds)) continue;
            const Jet jet = kernels().jet(patch.net, {at, 0});
            const Vec2 right = aside_ * Vec2(unit_or({jet.u.y, -jet.u.x, 0}, Vec3(0)));
            const bool fills_left = is_filled(model_, Vec2(jet.p) - right, context);
            if (fills_left != is_filled(model_, Vec2(jet.p) + right, context))
                visit(Element{&patch, {{from, 0}, {to, 1}}}, fills_left ? 1 : -1);
        }
    }

private:
    struct Marks {
        std::set<double> cuts;
        /// Ranges that a later curve also runs along, and stands for.
        std::vector<Vec2> repeated;
    };

    Marks* find(const Location& location) {
        const auto entry = curves_.find({location.part, location.face});
        return entry == curves_.end() ? nullptr : &entry->second;
    }

    /// Returns whether both places are on loops.
    bool add_cut(const Hit& hit) {
        Marks* a = find(hit.location_a);
        Marks* b = find(hit.location_b);
        if (a == nullptr || b == nullptr) return false;
        a->cuts.insert(hit.location_a.u);
        b->cuts.insert(hit.location_b.u);
        return true;
    }

    const Model& model_;
    /// How far to each side of a curve the fill is tested.
    double aside_;
    std::map<std::pair<int, int>, Marks> curves_;
};

class MassSum {
public:
    explicit MassSum(const Shape& shape)
        : model_(shape.model()), body_(model_.body), outline_(shape), dimension_(model_.info.dimension) {
        space_[2][2] = dimension_ - 2;
    }

    Moments run() {
        const std::vector<Patch>& patches = model_.patches;
        std::size_t first = 0;
        for (std::size_t index = 0; index < patches.size(); ++index) {
            const Patch& patch = patches[index];
            const Face& face = body_.face(patch);
            if (body_.face(patches[first]).part != face.part) first = index;
            if (face.radius > 0) {
                add_tube(patch, face.radius);
                if (index + 1 == patches.size() || body_.face(patches[index + 1]).part != face.part)
                    add_tube_ends(patches[first].net, patch.net, face.radius);
            } else if (dimension_ == 2 && outline_.is_in_loop(face)) {
                outline_.for_each_piece(
                    patch, [&](const Element& piece, int outward) { sum_.add(of_boundary(piece), outward); });
            } else if ((face.outward != 0 || model_.has_holes()) && patch.net.is_surface()) {
                sum_.add(of_boundary({&patch}), face.normal_sign());
                caps_.clear();
            }
        }
        for_each_lid_triangle(
            model_.rims, [](const Vec3&, const Vec3&, double) { return true; },
            [&](const Vec3& a, const Vec3& b, const Vec3& c) { sum_.add(cone_to(a, b, c)); });
        if (model_.has_body()) sum_.add(overlap_correction(model_, sum_));
        return sum_;
    }

private:
    template <class Density>
    Moments by_rule(const Element& piece, int order_u, int order_v, Density density) const {
        Moments sum;
        for (const GaussNode& u : gauss_rule(order_u)) {
            for (const GaussNode& v : gauss_rule(piece.is_surface() ? order_v : 1)) {
                const double weight = u.weight * v.weight * piece.rect.size().x * piece.rect.size().y;
                sum.add(density(simd_.jet(piece.net(), piece.rect.at({u.at, v.at}))), weight);
            }
        }
        return sum;
    }

    /// For integrands that are no polynomials: splits until two rules agree.
    template <class Density>
    Moments adaptively(const Element& piece, Density density, double allowed = 0, int depth = 0) const {
        const Net& net = piece.net();
        const int order = std::max(9, 2 * std::max<int>(net.degree_u, net.degree_v));
        const Moments fine = by_rule(piece, order + 4, order + 4, density);
        Moments error = by_rule(piece, order, order, density);
        error.add(fine, -1);
        if (depth == 0) allowed = 1e-13 * fine.size(body_.reach) + 1e-16 * std::pow(body_.reach, dimension_);
        if (error.size(body_.reach) <= allowed || depth == (net.is_surface() ? 16 : 40)) return fine;
        Moments sum;
        for (int which = 0; which < 2; ++which)
            sum.add(
                adaptively(piece.half(net.is_surface() ? depth % 2 : 0, which), density, allowed, depth + 1));
        return sum;
    }

    /// The cone from the origin to the piece.
    Moments of_boundary(const Element& piece) {
        const Net& net = piece.net();
        const auto cone = [&](const Jet& jet) {
            const double flux = glm::dot(jet.p, glm::cross(jet.u, dimension_ == 3 ? jet.v : Vec3(0, 0, 1)));
            return Moments{flux / dimension_, jet.p * (flux / (dimension_ + 1)),
                           glm::outerProduct(jet.p, jet.p * (flux / (dimension_ + 2)))};
        };
        if (net.rational) return adaptively(piece, cone);
        if (piece.patch->level == 0 && !piece.is_cap())
            return by_rule(piece, exact_order(net.degree_u), exact_order(net.degree_v), cone);

        // Each further power of a subdivided patch's size needs a rule of higher order, and matters less.
        double size = 0;
        for (int k = 1; k < net.count; ++k) size = std::max(size, squared(net.point(k) - net.point(0)));
        size = std::sqrt(size) / body_.reach;
        const int order = size > 3e-2 ? exact_order(3) : size > 1e-4 ? 5 : 3;
        if (!piece.is_cap() || !(size > 1e-7) || piece.patch->level >= deepest_level)
            return by_rule(piece, order, order, cone);
        Moments sum;
        for (const Patch& child : caps_.split(*body_.rules, *piece.patch)) sum.add(of_boundary({&child}));
        return sum;
    }

    /// Sweeps the cross-section, whose inner side is squeezed by the curvature.
    void add_tube(const Patch& patch, double radius) {
        const double area = dimension_ == 3 ? pi * radius * radius : 2 * radius;
        const double spread = area * radius * radius / (dimension_ + 1);
        const auto slice = [&](const Jet& jet) {
            const double speed = glm::length(jet.u);
            if (speed <= body_.pad) return Moments{};
            const Mat3 across = space_ - glm::outerProduct(jet.u / speed, jet.u / speed);
            return Moments{area * speed, across * jet.uu * (-spread / speed), across * (spread * speed)}
                .moved(jet.p);
        };
        if (patch.net.degree_u > 0) sum_.add(adaptively({&patch}, slice));
    }

    void add_tube_ends(const Net& first, const Net& last, double radius) {
        const std::array ends{simd_.jet(first, Vec2(0)).p, simd_.jet(last, {1, 0}).p};
        const std::array ways{way_out(first, 0), way_out(last, 1)};
        const bool is_ring = &first != &last && glm::distance(ends[0], ends[1]) <= 1e-9 * body_.reach;
        if (is_ring) return;
        const double power = std::pow(radius, dimension_);
        const double half_ball = power * (dimension_ == 3 ? 2 * pi / 3 : pi / 2);
        const double lean = power * radius * (dimension_ == 3 ? pi / 4 : 2.0 / 3);
        const Mat3 spread = space_ * (half_ball * radius * radius / (dimension_ + 2));
        for (std::size_t k = 0; k < 2; ++k)
            sum_.add(Moments{half_ball, lean * ways[k], spread}.moved(ends[k]));
    }

    const Model& model_;
    const Body& body_;
    const Kernels& simd_ = kernels();
    Outline outline_;
    int dimension_;
    /// Projects onto the shape's plane or space.
    Mat3 space_{1};
    CapStore caps_;
    Moments sum_;
};

}  // namespace
}  // namespace detail

MassProperties mass_properties(const Shape& shape) {
    const detail::IeeeMode ieee;
    const detail::Model& model = shape.model();
    const detail::Moments moments = detail::MassSum(shape).run();
    if (!(moments.zeroth > 0))
        throw Error("the shape has no mass: none of it is closed and bounded, with a volume or an area");
    const Vec3 center = moments.first / moments.zeroth;
    const Mat3 spread = moments.moved(-center).second;
    const double trace = spread[0][0] + spread[1][1] + spread[2][2];
    return {moments.zeroth, center + model.body.origin,
            Mat3(trace) - (spread + glm::transpose(spread)) / 2.0};
}

}  // namespace sleve
