// Lists of poses, rays, points and motions: a row of numbers on each line.
#pragma once

#include <span>
#include <vector>

#include "engine/io/src/source.hpp"

namespace sleve::io {

struct Table {
    std::size_t width = 0;
    std::vector<double> values{};
    /// The line that each row came from.
    std::vector<int> lines{};

    [[nodiscard]] std::size_t size() const { return lines.size(); }
    [[nodiscard]] std::span<const double> row(std::size_t index) const {
        return std::span(values).subspan(index * width, width);
    }
};

/// `columns` names the columns, with blanks between. Lines of text above the first row are a title and
/// a header; a header that has those names in another order, or among others, is followed.
Table read_table(Source& source, std::string_view columns);

}  // namespace sleve::io
