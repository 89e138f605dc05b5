#include "demos/viewer/library.hpp"

#include <algorithm>
#include <sleve/io.hpp>

namespace sleve::viewer {
namespace {

namespace fs = std::filesystem;

Model read_model(const fs::path& path, const LoadOptions& options) {
    const Shape shape = load_shape(path, options);
    // The y axis of an SVG points down.
    const bool is_svg = path.extension() == ".svg" || path.extension() == ".SVG";
    try {
        return Model(is_svg ? shape.scaled({1, -1, 1}) : shape);
    } catch (const Error& error) {
        throw Error(path.string() + ": " + error.what());
    }
}

}  // namespace

Library::Library(fs::path folder) : folder_(std::move(folder)) {
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, absent)) {
        const fs::path extension = entry.path().extension();
        if (extension == ".obj" || extension == ".bpt" || extension == ".json" || extension == ".svg")
            names_.push_back(entry.path().filename().string());
    }
    std::ranges::sort(names_);
    models_.resize(names_.size());
    bundled_count_ = static_cast<int>(names_.size());
}

int Library::find(const std::string& name) const {
    const auto index = static_cast<int>(std::ranges::find(names_, name) - names_.begin());
    if (!is_bundled(index)) throw Error((folder_ / name).string() + ": this bundled model is missing");
    return index;
}

const Model& Library::model(int index) {
    const auto slot = static_cast<std::size_t>(index);
    if (!models_.at(slot)) models_[slot] = read_model(folder_ / names_[slot], {});
    return *models_[slot];
}

Model Library::resized(int index, double size) {
    const Model& original = model(index);
    return Model(original.shape().scaled(Vec3(size / original.size())));
}

int Library::open(const fs::path& path, bool flat, std::vector<std::string>& warnings) {
    models_.emplace_back(read_model(
        path, {.flat = flat, .on_warning = [&](const std::string& line) { warnings.push_back(line); }}));
    names_.push_back(path.filename().string());
    return static_cast<int>(names_.size()) - 1;
}

fs::path find_bundled_models(const fs::path& program) {
    std::error_code error;
    fs::path self = fs::canonical("/proc/self/exe", error);
    if (error) self = fs::canonical(program, error);
    const fs::path installed = (self.parent_path() / SLEVE_MODELS_FROM_PROGRAM).lexically_normal();
    const bool only_in_sources =
        !fs::is_directory(installed, error) && fs::is_directory(SLEVE_SOURCE_MODELS, error);
    return only_in_sources ? fs::path(SLEVE_SOURCE_MODELS) : installed;
}

}  // namespace sleve::viewer
