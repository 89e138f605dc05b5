// Asking the type of a host's object, which may have been compiled with -fno-rtti.
#pragma once

#include <cstring>

namespace sleve::bullet {

/// Whether `typeid` and `dynamic_cast` may be used on it.
template <class Polymorphic>
bool has_rtti([[maybe_unused]] const Polymorphic& object) {
#ifdef __GXX_ABI_VERSION
    // In the Itanium ABI the entry before a virtual table's first points to the type's record, or is null.
    const void* const* table = nullptr;
    std::memcpy(static_cast<void*>(&table), static_cast<const void*>(&object), sizeof(table));
    return table[-1] != nullptr;
#else
    return true;
#endif
}

}  // namespace sleve::bullet
