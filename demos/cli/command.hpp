// What a command of `sleve` is given, and the commands there are. Each throws `Error` for bad input.
#pragma once

#include <optional>
#include <sleve/query.hpp>
#include <string>
#include <vector>

namespace sleve::cli {

enum class Exit { ran = 0, too_close = 1, bad_input = 2 };

struct Arguments {
    /// The files named after the command: A, then B.
    std::vector<std::string> inputs{};
    /// One pose, motion, ray or point, and a file of them.
    std::optional<std::string> row{};
    std::optional<std::string> rows_file{};
    std::optional<std::string> output{};
    std::optional<double> tolerance{};
    std::optional<double> clearance{};
    double margin = 0;
    std::size_t max_contacts = ContactOptions().max_contacts;
    Bound bound = Bound::automatic;
    std::int64_t budget = default_budget;
    std::optional<std::int64_t> intersect_budget{};
    std::optional<int> repeat{};
    /// 0 stands for every core.
    int threads = 1;
    bool json = false;
    bool flat = false;
    bool flat_a = false;
    bool flat_b = false;
    bool solid = false;
    bool solid_a = false;
    bool solid_b = false;
    bool any_hit = false;
};

Exit run_info(const Arguments& arguments);
Exit run_distance(const Arguments& arguments);
Exit run_collide(const Arguments& arguments);
Exit run_contacts(const Arguments& arguments);
Exit run_penetration(const Arguments& arguments);
Exit run_sweep(const Arguments& arguments);
Exit run_raycast(const Arguments& arguments);
Exit run_closest(const Arguments& arguments);
Exit run_intersect(const Arguments& arguments);
Exit run_enclose(const Arguments& arguments);
Exit run_tessellate(const Arguments& arguments);
Exit run_thread(const Arguments& arguments);

}  // namespace sleve::cli
