// The files that a command reads and writes.
#pragma once

#include "demos/cli/command.hpp"
#include "engine/io/src/model.hpp"
#include "engine/io/src/table.hpp"

namespace sleve::cli {

/// Input 0 is A, and 1 is B. Warnings go to standard error.
io::Model read_input(const Arguments& arguments, std::size_t input);
/// An error names the input.
Shape build_shape(const Arguments& arguments, std::size_t input, std::vector<Part> parts);
Shape load_input(const Arguments& arguments, std::size_t input);

inline bool is_half_space(const Part& part) { return std::holds_alternative<HalfSpace>(part); }

/// From `--pose` or `--poses`; with neither, the identity.
std::vector<Pose> read_poses(const Arguments& arguments);
std::vector<Motion> read_motions(const Arguments& arguments);
std::vector<Ray> read_rays(const Arguments& arguments);
std::vector<Vec3> read_points(const Arguments& arguments);

enum class OutputFormat { none, svg, obj };

/// What the name after `-o` asks for. Call it before the work, since it refuses other extensions and
/// the name of an input.
OutputFormat output_format(const Arguments& arguments);

/// Writes beside the file and then renames, so that the file is either whole or as it was.
void write_whole(const std::filesystem::path& path, std::string_view text);

}  // namespace sleve::cli
