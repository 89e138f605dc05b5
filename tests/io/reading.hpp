// Runs the readers on text in memory.
#pragma once

#include <fstream>
#include <iterator>

#include "engine/io/src/model.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {

inline std::filesystem::path sample_path(const std::string& name) {
    return std::filesystem::path(SLEVE_SOURCE_DIR) / "tests" / "io" / "samples" / name;
}

inline std::string sample_text(const std::string& name) {
    std::ifstream file(sample_path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

struct Reading {
    std::vector<Part> parts;
    std::string warnings;

    Reading(const std::string& name, const std::string& text, bool flat = false) {
        io::Source source(name, text, [this](const std::string& line) { warnings += line + '\n'; });
        parts = io::read_model(source, flat).parts;
    }

    template <class Kind>
    [[nodiscard]] Kind part(std::size_t index = 0) const {
        return std::get<Kind>(parts.at(index));
    }
};

inline Reading read_sample(const std::string& name) { return {name, sample_text(name)}; }

/// Each text must be refused, with a message that holds the words beside it.
inline void check_refusals(const std::string& name, const std::vector<std::array<std::string, 2>>& cases) {
    for (const auto& [text, words] : cases) {
        INFO(text.substr(0, 200));
        CHECK_THROWS_WITH(Reading(name, text), Catch::StartsWith(name) && Catch::Contains(words));
    }
}

inline std::string repeated(const std::string& text, std::size_t times) {
    std::string result;
    for (std::size_t k = 0; k < times; ++k) result += text;
    return result;
}

inline bool near(const Vec3& a, const Vec3& b) { return glm::distance(a, b) < 1e-11; }

}  // namespace sleve::test
