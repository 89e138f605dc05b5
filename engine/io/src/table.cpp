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
// A row of missing values, such as NA NA NA, is one word throughout.
bool is_heading(Words words) {
    const auto numeric = static_cast<std::size_t>(std::ranges::count_if(words, is_numeric));
    const auto starts_like_number = [](std::string_view word) {
        return word.find_first_of("0123456789") < 3 && word.find_first_of("+-.([0123456789") == 0;
    };
    if (words.size() > 1 && std::ranges::count(words, words[0]) == std::ssize(words)) return false;
    return !words.empty() && !is_numeric(words[0]) && !starts_like_number(words[0]) &&
           !words[0].starts_with('#') && 2 * numeric <= words.size();
}

// "Q_w" and "qw" are one name, and a pose's "x" is its "tx".
Names plain_names(Words words, const Names& expected) {
    Names names;
    for (const std::string_view word : words) {
        std::string name = lower_case(word);
        std::erase_if(name, [](char c) { return c == '_' || c == '.'; });
        if (std::ranges::count(expected, "t" + name) > 0) name.insert(0, 1, 't');
        if (name == "w" || name == "rw" || name == "rotw" || name == "quatw") name = "qw";
        names.push_back(name);
    }
    return names;
}

/// How many fields a row has, and which of them holds each expected column.
struct Layout {
    std::size_t fields = 0;
    std::vector<std::size_t> places{};
};

Layout plain_layout(std::size_t columns) {
    Layout layout{columns, std::vector<std::size_t>(columns)};
    std::iota(layout.places.begin(), layout.places.end(), 0);
    return layout;
}

// A header that names every column is followed; repeated names keep their order. Any other must at
// least not contradict the usual order.
Layout header_layout(const Lines& lines, const Names& header, const Names& expected) {
    Layout layout{header.size()};
    Names unused = header;
    for (const std::string& name : expected) {
        const auto place = std::ranges::find(unused, name);
        if (place == unused.end()) break;
        layout.places.push_back(static_cast<std::size_t>(place - unused.begin()));
        place->clear();
    }
    if (layout.places.size() == expected.size()) return layout;
    for (std::size_t k = 0; k < header.size() && header.size() == expected.size(); ++k) {
        if (header[k] == expected[k] || std::ranges::count(expected, header[k]) == 0) continue;
        lines.fail("the header has " + quote(header[k]) + " in column " + std::to_string(k + 1) + ", where " +
                   quote(expected[k]) + " belongs");
    }
    return plain_layout(expected.size());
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
    Layout layout = plain_layout(table.width);
    while (lines.next()) {
        if (table.size() == 0) {
            if (const Words words = lines.fields(); is_heading(words)) {
                layout = header_layout(lines, plain_names(words, expected), expected);
                continue;
            }
        }
        const Words row =
            lines.row(layout.fields, layout.fields == table.width ? columns : "as in the header");
        for (const std::size_t place : layout.places) table.values.push_back(lines.coordinate(row[place]));
        table.lines.push_back(lines.line());
    }
    if (table.size() == 0) source.fail(0, "no line of numbers (" + std::string(columns) + ")");
    return table;
}

}  // namespace sleve::io
