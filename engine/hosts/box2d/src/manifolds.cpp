#include "manifolds.hpp"

#include <algorithm>

#include "frames.hpp"

namespace sleve::box2d::detail {
namespace {

/// The contact, among those after the first, that is farthest from it on its tangent.
std::vector<Contact>::iterator find_mate(std::vector<Contact>& contacts) {
    // Flat faces at rest lean on each other by about this much.
    constexpr double same_normal = 5e-3;
    constexpr double same_line = b2_linearSlop;
    const Contact& first = contacts.front();
    auto mate = contacts.end();
    double farthest = 0;
    for (auto other = contacts.begin() + 1; other != contacts.end(); ++other) {
        const Vec3 apart = other->point_a - first.point_a;
        if (distance(other->normal, first.normal) > same_normal) continue;
        if (std::abs(dot(apart, first.normal)) > same_line || length(apart) <= farthest) continue;
        farthest = length(apart);
        mate = other;
    }
    return mate;
}

/// All of `contacts` get their mean normal, and keep their own depths.
b2Manifold manifold_of(std::initializer_list<Contact> contacts, const Side& line, const Side& point) {
    Vec3 normal(0);
    for (const Contact& contact : contacts) normal += contact.normal;
    normal = normalize(normal);
    const Vec3 on_line = contacts.begin()->point_a;
    b2Manifold manifold{};
    manifold.localNormal = local_direction(line.frame, normal);
    manifold.localPoint = local_point(line.frame, on_line - line.radius * normal);
    for (const Contact& contact : contacts) {
        const double lift = point.radius + dot(on_line - contact.point_a, normal);
        b2ManifoldPoint& added = manifold.points[manifold.pointCount++];
        added.localPoint = local_point(point.frame, contact.point_b + lift * normal);
        added.id.key = static_cast<uint32>(contact.id ^ (contact.id >> 32));
    }
    return manifold;
}

}  // namespace

void make_manifolds(std::vector<Contact>& contacts, const Side& a, const Side& b, b2Manifold::Type face,
                    std::vector<b2Manifold>& out) {
    const bool is_swapped = face == b2Manifold::e_faceB;
    const Side& line = is_swapped ? b : a;
    const Side& point = is_swapped ? a : b;
    if (is_swapped) {
        for (Contact& contact : contacts) {
            std::swap(contact.point_a, contact.point_b);
            contact.normal = -contact.normal;
        }
    }
    out.clear();
    while (!contacts.empty()) {
        if (const auto mate = find_mate(contacts); mate != contacts.end()) {
            out.push_back(manifold_of({contacts.front(), *mate}, line, point));
            contacts.erase(mate);
        } else {
            out.push_back(manifold_of({contacts.front()}, line, point));
        }
        out.back().type = face;
        contacts.erase(contacts.begin());
    }
}

}  // namespace sleve::box2d::detail
