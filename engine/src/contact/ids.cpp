#include "engine/src/contact/ids.hpp"

namespace sleve::detail {

std::uint64_t feature_id(const Contact& contact, int extreme) {
    std::uint64_t id = 1;
    for (const Location& place : {contact.location_a, contact.location_b}) {
        for (const int number : {place.part, place.face, place.subface, extreme}) {
            id = scrambled(id + static_cast<std::uint32_t>(number));
        }
    }
    return id;
}

void settle_ids(std::vector<Contact>& contacts, const Frame& world_a, const Frame& world_b, double reach,
                CacheState* cache) {
    const auto trace_of = [&](const Contact& contact) {
        return KnownContact{world_a.undo(contact.point_a), world_b.undo(contact.point_b),
                            world_a.unturn(contact.normal), contact.id};
    };
    const auto distance_between = [](const KnownContact& a, const KnownContact& b) {
        if (glm::dot(a.normal, b.normal) < 0.5) return infinity;
        return std::min(squared(a.on_a - b.on_a), squared(a.on_b - b.on_b));
    };
    const std::span<const KnownContact> known =
        cache != nullptr ? cache->contacts : std::span<const KnownContact>();
    const auto is_taken = [&](std::uint64_t id, const Contact& asker) {
        return std::any_of(contacts.begin(), contacts.end(),
                           [&](const Contact& other) { return &other != &asker && other.id == id; }) ||
               std::any_of(known.begin(), known.end(), [&](const KnownContact& old) { return old.id == id; });
    };
    for (Contact& contact : contacts) {
        while (is_taken(contact.id, contact)) contact.id = scrambled(contact.id + 1);
    }
    if (cache == nullptr) return;

    std::vector<KnownContact>& current = cache->spare_contacts;
    current.clear();
    for (const Contact& contact : contacts) current.push_back(trace_of(contact));
    const auto nearest = [&](std::span<const KnownContact> list, const KnownContact& to) {
        return std::min_element(list.begin(), list.end(), [&](const KnownContact& a, const KnownContact& b) {
            return distance_between(a, to) < distance_between(b, to);
        });
    };
    for (std::size_t k = 0; k < contacts.size() && !known.empty(); ++k) {
        const KnownContact& old = *nearest(known, current[k]);
        const bool is_mutual = &*nearest(current, old) == &current[k];
        if (is_mutual && distance_between(old, current[k]) <= reach * reach)
            contacts[k].id = current[k].id = old.id;
    }
    std::swap(cache->contacts, current);
}

}  // namespace sleve::detail
