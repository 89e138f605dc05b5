// The palette. Its hues follow Okabe and Ito's, which colour-blind people can tell apart.
#pragma once

#include <cstdint>

namespace sleve::render {

/// Display values from 0 to 1, with straight alpha.
struct Color {
    float red = 0;
    float green = 0;
    float blue = 0;
    float alpha = 1;

    [[nodiscard]] constexpr Color faded(float opacity) const { return {red, green, blue, alpha * opacity}; }

    [[nodiscard]] constexpr Color towards(const Color& other, float t) const {
        const auto mix = [t](float from, float to) { return from + t * (to - from); };
        return {mix(red, other.red), mix(green, other.green), mix(blue, other.blue), mix(alpha, other.alpha)};
    }
};

constexpr Color rgb(std::uint32_t hex) {
    const auto channel = [hex](unsigned shift) { return static_cast<float>((hex >> shift) & 255U) / 255; };
    return {channel(16), channel(8), channel(0)};
}

namespace palette {

inline constexpr Color background = rgb(0x10141c);
inline constexpr Color panel = rgb(0x191e29);
inline constexpr Color control = rgb(0x272e3d);
inline constexpr Color slate = rgb(0x5d6880);
inline constexpr Color muted = rgb(0x9aa5ba);
inline constexpr Color white = rgb(0xf1f4f9);

inline constexpr Color blue = rgb(0x56b4e9);
inline constexpr Color orange = rgb(0xf5a032);
inline constexpr Color green = rgb(0x35d0a0);
inline constexpr Color yellow = rgb(0xf0e442);
inline constexpr Color purple = rgb(0xe08cc0);
inline constexpr Color red = rgb(0xff6b4a);

}  // namespace palette
}  // namespace sleve::render
