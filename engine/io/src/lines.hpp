// The statements and numbers of a line-based file, whatever the locale that wrote or reads it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/io/src/source.hpp"

namespace sleve::io {

using Words = std::span<const std::string_view>;

/// Removes a number with a decimal point from the front of `text`. It may be infinite or NaN.
std::optional<double> take_number(std::string_view& text);

/// Steps over the lines that are not blank, with `#` comments removed and `\` continuations joined.
class Lines {
public:
    explicit Lines(Source& source) : source_(source), rest_(source.text()) {}

    bool next();
    [[nodiscard]] int line() const { return line_; }
    [[nodiscard]] Source& source() const { return source_; }

    /// Split at blanks. Like `fields`, valid until the line is split again.
    Words words();
    /// Split at blanks and semicolons, and at commas unless those are decimal marks. Quotes group, as in CSV.
    Words fields();
    /// Exactly `count` fields. `meaning` names them in the error if there are more or fewer.
    Words row(std::size_t count, std::string_view meaning);

    /// A finite number. A comma is its decimal mark, unless the file uses points too.
    double number(std::string_view word);
    /// A number within `max_coordinate`.
    double coordinate(std::string_view word);
    [[nodiscard]] int integer(std::string_view word) const;

    [[noreturn]] void fail(const std::string& cause) const { source_.fail(line_, cause); }
    void warn(const std::string& message) const { source_.warn(line_, message); }

private:
    std::string_view take_line();
    void split(bool at_commas);

    Source& source_;
    std::string_view rest_;
    std::string_view content_;
    std::string joined_;
    std::vector<std::string_view> words_;
    int line_ = 0;
    int lines_taken_ = 0;
    bool has_empty_field_ = false;
    bool saw_decimal_point_ = false;
    /// The first number such as 1,234, whose comma could also mark thousands.
    std::string doubtful_comma_;
    int doubtful_line_ = 0;
};

}  // namespace sleve::io
