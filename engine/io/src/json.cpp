#include "engine/io/src/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/io/src/limits.hpp"

namespace sleve::io {
namespace {

// A pass before the tree is built. It finds the line of a syntax error, and refuses deep nesting, long
// lists and repeated keys, of which the tree would silently keep the last.
class Screening : public nlohmann::json::json_sax_t {
public:
    explicit Screening(const Source& source) : source_(source) {}

    bool null() override { return count_item(); }
    bool boolean(bool /*value*/) override { return count_item(); }
    bool number_integer(number_integer_t /*value*/) override { return count_item(); }
    bool number_unsigned(number_unsigned_t /*value*/) override { return count_item(); }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return count_item(); }
    bool string(string_t& /*value*/) override { return count_item(); }
    bool binary(binary_t& /*value*/) override { return count_item(); }
    bool start_object(std::size_t size) override { return start_array(size); }
    bool end_object() override { return end_array(); }

    bool start_array(std::size_t /*size*/) override {
        count_item();
        levels_.emplace_back();
        source_.check_limit(0, levels_.size(), max_nesting, "levels of nesting");
        return true;
    }

    bool end_array() override {
        levels_.pop_back();
        return true;
    }

    bool key(string_t& name) override {
        if (!levels_.back().keys.insert(name).second)
            source_.fail(0, "an object has the key " + quote(name) + " twice");
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        // The library's message is "[id] parse error at line and column: cause; last read: text".
        std::string cause = error.what();
        cause.erase(0, cause.find("] ") + 2);
        if (cause.starts_with("parse error")) cause.erase(0, cause.find(": ") + 2);
        cause.resize(std::min({cause.size(), cause.find("; last read"), std::size_t{160}}));
        const std::size_t offset = position > 0 ? position - 1 : 0;
        if (cause.ends_with("invalid literal")) {
            cause = quote(word_at(offset)) + " is neither a finite number nor a quoted string";
        }
        source_.fail(source_.line_at(offset), "invalid JSON: " + cause);
    }

private:
    /// A list or an object that is still open.
    struct Level {
        std::size_t items = 0;
        std::set<std::string> keys{};
    };

    bool count_item() {
        if (!levels_.empty()) source_.check_limit(0, ++levels_.back().items, max_faces, "items in a list");
        return true;
    }

    // The parser stops in the word, or just after it.
    [[nodiscard]] std::string_view word_at(std::size_t offset) const {
        constexpr std::string_view breaks = " \t\n,:[]{}";
        const std::string_view text = source_.text();
        const std::size_t start = text.substr(0, offset).find_last_of(breaks) + 1;
        return text.substr(start, text.find_first_of(breaks, start) - start);
    }

    const Source& source_;
    std::vector<Level> levels_;
};

}  // namespace

Json::Json(Source& source, std::shared_ptr<const nlohmann::json> value, std::string path)
    : source_(&source), value_(std::move(value)), path_(std::move(path)) {}

Json Json::parse(Source& source) {
    source.check_not_empty();
    source.check_size(max_tree_bytes);
    constexpr bool with_comments = true;
    const std::string_view text = source.text();
    Screening screening(source);
    nlohmann::json::sax_parse(text, &screening, nlohmann::json::input_format_t::json, true, with_comments);
    return {source,
            std::make_shared<nlohmann::json>(nlohmann::json::parse(text, nullptr, true, with_comments)), ""};
}

Json Json::child(const nlohmann::json& value, const std::string& step) const {
    return {*source_, {value_, &value}, path_ + step};
}

void Json::fail(const std::string& cause) const {
    source_->fail(0, path_.empty() ? cause : path_ + ": " + cause);
}

void Json::require(bool holds, const std::string& expected) const {
    if (!holds) fail("expected " + expected + ", found " + (is_array() ? "a list" : value_->type_name()));
}

bool Json::is_array() const { return value_->is_array(); }

std::vector<Json> Json::items() const {
    require(is_array(), "a list");
    std::vector<Json> items;
    items.reserve(value_->size());
    for (const nlohmann::json& item : *value_) {
        items.push_back(child(item, std::string("[").append(std::to_string(items.size())).append("]")));
    }
    return items;
}

std::optional<Json> Json::find(const char* key) const {
    require(value_->is_object(), "an object");
    const auto found = value_->find(key);
    if (found == value_->end() || found->is_null()) return std::nullopt;
    return child(*found, std::string(path_.empty() ? "" : ".") + key);
}

Json Json::at(const char* key) const {
    const std::optional<Json> found = find(key);
    if (!found) fail("the key " + quote(key) + " is missing");
    return *found;
}

void Json::expect_keys(std::initializer_list<std::string_view> keys) const {
    static constexpr std::string_view labels[] = {"name", "id", "comment", "description", "$schema"};
    require(value_->is_object(), "an object");
    for (auto entry = value_->begin(); entry != value_->end(); ++entry) {
        if (std::ranges::count(keys, entry.key()) + std::ranges::count(labels, entry.key()) > 0) continue;
        std::string known;
        for (const std::string_view key : keys) known.append(known.empty() ? "" : ", ").append(key);
        source_->warn(0, "the key " + quote(entry.key()) + " is ignored; the keys here are " + known);
    }
}

double Json::number() const {
    require(value_->is_number(), "a number");
    return value_->get<double>();
}

int Json::integer() const {
    const double value = number();
    if (value != std::floor(value) || std::abs(value) > 1e9) fail("expected a whole number, below a billion");
    return static_cast<int>(value);
}

std::string Json::text() const {
    require(value_->is_string(), "a string");
    return value_->get<std::string>();
}

std::vector<double> Json::numbers() const {
    std::vector<double> values;
    for (const Json& item : items()) values.push_back(item.number());
    return values;
}

Vec3 Json::point(int& dimension) const {
    require(is_array(), "a point, [x, y] or [x, y, z]");
    const std::vector<double> values = numbers();
    const int count = static_cast<int>(values.size());
    if (count != 2 && count != 3) fail("a point has 2 or 3 coordinates, not " + std::to_string(count));
    if (dimension != 0 && count != dimension) {
        fail("expected " + std::to_string(dimension) + " coordinates, found " + std::to_string(count));
    }
    dimension = count;
    return {values[0], values[1], count == 3 ? values[2] : 0};
}

std::vector<Vec3> Json::points(int& dimension) const {
    std::vector<Vec3> points;
    for (const Json& item : items()) points.push_back(item.point(dimension));
    return points;
}

}  // namespace sleve::io
