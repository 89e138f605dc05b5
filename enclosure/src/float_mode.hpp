// The floating-point mode that the proofs assume, whatever the host's is.
#pragma once

#include <cfenv>
#include <cstdint>

#if defined(__SSE2__) || defined(_M_X64)
#include <xmmintrin.h>
#define SLEVE_HAS_MXCSR
#endif

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Sleve's bounds do not hold under -ffast-math: add -fno-fast-math for its own sources"
#endif

namespace sleve::detail {

/// While one lasts, its thread rounds to nearest, keeps subnormals and does not trap. Every public
/// function that computes starts with one. In the default mode it costs the read of a register.
class IeeeMode {
public:
    IeeeMode() noexcept {
        if (!is_default()) [[unlikely]]
            enter();
    }
    IeeeMode(const IeeeMode&) = delete;
    IeeeMode& operator=(const IeeeMode&) = delete;
    ~IeeeMode() {
        if (has_switched_) [[unlikely]]
            leave();
    }

private:
    static bool is_default() noexcept {
#if defined(SLEVE_HAS_MXCSR)
        // Every exception masked and no other control set. The low six bits only record exceptions.
        return (_mm_getcsr() & ~0x3FU) == 0x1F80U;
#elif defined(__aarch64__)
        std::uint64_t control = 0;
        __asm__ volatile("mrs %0, fpcr" : "=r"(control));
        return control == 0;
#else
        return false;
#endif
    }

    // Out of line, so that the compiler moves no load or store across the switch.
    void enter() noexcept;
    void leave() noexcept;

    bool has_switched_ = false;
    std::fenv_t host_;
};

}  // namespace sleve::detail
