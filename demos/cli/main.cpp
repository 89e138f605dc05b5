// The `sleve` command: its flags, and what becomes of errors.
#include <CLI/CLI.hpp>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <map>
#include <mutex>

#include "demos/cli/command.hpp"
#include "engine/io/src/lines.hpp"

namespace sleve::cli {
namespace {

enum class Flag {
    flat,
    solid,
    tolerance,
    width,
    budget,
    intersect_budget,
    bound,
    clearance,
    margin,
    max_contacts,
    any_hit,
    output
};

struct Command {
    const char* name;
    const char* summary;
    std::vector<std::string> inputs;
    std::vector<Flag> flags;
    Exit (*run)(const Arguments&);
    /// If the command answers a list: what a row is called, and its columns.
    std::string row{};
    std::string columns{};
    /// How many of the last inputs may be left out.
    std::size_t optional_inputs = 0;
};

std::vector<Command> commands() {
    using enum Flag;
    const std::string pose = "tx ty tz qx qy qz qw";
    // clang-format off
    return {
        {"info", "Describe a model", {"MODEL"}, {flat, solid}, run_info},
        {"distance", "Bracket the distance between two models", {"A", "B"},
         {flat, solid, tolerance, budget, bound, clearance}, run_distance, "pose", pose},
        {"collide", "Tell whether two models are separated, touching or contained", {"A", "B"},
         {flat, solid, tolerance, budget, bound, clearance}, run_collide, "pose", pose},
        {"contacts", "List the contacts between two models", {"A", "B"},
         {flat, solid, tolerance, budget, margin, max_contacts}, run_contacts, "pose", pose},
        {"penetration", "Bracket the shortest move that parts two models", {"A", "B"},
         {flat, solid, tolerance, budget}, run_penetration, "pose", pose},
        {"sweep", "Find when a moving B first touches A", {"A", "B"},
         {flat, solid, tolerance, budget}, run_sweep, "motion", "two poses, each " + pose},
        {"raycast", "Find where rays first hit a model", {"MODEL"},
         {flat, solid, tolerance, budget, any_hit}, run_raycast, "ray", "ox oy oz dx dy dz"},
        {"closest", "Find the nearest point of a model", {"MODEL"},
         {flat, solid, tolerance, budget}, run_closest, "point", "x y z"},
        {"intersect", "Find where two models meet, or where one meets itself", {"A", "B"},
         {flat, solid, tolerance, intersect_budget, output}, run_intersect, "pose", pose, 1},
#ifdef SLEVE_HAS_CHANNEL
        {"thread", "Fit a smooth curve through a channel", {"CHANNEL"}, {clearance, output}, run_thread},
#endif
        {"enclose", "Put curves between polylines, and surfaces between triangle meshes", {"MODEL"},
         {flat, width, output}, run_enclose},
        {"tessellate", "Approximate a model by polylines or triangles, with a proven error", {"MODEL"},
         {flat, width, output}, run_tessellate},
    };
    // clang-format on
}

double parse_length(const std::string& flag, const std::string& text, bool may_be_zero) {
    io::Source source(flag, "");
    const double length = io::Lines(source).number(io::trim(text));
    if (length < 0 || (length == 0 && !may_be_zero)) {
        source.fail(0, (may_be_zero ? "must not be negative, but is " : "must be positive, but is ") + text);
    }
    return length;
}

template <class Target>
void add_length(CLI::App& app, const std::string& flag, Target& target, bool may_be_zero, const char* help) {
    const auto store = [=, &target](const std::string& text) {
        target = parse_length(flag, text, may_be_zero);
    };
    app.add_option_function<std::string>(flag, store, help)->type_name("LENGTH");
}

template <class Target>
void add_count(CLI::App& app, const std::string& flag, Target& target, int least, const char* help) {
    const auto store = [=, &target](const std::string& text) {
        io::Source source(flag, "");
        const int count = io::Lines(source).integer(text);
        if (count < least) source.fail(0, "must be at least " + std::to_string(least) + ", but is " + text);
        target = static_cast<std::conditional_t<std::is_unsigned_v<Target>, Target, int>>(count);
    };
    app.add_option_function<std::string>(flag, store, help)->type_name("N");
}

CLI::Option* add_text(CLI::App& app, const std::string& flag, std::optional<std::string>& target,
                      const std::string& help) {
    return app.add_option_function<std::string>(
        flag, [&target](const std::string& text) { target = text; }, help);
}

void add_bound(CLI::App& app, Bound& bound) {
    const auto store = [&bound](const std::string& name) {
        const std::map<std::string, Bound> bounds{
            {"automatic", Bound::automatic}, {"slefe", Bound::slefe}, {"shell", Bound::shell},
            {"hull", Bound::hull},           {"obb", Bound::obb},     {"aabb", Bound::aabb}};
        if (!bounds.contains(name)) {
            throw Error("--bound: " + io::quote(name) +
                        " is none of automatic, slefe, shell, hull, obb, aabb");
        }
        bound = bounds.at(name);
    };
    app.add_option_function<std::string>("--bound", store,
                                         "What bounds a piece: automatic, slefe, shell, hull, obb or aabb")
        ->type_name("NAME");
}

void add_flag(CLI::App& app, Flag flag, Arguments& arguments, bool two_models) {
    switch (flag) {
        case Flag::flat:
            app.add_flag("--flat", arguments.flat, "Take OBJ faces as they are, not as a Catmull-Clark cage");
            if (!two_models) return;
            app.add_flag("--flat-a", arguments.flat_a, "The same for A alone");
            app.add_flag("--flat-b", arguments.flat_b, "The same for B alone");
            return;
        case Flag::solid:
            app.add_flag("--solid", arguments.solid,
                         "Take a surface with holes as the solid that it nearly bounds");
            if (!two_models) return;
            app.add_flag("--solid-a", arguments.solid_a, "The same for A alone");
            app.add_flag("--solid-b", arguments.solid_b, "The same for B alone");
            return;
        case Flag::tolerance:
            return add_length(app, "--tol", arguments.tolerance, false,
                              "The accuracy (default: 1e-6 of the smaller model's diagonal)");
        case Flag::width:
            return add_length(
                app, "--tol", arguments.tolerance, false,
                "The greatest width or error (default: 1e-6 of the diagonal for curves, else 1e-3)");
        case Flag::budget:
            return add_count(app, "--budget", arguments.budget, 1,
                             "Pairs of pieces to test before settling for a wider answer");
        case Flag::intersect_budget:
            return add_count(app, "--budget", arguments.intersect_budget, 1,
                             "Pairs of pieces to test before settling for a part of the answer");
        case Flag::bound:
            return add_bound(app, arguments.bound);
        case Flag::clearance:
            return add_length(app, "--clearance", arguments.clearance, true,
                              "Exit with 1 unless this much room is proved");
        case Flag::margin:
            return add_length(app, "--margin", arguments.margin, true,
                              "Report contacts up to this distance (default: 0)");
        case Flag::max_contacts:
            return add_count(app, "--max-contacts", arguments.max_contacts, 1,
                             "Keep only this many: the deepest, and the best spread");
        case Flag::any_hit:
            app.add_flag("--any", arguments.any_hit, "Stop at any hit, not the first");
            return;
        case Flag::output:
            add_text(app, "-o,--output", arguments.output, "Write the result to an .svg or .obj file")
                ->type_name("FILE");
            return;
    }
}

void add_list_flags(CLI::App& app, const Command& command, Arguments& arguments) {
    const std::string flag = std::string("--").append(command.row);
    CLI::Option* one = add_text(app, flag, arguments.row, "One " + command.row + ": " + command.columns);
    CLI::Option* many =
        add_text(app, flag + "s", arguments.rows_file, "One on each line; - is standard input");
    one->type_name("\"NUMBERS\"")->excludes(many->type_name("FILE"));
    add_count(app, "--threads", arguments.threads, 0,
              "Threads that share the list (default: 1; 0: all cores)");
    add_count(app, "--repeat", arguments.repeat, 1,
              "Run the list N times on one thread; add each least time");
}

void add_command(CLI::App& root, const Command& command, Arguments& arguments) {
    CLI::App& app = *root.add_subcommand(command.name, command.summary);
    for (const std::string& input : command.inputs) {
        const auto store = [&arguments](const std::string& path) { arguments.inputs.push_back(path); };
        const bool is_required = &input + command.optional_inputs <= &command.inputs.back();
        app.add_option_function<std::string>(input, store)->required(is_required)->type_name("FILE");
    }
    if (!command.row.empty()) add_list_flags(app, command, arguments);
    for (const Flag flag : command.flags) add_flag(app, flag, arguments, command.inputs.size() == 2);
    app.add_flag("--json", arguments.json, "Print one JSON object on each line");
}

Exit run(int count, char** words) {
    CLI::App root("Certified collision detection on curved geometry.", "sleve");
    root.set_version_flag("--version", "sleve " SLEVE_VERSION);
    root.footer(
        "Models are .obj, .bpt, .newell, .json or .svg files. 'sleve COMMAND --help' lists a command's "
        "flags.\n"
        "Exit status: 0 the query ran, 1 a --clearance check failed, 2 bad input or usage.");
    root.require_subcommand(0, 1);
    Arguments arguments;
    const std::vector<Command> known = commands();
    for (const Command& command : known) add_command(root, command, arguments);
    try {
        root.parse(count, words);
    } catch (const CLI::Success& request) {
        root.exit(request);
        return Exit::ran;
    } catch (const CLI::ParseError& error) {
        const auto chosen = root.get_subcommands();
        if (chosen.empty() && count > 1)
            throw Error(io::quote(words[1]) + " is no command; see 'sleve --help'");
        if (arguments.row && arguments.row->find_first_of(" \t,;") == std::string::npos)
            throw Error("a row's numbers go in one pair of quotes, as in --pose \"1 2 3 0 0 0 1\"");
        const std::string name = chosen.empty() ? "" : chosen[0]->get_name() + " ";
        throw Error(error.what() + ("; see 'sleve " + name + "--help'"));
    }
    for (const Command& command : known) {
        if (root.got_subcommand(command.name)) return command.run(arguments);
    }
    throw Error("a command is needed, such as 'sleve distance A.obj B.obj'; see 'sleve --help'");
}

int report(std::string cause) {
    std::ranges::replace_if(cause, io::is_blank, ' ');
    std::fprintf(stderr, "sleve: %s\n", cause.c_str());
    return static_cast<int>(Exit::bad_input);
}

// Ends the program at once: `bad_alloc` would abort it inside a query or a destructor.
[[noreturn]] void out_of_memory() {
    static std::mutex first_thread;
    const std::scoped_lock lock(first_thread);
    std::fflush(stdout);
    std::fputs("sleve: out of memory: the model is too large, or the tolerance too small\n", stderr);
    std::_Exit(static_cast<int>(Exit::bad_input));
}

}  // namespace
}  // namespace sleve::cli

int main(int count, char** words) {
    using sleve::cli::report;
    std::set_new_handler(sleve::cli::out_of_memory);
#ifdef SIGXFSZ
    // A write past the cap on file sizes then fails like any other, and is cleaned up.
    std::signal(SIGXFSZ, SIG_IGN);
#endif
    try {
        const sleve::cli::Exit status = sleve::cli::run(count, words);
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
            return report("cannot write to standard output");
        return static_cast<int>(status);
    } catch (const std::bad_alloc&) {
        sleve::cli::out_of_memory();
    } catch (const std::exception& error) {
        return report(error.what());
    }
}
