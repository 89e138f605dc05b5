#include "demos/cli/record.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <nlohmann/json.hpp>

namespace sleve::cli {
namespace {

using Value = nlohmann::ordered_json;

Value coordinates(const Vec3& point, int dimension) {
    // Adding zero turns -0 into 0.
    const Vec3 p = point + 0.0;
    return dimension == 2 ? Value::array({p.x, p.y}) : Value::array({p.x, p.y, p.z});
}

Value coordinates(const std::vector<Vec3>& points, int dimension) {
    Value list = Value::array();
    for (const Vec3& point : points) list.push_back(coordinates(point, dimension));
    return list;
}

// Bounds stand at the top level and keep every digit, since a rounded bound may be false.
std::string readable_number(double value, bool exact) {
    if (std::isnan(value)) return "unknown";
    std::array<char, 32> digits{};
    char* const last = digits.data() + digits.size();
    return {digits.data(),
            exact ? std::to_chars(digits.data(), last, value).ptr
                  : std::to_chars(digits.data(), last, value, std::chars_format::general, 9).ptr};
}

std::string readable_value(const Value& value, bool exact) {
    if (value.is_number_float()) return readable_number(value.get<double>(), exact);
    if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
    if (value.is_string()) return value.get<std::string>();
    if (!value.is_structured()) return value.dump();
    if (value.empty()) return "none";
    if (value.is_array() && value[0].is_array()) {
        return std::to_string(value.size()) +
               (value[0].empty() || value[0][0].is_array() ? " list" : " point") +
               (value.size() == 1 ? " (--json prints it)" : "s (--json prints them)");
    }
    std::string text;
    for (auto item = value.begin(); item != value.end(); ++item) {
        if (value.is_object() && item->is_object()) continue;
        if (!text.empty()) text += ", ";
        if (value.is_object()) text.append(item.key()).append(" ");
        text += readable_value(*item, false);
    }
    return value.is_array() ? std::string("(").append(text).append(")") : text;
}

std::string readable(const Value& fields) {
    std::size_t width = 0;
    for (auto field = fields.begin(); field != fields.end(); ++field)
        width = std::max(width, field.key().size());
    std::string text;
    for (auto field = fields.begin(); field != fields.end(); ++field) {
        text.append(field.key()).append(width + 2 - field.key().size(), ' ');
        if (field->is_array() && !field->empty() && field->front().is_object()) {
            text += std::to_string(field->size());
            for (const Value& item : *field) text.append("\n  ").append(readable_value(item, false));
        } else {
            text += readable_value(*field, true);
        }
        text += '\n';
    }
    return text;
}

}  // namespace

Record::Record() : fields_(std::make_unique<Value>(Value::object())) {}
Record::Record(Record&& other) noexcept = default;
Record& Record::operator=(Record&& other) noexcept = default;
Record::~Record() = default;

Record& Record::number(const char* key, double value) {
    (*fields_)[key] = value + 0.0;
    return *this;
}

Record& Record::count(const char* key, std::int64_t value) {
    (*fields_)[key] = value;
    return *this;
}

Record& Record::truth(const char* key, bool value) {
    (*fields_)[key] = value;
    return *this;
}

Record& Record::text(const char* key, std::string_view value) {
    (*fields_)[key] = value;
    return *this;
}

Record& Record::numbers(const char* key, const std::vector<double>& values) {
    (*fields_)[key] = values;
    return *this;
}

Record& Record::point(const char* key, const Vec3& value, int dimension) {
    (*fields_)[key] = coordinates(value, dimension);
    return *this;
}

Record& Record::points(const char* key, const std::vector<Vec3>& values, int dimension) {
    (*fields_)[key] = coordinates(values, dimension);
    return *this;
}

Record& Record::polylines(const char* key, const std::vector<std::vector<Vec3>>& values, int dimension) {
    Value& list = (*fields_)[key] = Value::array();
    for (const std::vector<Vec3>& polyline : values) list.push_back(coordinates(polyline, dimension));
    return *this;
}

Record& Record::record(const char* key, const Record& value) {
    (*fields_)[key] = *value.fields_;
    return *this;
}

Record& Record::records(const char* key, const std::vector<Record>& values) {
    Value& list = (*fields_)[key] = Value::array();
    for (const Record& value : values) list.push_back(*value.fields_);
    return *this;
}

Record& Record::status(Status value) {
    constexpr std::array names{"converged",    "budget_exhausted", "precision_limit",
                               "invalid_pose", "invalid_argument", "no_better_bound"};
    return text("status", names.at(static_cast<std::size_t>(value)));
}

std::string Record::format(bool json) const {
    return json ? fields_->dump(-1, ' ', false, Value::error_handler_t::replace) + '\n' : readable(*fields_);
}

void Record::print(bool json) const { std::fputs(format(json).c_str(), stdout); }

}  // namespace sleve::cli
