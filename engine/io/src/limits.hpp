// What the readers refuse, so that no file can exhaust memory or time. docs/formats.md lists these.
#pragma once

#include <cstddef>

namespace sleve::io {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

inline constexpr std::size_t max_file_bytes = 256 * mebibyte;
/// JSON and SVG are held as trees, which take many times the file's size.
inline constexpr std::size_t max_tree_bytes = 32 * mebibyte;
/// One statement of a line-based file, continuations included.
inline constexpr std::size_t max_line_bytes = 8 * mebibyte;

/// Faces, patches, or segments of SVG paths.
inline constexpr std::size_t max_faces = 2'000'000;
/// Control points, and also the corners of all faces together.
inline constexpr std::size_t max_points = 10'000'000;

/// In line-based files. Shapes have the same limit, but cannot name the line.
inline constexpr double max_coordinate = 1e15;

/// Nesting of JSON values and of SVG elements, through `use` too.
inline constexpr std::size_t max_nesting = 256;
/// SVG elements visited, and the bytes of their attributes, with every `use` expanded.
inline constexpr std::size_t max_svg_elements = 1'000'000;
inline constexpr std::size_t max_svg_expanded_bytes = 128 * mebibyte;
inline constexpr std::size_t max_svg_selectors = 100'000;

}  // namespace sleve::io
