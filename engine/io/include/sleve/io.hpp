// Reading shapes from files: OBJ, .bpt, Newell's patch format, JSON and SVG. Link sleve::io.
#pragma once

#include <filesystem>
#include <functional>
#include <sleve/shape.hpp>
#include <string>
#include <vector>

namespace sleve {

struct LoadOptions {
    /// Takes an OBJ's faces as flat polygons, not as a Catmull-Clark cage.
    bool flat = false;
    /// Is given one line, which names the file, for each thing that was left out or looks unintended.
    /// If unset, these lines go to standard error.
    std::function<void(const std::string&)> on_warning{};
};

/// What the file describes, to edit or to mix with other parts. The extension picks the format, in
/// either case; failing that, the content does. Throws `Error`, naming the file, the line and the cause.
std::vector<Part> load_parts(const std::filesystem::path& path, const LoadOptions& options = {});

/// The shape made of the file's parts.
Shape load_shape(const std::filesystem::path& path, const LoadOptions& options = {});

}  // namespace sleve
