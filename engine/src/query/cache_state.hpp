// What a `Cache` holds.
#pragma once

#include <sleve/query.hpp>

namespace sleve::detail {

struct CacheState {};

}  // namespace sleve::detail
