#include "engine/io/src/source.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <sleve/types.hpp>

#include "engine/io/src/limits.hpp"

namespace sleve::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_warnings = 32;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

struct Encoding {
    std::size_t unit_bytes = 1;
    bool big_endian = false;
};

// Every format starts with a byte-order mark or an ASCII character, whose zero bytes give it away.
Encoding detect_encoding(std::string_view bytes) {
    if (bytes.size() < 4) return {};
    if (bytes.starts_with("\0\0"sv) && bytes[3] != 0) return {4, true};
    if (bytes.substr(2).starts_with("\0\0"sv) && bytes[0] != 0) return {4, false};
    if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) return {2, true};
    if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) return {2, false};
    return {};
}

void append_utf8(std::string& text, char32_t code) {
    // Characters outside the basic plane can only be part of a name or a comment.
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    if (code < 0x800) {
        text += static_cast<char>(0xC0U | code >> 6U);
    } else {
        text += static_cast<char>(0xE0U | code >> 12U);
        text += static_cast<char>(0x80U | (code >> 6U & 0x3FU));
    }
    text += static_cast<char>(0x80U | (code & 0x3FU));
}

std::string to_utf8(std::string_view bytes, Encoding encoding) {
    std::string text;
    for (std::size_t at = 0; at + encoding.unit_bytes <= bytes.size(); at += encoding.unit_bytes) {
        char32_t code = 0;
        for (std::size_t k = 0; k < encoding.unit_bytes; ++k) {
            const std::size_t place = encoding.big_endian ? k : encoding.unit_bytes - 1 - k;
            code = code << 8U | static_cast<unsigned char>(bytes[at + place]);
        }
        append_utf8(text, code);
    }
    return text;
}

// What editors and word processors put in place of plain characters. A mark can stand in the middle
// of a file that was joined from several.
void normalise(std::string& text) {
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 8> replacements{{
        {"\r\r\n", "\n"},
        {"\r\n", "\n"},
        {"\r", "\n"},
        {utf8_mark, ""},
        {"\xE2\x80\x8B", ""},
        {"\xC2\xA0", " "},
        {"\xE2\x80\xAF", " "},
        {"\xE2\x88\x92", "-"},
    }};
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = std::string_view(text).substr(at);
        const bool plain = rest[0] != '\r' && static_cast<unsigned char>(rest[0]) < 0x80;
        const auto match =
            plain ? replacements.end() : std::ranges::find_if(replacements, [&](const auto& replacement) {
                return rest.starts_with(replacement.first);
            });
        if (match == replacements.end()) {
            text[kept++] = text[at++];
            continue;
        }
        for (const char c : match->second) text[kept++] = c;
        at += match->first.size();
    }
    text.resize(kept);
    while (!text.empty() && (text.back() == '\0' || text.back() == '\x1A')) text.pop_back();
}

std::string printable(std::string_view text) {
    std::string shown(text);
    std::ranges::replace_if(
        shown, [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7F'; }, '?');
    return shown;
}

std::string too_large(std::size_t limit) {
    return "the file is larger than the limit of " + std::to_string(limit / mebibyte) + " MiB";
}

}  // namespace

Source::Source(std::string name, std::string bytes, WarningSink on_warning)
    : name_(std::move(name)), text_(std::move(bytes)), on_warning_(std::move(on_warning)) {
    if (text_.starts_with("\x1F\x8B") || text_.starts_with("PK\x03\x04")) {
        fail(0, "the file is compressed; unpack it first");
    }
    if (const Encoding encoding = detect_encoding(text_); encoding.unit_bytes > 1) {
        text_ = to_utf8(text_, encoding);
    }
    normalise(text_);
    if (const std::size_t zero = text_.find('\0'); zero != std::string::npos) {
        fail(line_at(zero), "a zero byte: this is not a text file");
    }
}

Source Source::read(const std::filesystem::path& path, WarningSink on_warning) {
    const Source unread(path.string(), "");
    std::error_code no_size;
    if (std::filesystem::is_directory(path, no_size)) unread.fail(0, "this is a folder, not a file");
    std::ifstream file(path, std::ios::binary);
    if (!file) unread.fail(0, "cannot open the file: " + std::generic_category().message(errno));

    std::string bytes;
    if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
        if (size > max_file_bytes) unread.fail(0, too_large(max_file_bytes));
        bytes.reserve(size);
    }
    // A pipe has no size to ask for.
    std::array<char, 16384> block{};
    while (file.read(block.data(), block.size()) || file.gcount() > 0) {
        const auto count = static_cast<std::size_t>(file.gcount());
        if (bytes.size() + count > max_file_bytes) unread.fail(0, too_large(max_file_bytes));
        bytes.append(block.data(), count);
    }
    if (file.bad()) unread.fail(0, "cannot read the file");
    return {path.string(), std::move(bytes), std::move(on_warning)};
}

int Source::line_at(std::size_t offset) const {
    return 1 + static_cast<int>(std::ranges::count(text().substr(0, offset), '\n'));
}

std::string Source::locate(int line, const std::string& message) const {
    const std::string place = line > 0 ? name_ + ":" + std::to_string(line) : name_;
    return printable(place + ": " + message);
}

void Source::fail(int line, const std::string& cause) const { throw Error(locate(line, cause)); }

bool Source::would_warn(const std::string& message) const {
    return warned_.size() <= max_warnings && !warned_.contains(message);
}

void Source::warn(int line, const std::string& message) {
    if (!would_warn(message)) return;
    warned_.insert(message);
    const std::string text =
        locate(line, warned_.size() > max_warnings ? "more warnings are not shown" : message);
    if (on_warning_) {
        on_warning_(text);
    } else {
        std::fprintf(stderr, "sleve: warning: %s\n", text.c_str());
    }
}

void Source::check_limit(int line, std::size_t count, std::size_t limit, std::string_view things) const {
    if (count > limit)
        fail(line, "more " + std::string(things) + " than the limit of " + std::to_string(limit));
}

void Source::check_size(std::size_t limit) const {
    if (text_.size() > limit) fail(0, too_large(limit));
}

void Source::check_not_empty() const {
    if (trim(text_).empty()) fail(0, "the file is empty");
}

std::string quote(std::string_view word) {
    constexpr std::size_t longest = 40;
    return std::string("'")
        .append(printable(word.substr(0, longest)))
        .append(word.size() > longest ? "...'" : "'");
}

std::string lower_case(std::string_view word) {
    std::string lower(word);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

}  // namespace sleve::io
