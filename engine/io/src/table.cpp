#include "engine/io/src/table.hpp"

#include <algorithm>
#include <numeric>

#include "engine/io/src/lines.hpp"

namespace sleve::io {
namespace {

using Names = std::vector<std::string>;

bool is_numeric(std::string_view word) {
    return take_number(word) && (word.empty() || word.starts_with(','));
}

// A damaged first row must not pass for a header, so a header starts with a word and is mostly words.
bool is_heading(Words words) {
    const auto numeric = static_cast<std::size_t>(std::ranges::count_if(words, is_numeric));
    const auto starts_like_number = [](std::string_view word) {
        return word.find_first_of("0123456789") < 3 && word.find_first_of("+-.([0123456789") == 0;
    };
    return !words.empty() && !is_numeric(words[0]) && !starts_like_number(words[0]) &&
           2 * numeric <= words.size();
}

// "Q_w" and "qw" are one name, and a pose's "x" is its "tx".
Names plain_names(Words words, const Names& expected) {
    Names names;
    for (const std::string_view word : words) {
        std::string name = lower_case(word);
        std::erase_if(name, [](char c) { return c == '_' || c == '.'; });
        if (std::ranges::count(expected, "t" + name) > 0) name.insert(0, 1, 't');
        if (name == "w" || name == "q0" || name == "rw" || name == "rotw" || name == "quatw") name = "qw";
        names.push_back(name);
    }
    return names;
}

// For each expected column, where the header puts it. Repeated names keep their order.
std::vector<std::size_t> column_order(const Lines& lines, Names found, const Names& expected) {
    std::vector<std::size_t> order(expected.size());
    std::iota(order.begin(), order.end(), 0);
    if (found.size() != expected.size()) return order;
    const bool complete = std::ranges::is_permutation(found, expected);
    for (std::size_t column = 0; column < expected.size(); ++column) {
        const auto place = std::ranges::find(found, expected[column]);
        if (place == found.end()) continue;
        const auto index = static_cast<std::size_t>(place - found.begin());
        if (!complete && expected[index] != expected[column]) {
            lines.fail("the header has " + quote(expected[column]) + " in column " +
                       std::to_string(index + 1) + ", where " + quote(expected[index]) + " belongs");
        }
        if (complete) order[column] = index;
        place->clear();
    }
    return order;
}

}  // namespace

Table read_table(Source& source, std::string_view columns) {
    Source legend("", std::string(columns));
    Lines legend_lines(legend);
    legend_lines.next();
    const Words legend_words = legend_lines.words();
    const Names expected(legend_words.begin(), legend_words.end());

    Table table{.width = expected.size()};
    Lines lines(source);
    std::vector<std::size_t> order = column_order(lines, {}, expected);
    while (lines.next()) {
        if (table.size() == 0) {
            if (const Words words = lines.fields(table.width); is_heading(words)) {
                order = column_order(lines, plain_names(words, expected), expected);
                continue;
            }
        }
        const std::span<const double> row = lines.numbers(table.width, columns);
        for (const std::size_t column : order) table.values.push_back(row[column]);
        table.lines.push_back(lines.line());
    }
    if (table.size() == 0) source.fail(0, "no line of numbers (" + std::string(columns) + ")");
    return table;
}

}  // namespace sleve::io
