// Reads folders of cases.
#include "bench/harness/cases.hpp"

#include <algorithm>
#include <iterator>
#include <sleve/io.hpp>
#include <sleve/query.hpp>
#include <sstream>

#include "engine/io/src/table.hpp"

namespace sleve::bench {
namespace {

namespace fs = std::filesystem;

/// The words after "# KEY" on the first line that starts so.
std::istringstream setting(const io::Source& source, const std::string& key) {
    const std::size_t start = source.text().find("# " + key + " ");
    if (start == std::string_view::npos) source.fail(0, "has no line '# " + key + " ...'");
    const std::string_view rest = source.text().substr(start + key.size() + 3);
    return std::istringstream(std::string(rest.substr(0, rest.find('\n'))));
}

Pose pose_in(io::Source& file, const io::Table& poses, std::size_t row) {
    const auto pose = poses.row(row);
    const Quat rotation(pose[6], pose[3], pose[4], pose[5]);
    if (glm::length(rotation) == 0) file.fail(poses.lines[row], "the quaternion is zero");
    return {{pose[0], pose[1], pose[2]}, glm::normalize(rotation)};
}

Samples read_samples(io::Source& poses_file, io::Source& answers_file) {
    const io::Table poses = io::read_table(poses_file, "tx ty tz qx qy qz qw");
    const io::Table answers = io::read_table(answers_file, "distance ax ay az bx by bz");
    if (poses.size() == 0 || poses.size() != answers.size()) {
        answers_file.fail(0, "has " + std::to_string(answers.size()) + " answers for " +
                                 std::to_string(poses.size()) + " poses");
    }
    Samples samples;
    for (std::size_t i = 0; i < amount(poses.size()); ++i) {
        const auto answer = answers.row(i);
        samples.push_back({.pose = pose_in(poses_file, poses, i),
                           .gap = answer[0],
                           .point = {answer[1], answer[2], answer[3]}});
    }
    return samples;
}

Shape find_model(const std::string& name, const fs::path& case_file, const fs::path& data) {
    const fs::path folder = fs::absolute(case_file).parent_path();
    for (const fs::path& base : {data, folder, folder / ".." / "data"}) {
        if (!base.empty() && fs::exists(base / name)) return load_shape(base / name);
    }
    throw Error(case_file.string() + ": " + name +
                " is not beside it or in ../data; name its folder with --data");
}

Case read_case(const fs::path& path, const fs::path& data) {
    io::Source answers = io::Source::read(path);
    io::Source poses = io::Source::read(fs::path(path).replace_extension(".poses"));
    std::string a, b;
    double size = 0;
    if (!(setting(answers, "models") >> a >> b)) answers.fail(0, "'# models' must name two files");
    if (!(setting(answers, "size") >> size) || size <= 0)
        answers.fail(0, "'# size' must give a positive length");
    return {path.stem().string(), find_model(a, path, data), find_model(b, path, data), size,
            Lazy<Samples>([samples = read_samples(poses, answers)] { return samples; })};
}

Case read_resting_case(const fs::path& path, const fs::path& data) {
    io::Source file = io::Source::read(path);
    std::string name_a, name_b;
    if (!(setting(file, "models") >> name_a >> name_b)) file.fail(0, "'# models' must name two files");
    const Shape a = find_model(name_a, path, data);
    const Shape b = find_model(name_b, path, data);
    const io::Table poses = io::read_table(file, "tx ty tz qx qy qz qw");
    if (poses.size() == 0) file.fail(0, "has no poses");
    Samples samples;
    for (std::size_t i = 0; i < amount(poses.size()); ++i) {
        const Pose pose = pose_in(file, poses, i);
        const Distance gap = distance(a, {}, b, pose);
        samples.push_back({pose, gap.lower, gap.point_a});
    }
    return {path.stem().string(), a, b, std::min(a.info().size, b.info().size),
            Lazy<Samples>([samples] { return samples; })};
}

std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension) {
    std::vector<fs::path> files;
    for (const auto& entry : fs::directory_iterator(folder)) {
        if (entry.path().extension() == extension) files.push_back(entry.path());
    }
    std::ranges::sort(files);
    return files;
}

}  // namespace

std::vector<Case> read_cases(const fs::path& path, const fs::path& data) {
    if (!fs::is_directory(path)) return {read_case(fs::path(path).replace_extension(".expected"), data)};
    const std::vector<fs::path> files = files_in(path, ".expected");
    if (files.empty()) throw Error(path.string() + ": has no NAME.expected file");
    std::vector<Case> cases;
    for (const fs::path& file : files) cases.push_back(read_case(file, data));
    return cases;
}

std::vector<Case> read_resting_cases(const fs::path& folder, const fs::path& data) {
    std::vector<Case> cases;
    if (!fs::is_directory(folder)) return cases;
    for (const fs::path& file : files_in(folder, ".resting")) cases.push_back(read_resting_case(file, data));
    return cases;
}

Samples crossing(const Samples& samples) {
    Samples result;
    std::ranges::copy_if(samples, std::back_inserter(result), [](const Sample& s) { return s.gap <= 0; });
    return result;
}

}  // namespace sleve::bench
