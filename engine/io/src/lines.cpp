#include "engine/io/src/lines.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "engine/io/src/limits.hpp"

namespace sleve::io {
namespace {

// Spreadsheets and old C libraries write a failed number with a '#', as in #N/A or 1.#QNAN. Taken for
// a comment, it would drop a row or change a value.
std::string_view without_comment(std::string_view line) {
    static constexpr std::string_view failures[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                                    "#NUM!",   "#REF!", "#VALUE!"};
    const std::string_view before = line.substr(0, line.find('#'));
    const std::string_view comment = line.substr(before.size());
    const bool failed =
        std::ranges::any_of(failures, [&](std::string_view word) { return comment.starts_with(word); }) ||
        (before.ends_with("1.") && comment.find_first_of("IJQS") == 1);
    return failed ? line : before;
}

}  // namespace

std::optional<double> take_number(std::string_view& text) {
    const char* first = text.data();
    if (text.starts_with('+') && !text.starts_with("+-")) ++first;
    double value = 0;
    const auto [last, error] = std::from_chars(first, text.data() + text.size(), value);
    if (error == std::errc::invalid_argument) return std::nullopt;
    const std::string_view taken(text.data(), last);
    if (error == std::errc::result_out_of_range) {
        const bool tiny = taken.find('-', 1) != std::string_view::npos;
        value = tiny ? 0 : std::numeric_limits<double>::infinity();
    }
    text.remove_prefix(taken.size());
    return value;
}

std::string_view Lines::take_line() {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
    ++lines_taken_;
    return trim(without_comment(line));
}

bool Lines::next() {
    while (!rest_.empty()) {
        content_ = take_line();
        line_ = lines_taken_;
        if (content_.ends_with('\\')) {
            joined_ = content_;
            while (joined_.ends_with('\\') && joined_.size() <= max_line_bytes) {
                joined_.back() = ' ';
                joined_ += take_line();
            }
            content_ = joined_;
        }
        source_.check_limit(line_, content_.size(), max_line_bytes, "bytes on a line");
        // Spreadsheets write an empty row as separators alone.
        if (content_.find_first_not_of(" \t\v\f,;\"") != std::string_view::npos) return true;
    }
    return false;
}

Words Lines::words() {
    words_.clear();
    for (std::string_view rest = trim(content_); !rest.empty(); rest = trim(rest)) {
        const auto length = static_cast<std::size_t>(std::ranges::find_if(rest, is_blank) - rest.begin());
        words_.push_back(rest.substr(0, length));
        rest.remove_prefix(length);
    }
    return words_;
}

void Lines::split(bool at_commas) {
    const auto is_separator = [&](char c) { return c == ';' || (at_commas && c == ','); };
    words_.clear();
    has_empty_field_ = false;
    int separators = 0;
    for (std::string_view rest = trim(content_); !rest.empty(); rest = trim(rest)) {
        if (is_separator(rest[0])) {
            ++separators;
            rest.remove_prefix(1);
            continue;
        }
        has_empty_field_ |= separators > 1 && !words_.empty();
        separators = 0;
        const std::size_t quotes = rest[0] == '"' ? 1 : 0;
        rest.remove_prefix(quotes);
        const auto end = std::ranges::find_if(
            rest, [&](char c) { return quotes > 0 ? c == '"' : is_blank(c) || is_separator(c); });
        const auto length = static_cast<std::size_t>(end - rest.begin());
        if (length > 0) words_.push_back(trim(rest.substr(0, length)));
        rest.remove_prefix(std::min(rest.size(), length + quotes));
    }
}

Words Lines::fields() {
    split(false);
    const bool commas_separate = std::ranges::any_of(words_, [](std::string_view word) {
        return word.starts_with(',') || word.ends_with(',') || std::ranges::count(word, ',') > 1;
    });
    // With blanks or semicolons between the fields, "1,5 2" is two numbers and never three.
    if (commas_separate || words_.size() == 1 || content_.find('"') != std::string_view::npos) {
        split(true);
    }
    return words_;
}

Words Lines::row(std::size_t count, std::string_view meaning) {
    const Words found = fields();
    if (has_empty_field_) fail("a field is empty");
    if (found.size() != count) {
        fail("expected " + std::to_string(count) + " numbers (" + std::string(meaning) + "), found " +
             std::to_string(found.size()) + " in " + quote(content_));
    }
    return found;
}

double Lines::number(std::string_view word) {
    if (word.ends_with(',')) word.remove_suffix(1);
    std::string with_point;
    std::string_view rest = word;
    if (const std::size_t comma = word.find(','); comma != std::string_view::npos) {
        with_point = word;
        with_point[comma] = '.';
        rest = with_point;
        if (word.size() == comma + 4 && doubtful_comma_.empty()) {
            doubtful_comma_ = word;
            doubtful_line_ = line_;
        }
    } else if (word.find('.') != std::string_view::npos) {
        saw_decimal_point_ = true;
    }
    const std::optional<double> value = take_number(rest);
    if (!value || !rest.empty()) fail(quote(word) + " is not a number");
    if (!std::isfinite(*value)) fail(quote(word) + " is not a finite number");
    if (saw_decimal_point_ && !doubtful_comma_.empty()) {
        source_.fail(doubtful_line_, quote(doubtful_comma_) +
                                         " is ambiguous in a file that has decimal points; use one decimal "
                                         "mark, and none for thousands");
    }
    return *value;
}

double Lines::coordinate(std::string_view word) {
    const double value = number(word);
    if (std::abs(value) > max_coordinate) fail(quote(word) + " is beyond the limit of 1e15");
    return value;
}

int Lines::integer(std::string_view word) const {
    const std::string_view digits = word.substr(word.starts_with('+') ? 1 : 0);
    int value = 0;
    const auto [last, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error == std::errc::result_out_of_range) fail(quote(word) + " is out of range");
    if (error != std::errc() || last != digits.data() + digits.size())
        fail(quote(word) + " is not a whole number");
    return value;
}

}  // namespace sleve::io
