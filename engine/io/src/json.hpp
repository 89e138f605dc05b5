// JSON values that know their place in the file, so that every error names it.
#pragma once

#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <sleve/types.hpp>
#include <vector>

#include "engine/io/src/source.hpp"

namespace sleve::io {

/// Each accessor throws `Error` if the value is of another type.
class Json {
public:
    static Json parse(Source& source);

    [[nodiscard]] bool is_array() const;
    [[nodiscard]] std::vector<Json> items() const;
    [[nodiscard]] Json at(const char* key) const;
    /// Nothing if the key is absent or null.
    [[nodiscard]] std::optional<Json> find(const char* key) const;
    /// Warns of any other key, which may be a misspelling.
    void expect_keys(std::initializer_list<std::string_view> keys) const;

    [[nodiscard]] double number() const;
    [[nodiscard]] int integer() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::vector<double> numbers() const;
    /// [x, y] or [x, y, z]. `dimension` is set if it is 0, and otherwise must agree.
    Vec3 point(int& dimension) const;
    std::vector<Vec3> points(int& dimension) const;

    [[noreturn]] void fail(const std::string& cause) const;

private:
    Json(Source& source, std::shared_ptr<const nlohmann::json> value, std::string path);
    [[nodiscard]] Json child(const nlohmann::json& value, const std::string& step) const;
    void require(bool holds, const std::string& expected) const;

    Source* source_;
    /// Shares the ownership of the whole document.
    std::shared_ptr<const nlohmann::json> value_;
    std::string path_;
};

}  // namespace sleve::io
