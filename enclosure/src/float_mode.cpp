#include "enclosure/src/float_mode.hpp"

namespace sleve::detail {

void IeeeMode::enter() noexcept {
    has_switched_ = true;
    std::fegetenv(&host_);
    std::fesetenv(FE_DFL_ENV);
#if defined(SLEVE_HAS_MXCSR)
    // Not every C library counts flushing to zero as part of the environment.
    _mm_setcsr(0x1F80U);
#endif
}

void IeeeMode::leave() noexcept { std::fesetenv(&host_); }

}  // namespace sleve::detail
