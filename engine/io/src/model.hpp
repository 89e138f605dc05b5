// A reader for each format, and the choice between them.
#pragma once

#include <optional>
#include <sleve/shape.hpp>

#include "engine/io/src/source.hpp"

namespace sleve::io {

struct Model {
    std::vector<Part> parts{};
    /// The width and height of an SVG's page, on which y points down. Zero if it states none.
    std::optional<Vec2> page{};
    /// For each part, if the reader knows: the unit of the last digit that it was written with.
    std::vector<double> roundings{};
};

/// Picks the reader, and refuses a model without geometry.
Model read_model(Source& source, bool flat);

/// An error names the file that the parts came from.
Shape build_shape(const std::string& name, std::vector<Part> parts);

std::vector<Part> read_obj(Source& source, bool flat);
/// Both .bpt and Newell's index format.
std::vector<Part> read_patches(Source& source);
std::vector<Part> read_json_model(Source& source);
Model read_svg(Source& source);

}  // namespace sleve::io
