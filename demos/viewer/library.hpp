// The bundled models, and those that the user has opened.
#pragma once

#include <filesystem>

#include "demos/viewer/body.hpp"

namespace sleve::viewer {

class Library {
public:
    /// Lists the folder's models. Each is read when it is first asked for.
    explicit Library(std::filesystem::path folder);

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] bool is_bundled(int index) const { return index < bundled_count_; }
    /// The index of a bundled model. Throws `Error` if it is missing.
    [[nodiscard]] int find(const std::string& name) const;
    const Model& model(int index);
    /// The model, scaled so that the diagonal of its box is `size`.
    Model resized(int index, double size);

    /// Reads a file and returns its index. Throws `Error`, and then keeps nothing of it.
    int open(const std::filesystem::path& path, bool flat, std::vector<std::string>& warnings);

private:
    std::filesystem::path folder_;
    std::vector<std::string> names_;
    std::deque<std::optional<Model>> models_;
    int bundled_count_ = 0;
};

/// Where the bundled models are: beside an installed program, or else among the sources it was built from.
std::filesystem::path find_bundled_models(const std::filesystem::path& program);

}  // namespace sleve::viewer
