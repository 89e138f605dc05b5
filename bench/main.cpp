// sleve-bench: chooses the cases and registers the benchmarks. scripts/bench runs it and writes the report.
#include <benchmark/benchmark.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "bench/suites/suites.hpp"

namespace {

using namespace sleve::bench;

struct Choice {
    std::vector<std::string> case_paths;
    std::vector<std::pair<std::string, std::string>> models;
    std::string data;
    std::string focus;
    bool bundled = false;
};

void describe_flags(CLI::App& app, Choice& choice) {
    app.add_option("--cases", choice.case_paths, "A folder of cases, or one case's .expected file");
    app.add_option("--models", choice.models, "Two model files, run at seeded poses");
    app.add_option("--data", choice.data, "The folder that the cases' model paths start from");
    app.add_flag("--bundled", choice.bundled, "Run the bundled cases as well as those given");
    app.add_option("--focus", choice.focus,
                   "The case for the benchmarks that take just one (default: the first)");
    app.add_option("--seconds", settings().seconds, "How long to repeat each list of queries")
        ->check(CLI::PositiveNumber);
    app.add_option("--patience", settings().patience, "The seconds after which a slow method is cut short")
        ->check(CLI::PositiveNumber);
    app.add_flag("--smoke", settings().smoke, "Tiny settings, which only show that everything runs");
}

std::vector<Case> chosen_cases(const Choice& choice) {
    std::vector<Case> cases;
    const auto append = [&](const std::vector<Case>& more) {
        for (const Case& pair : more) {
            if (std::ranges::count(cases, pair.name, &Case::name) != 0) {
                throw sleve::Error("two cases are named " + pair.name);
            }
            cases.push_back(pair);
        }
    };
    for (const auto& [a, b] : choice.models) append({model_case(a, b)});
    for (const std::string& path : choice.case_paths) append(read_cases(path, choice.data));
    if (choice.bundled || cases.empty()) append(bundled_cases());
    return cases;
}

std::filesystem::path data_folder(const Choice& choice) {
    if (!choice.data.empty()) return choice.data;
    if (choice.case_paths.empty()) return SLEVE_MODELS;
    const std::filesystem::path cases = std::filesystem::absolute(choice.case_paths.front());
    return (is_directory(cases) ? cases : cases.parent_path()) / ".." / "data";
}

void add_benchmarks(const Choice& choice) {
    const std::vector<Case> cases = chosen_cases(choice);
    const auto focus =
        choice.focus.empty() ? cases.begin() : std::ranges::find(cases, choice.focus, &Case::name);
    if (focus == cases.end()) throw sleve::Error("--focus: there is no case named " + choice.focus);
    const auto nested = std::ranges::find_if(cases, is_nested);

    for (const Case& pair : cases) add_peers(pair);
    for (const Case& pair : cases) {
        if (is_nested(pair)) continue;
        add_contacts(pair);
        add_rays(pair);
    }
    for (const std::string& path : choice.case_paths) {
        for (const Case& pair : read_resting_cases(path, choice.data)) add_resting(pair);
    }
    if (choice.case_paths.empty()) add_resting(*focus);
    add_coherence(*focus);
    add_sweeps(*focus);
    add_accuracy(*focus);
    add_bounds(*focus);
    if (nested != cases.end() && nested != focus) add_bounds(*nested);
    add_growth(*focus);
    add_hardware(*focus);
    for (const Case& pair : curve_cases()) add_bounds(pair);
    add_intersections(choice.case_paths);
    add_widths();
    add_scenes();
    add_games(data_folder(choice));
    add_channels();
}

}  // namespace

int main(int argc, char** argv) {
    // Google Benchmark takes its own flags out of the list, but would answer --help by itself.
    static CLI::App app("Sleve's benchmarks. Google Benchmark's --benchmark_* flags work too.");
    Choice choice;
    describe_flags(app, choice);
    benchmark::Initialize(&argc, argv, [] { std::cout << app.help(); });
    try {
        app.parse(argc, argv);
        add_benchmarks(choice);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    } catch (const std::exception& error) {
        std::cerr << "sleve-bench: " << error.what() << '\n';
        return 2;
    }
    const std::size_t count = benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return count == 0 ? 2 : 0;
}
