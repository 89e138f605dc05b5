// Files as people save them must give what the clean file gives.
#include <locale>
#include <sleve/io.hpp>

#include "engine/io/src/limits.hpp"
#include "engine/io/src/table.hpp"
#include "tests/io/reading.hpp"

namespace sleve::test {
namespace {

std::string replaced(std::string text, const std::string& old, const std::string& with) {
    for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size())) {
        text.replace(at, old.size(), with);
    }
    return text;
}

std::string widened(const std::string& ascii, std::size_t unit, bool big_endian) {
    std::string bytes(ascii.size() * unit, '\0');
    for (std::size_t k = 0; k < ascii.size(); ++k) bytes[k * unit + (big_endian ? unit - 1 : 0)] = ascii[k];
    return bytes;
}

std::vector<double> pose_values(const std::string& text) {
    io::Source source("p.txt", text);
    return io::read_table(source, "tx ty tz qx qy qz qw").values;
}

struct DecimalComma : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
};

}  // namespace

TEST_CASE("an OBJ reads the same however it was saved") {
    const std::string clean = sample_text("tagged_cube.obj");
    const auto expected = Reading("a.obj", clean).part<Cage>();
    const std::string variants[] = {
        "\xEF\xBB\xBF" + clean,
        "\xFF\xFE" + widened(clean, 2, false),
        "\xFE\xFF" + widened(clean, 2, true),
        widened(clean, 2, false),
        widened(clean, 4, true),
        "# caf\xE9\n" + clean + "\x1A",
        replaced(clean, "\n", "\r\n"),
        replaced(clean, "\n", "\r"),
        replaced(clean, "\n", " # note \\\n\n"),
        replaced(clean, " ", "\t "),
        replaced(clean, " ", "\xC2\xA0"),
        replaced(clean, "-", "\xE2\x88\x92"),
        replaced(clean, ".", ","),
        replaced(clean, " 1.5", " +15E-1"),
        replaced(clean, "f 1 4 ", "f 1 \\ \r\n 4 "),
        replaced(clean, "f 1 4 3 2", "f -8 -5 -6 -7"),
        replaced(clean, "f 1 4 3 2", "vt 0 0\nvn 0 0 1\nf 1/1/1 4//1 3/1 2/"),
        replaced(clean, "v 1.5 1 1", "v 1.5 1 1 0.2 0.4 0.6"),
        replaced(clean, "f 2 3", "o second\ng side\nusemtl red\ns off\nf 2 3"),
        replaced(clean, "\nv", "\n  V"),
    };
    for (const std::string& text : variants) {
        INFO("variant " << &text - variants);
        for (const char* name : {"A.OBJ", "no_extension"}) {
            const Reading reading(name, text);
            const auto cage = reading.part<Cage>();
            CHECK((cage.points == expected.points && cage.indices == expected.indices));
            CHECK(cage.tags.creases.at(0).sharpness == 2.5);
            CHECK(reading.warnings.empty());
        }
    }
}

TEST_CASE("the program's locale changes nothing") {
    const std::locale before = std::locale::global(std::locale(std::locale(), new DecimalComma));
    const std::vector<Part> parts = load_parts(sample_path("tagged_cube.obj"));
    std::locale::global(before);
    CHECK(std::get<Cage>(parts.at(0)).points.at(0).x == -1.5);
}

TEST_CASE("a pose list reads the same however it was saved") {
    const std::vector<double> expected{1.5, -2, 3, 0, 0.6, 0, 0.8};
    for (const char* text : {
             "1.5 -2 3 0 0.6 0 0.8",
             "# tx ty tz\n\n1.5,-2,3,0,0.6,0,0.8,\r\n,,,,,,\r\n",
             "1.5, -2, 3, 0, .6, 0, 8e-1 # last",
             "1,5;-2;3;0;0,6;0;0,8",
             "1,5\t-2\t3\t0\t0,6\t0\t0,8",
             "\"1,5\",\"-2\",\"3\",\"0\",\"0,6\",\"0\",\"0,8\"",
             "Poses of part 7\nx (mm),y (mm),z (mm),i,j,k,r\n1.5,-2,3,0,0.6,0,0.8",
             "X,Y,Z,QW,QX,QY,QZ\n1.5,-2,3,0.8,0,0.6,0",
             "name;tx;ty;tz;q_x;q_y;q_z;q_w\nfirst;1.5;-2;3;0;0.6;0;0.8",
         }) {
        INFO(text);
        CHECK(pose_values(text) == expected);
    }
}

TEST_CASE("a damaged or ambiguous pose list names the line and the cause") {
    const std::string good = "0.5 0 0 0 0 0 1\n";
    const std::array<std::string, 2> cases[] = {
        {good + "1 2 3", "p.txt:2: expected 7 numbers"},
        {good + "1,234 0 0 0 0 0 1", "p.txt:2: '1,234' is ambiguous"},
        {good + "1,,0,0,0,0,0,1", "p.txt:2: a field is empty"},
        {good + "#N/A,0,0,0,0,0,1", "p.txt:2: '#N/A' is not a number"},
        {good + "0 0 0 0 0 0 1.#QNAN", "p.txt:2: '1.#QNAN' is not a number"},
        {good + "tx ty tz qx qy qz qw", "p.txt:2: 'tx' is not a number"},
        {"O.5 0 0 0 0 0 1\n" + good, "p.txt:1: 'O.5' is not a number"},
        {"nan 0 0 0 0 0 1\n" + good, "p.txt:1: 'nan' is not a finite number"},
        {"NA NA NA NA NA NA NA\n" + good, "p.txt:1: 'NA' is not a number"},
        {good + "1e200 0 0 0 0 0 1", "p.txt:2: '1e200' is beyond the limit"},
        {"a b c qw i j k\n" + good, "p.txt:1: the header has 'qw' in column 4"},
        {"# nothing", "p.txt: no line of numbers"},
    };
    for (const auto& [text, words] : cases) CHECK_THROWS_WITH(pose_values(text), Catch::StartsWith(words));
}

TEST_CASE("what is no model is refused") {
    CHECK_THROWS_WITH(load_parts(sample_path("absent.obj")), Catch::Contains("absent.obj: cannot open"));
    CHECK_THROWS_WITH(load_parts(sample_path("")), Catch::Contains("is a folder"));
    check_refusals("a.stl", {{" \n", "the file is empty"},
                             {"solid cube\nfacet normal 0 0 1", "unknown format"},
                             {std::string("solid\n\0\1\2", 9), ":2: a zero byte"},
                             {"\x1F\x8B\x08", "compressed"},
                             {std::string(io::max_line_bytes + 1, 'v'), ":1: more bytes on a line"}});
}

TEST_CASE("a file past the limit is refused unread") {
    const auto path = std::filesystem::current_path() / "sparse.obj";
    std::ofstream(path).put('#');
    std::filesystem::resize_file(path, io::max_file_bytes + 1);
    CHECK_THROWS_WITH(load_parts(path), Catch::Contains("larger than the limit of 256 MiB"));
    std::filesystem::remove(path);
}

}  // namespace sleve::test
