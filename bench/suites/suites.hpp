// Each function registers one family of benchmarks, under the name that its comment gives.
#pragma once

#include "bench/harness/cases.hpp"

namespace sleve::bench {

/// distance/CASE/METHOD and collide/CASE/METHOD
void add_peers(const Case& pair);

/// accuracy/CASE/METHOD/TOLERANCE
void add_accuracy(const Case& pair);

/// bounds/CASE/GAP/BOUND
void add_bounds(const Case& pair);

/// growth/CASE/FACES, if both shapes are cages
void add_growth(const Case& pair);

/// simd/CASE/TARGET and threads/CASE/COUNT
void add_hardware(const Case& pair);

/// contacts/CASE/METHOD
void add_contacts(const Case& pair);

/// resting/CASE/QUERY/START
void add_resting(const Case& pair);

/// warm/CASE/QUERY/START and refit/CASE
void add_coherence(const Case& pair);

/// rays/CASE/METHOD
void add_rays(const Case& pair);

/// sweep/CASE/MOTION
void add_sweeps(const Case& pair);

/// channel/SETTINGS/SEGMENTS
void add_channels();

/// intersect/PAIRS/METHOD, on random cubics and on the first curve-pairs.json in the folders
void add_intersections(const std::vector<std::string>& folders);

/// scene/NAME. The scene's own measures start with `gauge:`, and all of the host's figures with `host_`.
void add_scenes();

/// game/SCENE/sleve and game/SCENE/rival, on the models of that folder if it has them, else on bundled ones
void add_games(const std::filesystem::path& data);

/// width/PIECE/VOLUME/DEPTH
void add_widths();

}  // namespace sleve::bench
