// The pairs of shapes, and their poses, that the benchmarks run on.
#pragma once

#include <filesystem>
#include <sleve/shape.hpp>
#include <string>
#include <vector>

#include "bench/harness/measure.hpp"

namespace sleve::bench {

/// A pose of B, with the right answer. A stays at the origin.
struct Sample {
    Pose pose{};
    /// The distance or, if negative, how far B was pushed in from touching.
    double gap = 0;
    /// The point of A that is closest, or where B was pushed in.
    Vec3 point{0};
};

using Samples = std::vector<Sample>;

struct Case {
    std::string name;
    Shape a;
    Shape b;
    /// Tolerances and errors are fractions of this length.
    double size;
    Lazy<Samples> samples;
};

/// Reads NAME.expected and NAME.poses, or every such pair in a folder. Models are looked for in `data`,
/// beside the case, and in ../data.
std::vector<Case> read_cases(const std::filesystem::path& path, const std::filesystem::path& data);

/// Reads every NAME.resting in a folder: poses at which the shapes touched, or nearly did, in a falling pile.
std::vector<Case> read_resting_cases(const std::filesystem::path& folder, const std::filesystem::path& data);

/// Two model files at seeded poses, whose gaps run from 1e-1 of size to crossing.
Case model_case(const std::filesystem::path& a, const std::filesystem::path& b);

/// Pairs of bundled models, and tori of bicubic patches both side by side and nested.
std::vector<Case> bundled_cases();

/// Two cubic B-splines that wander through space, and two that are rings, one just inside the other.
std::vector<Case> curve_cases();

/// By convention, a case whose shapes fit one inside the other has a name that starts with "nested".
inline bool is_nested(const Case& pair) { return pair.name.starts_with("nested"); }

Samples crossing(const Samples& samples);

}  // namespace sleve::bench
