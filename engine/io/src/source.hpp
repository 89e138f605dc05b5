// A file's text, and the messages that point into it.
#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace sleve::io {

using WarningSink = std::function<void(const std::string&)>;

class Source {
public:
    /// Decodes UTF-8, UTF-16 or UTF-32, and turns every kind of line end into '\n'.
    Source(std::string name, std::string bytes, WarningSink on_warning = {});
    static Source read(const std::filesystem::path& path, WarningSink on_warning = {});

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::string_view text() const { return text_; }
    [[nodiscard]] int line_at(std::size_t offset) const;

    /// Lines count from 1; 0 stands for the whole file.
    [[noreturn]] void fail(int line, const std::string& cause) const;
    /// Each message is given once, at the first line that earns it.
    void warn(int line, const std::string& message);
    [[nodiscard]] bool would_warn(const std::string& message) const;

    void check_limit(int line, std::size_t count, std::size_t limit, std::string_view things) const;
    void check_size(std::size_t limit) const;
    void check_not_empty() const;

private:
    [[nodiscard]] std::string locate(int line, const std::string& message) const;

    std::string name_;
    std::string text_;
    WarningSink on_warning_;
    std::set<std::string> warned_;
};

/// A user's word as a message shows it: in quotes, short, and without control characters.
std::string quote(std::string_view word);
std::string lower_case(std::string_view word);
std::string_view trim(std::string_view text);
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

}  // namespace sleve::io
