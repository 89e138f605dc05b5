// Where the tests find their input.
#pragma once

#include <catch2/catch.hpp>
#include <filesystem>
#include <optional>

namespace sleve::test {

inline std::filesystem::path bundled_model(const std::filesystem::path& name) {
    return std::filesystem::path(SLEVE_SOURCE_DIR) / "demos" / "models" / name;
}

/// A path in the optional folder of third-party data beside the project. If it is absent, says so.
inline std::optional<std::filesystem::path> shared_path(const std::filesystem::path& name) {
    const auto path = std::filesystem::path(SLEVE_SOURCE_DIR).parent_path() / "shared" / name;
    if (std::filesystem::exists(path)) return path;
    WARN("skipped: ../shared/" << name.string() << " is absent");
    return std::nullopt;
}

}  // namespace sleve::test
