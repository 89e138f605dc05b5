// OpenSubdiv's `t` statements: `t NAME INTEGERS/NUMBERS/WORDS arguments`.
#pragma once

#include <sleve/shape.hpp>

#include "engine/io/src/lines.hpp"

namespace sleve::io {

class TagReader {
public:
    /// `words` follow the `t`.
    void read(Lines& lines, Words words);
    /// Tags may come before what they name, so they are checked once the cage is whole.
    [[nodiscard]] CageTags finish(const Source& source, const Cage& cage) const;

private:
    struct Arguments;
    void read_creases(Lines& lines, const Arguments& arguments);
    void read_corners(Lines& lines, const Arguments& arguments);
    void check_creases(const Source& source, const Cage& cage) const;

    CageTags tags_;
    std::vector<int> crease_lines_;
    std::vector<int> corner_lines_;
    std::vector<int> hole_lines_;
};

}  // namespace sleve::io
