// One answer: named values that print as a line of JSON or as readable text.
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <sleve/query.hpp>
#include <string>
#include <vector>

namespace sleve::cli {

class Record {
public:
    Record();
    Record(Record&& other) noexcept;
    Record& operator=(Record&& other) noexcept;
    ~Record();

    /// JSON has no infinity or NaN, and gets null.
    Record& number(const char* key, double value);
    Record& count(const char* key, std::int64_t value);
    Record& truth(const char* key, bool value);
    Record& text(const char* key, std::string_view value);
    Record& numbers(const char* key, const std::vector<double>& values);
    Record& point(const char* key, const Vec3& value, int dimension = 3);
    Record& points(const char* key, const std::vector<Vec3>& values, int dimension = 3);
    Record& polylines(const char* key, const std::vector<std::vector<Vec3>>& values, int dimension = 3);
    Record& record(const char* key, const Record& value);
    Record& records(const char* key, const std::vector<Record>& values);
    Record& status(Status value);

    /// Ends with a newline. The readable form counts long lists of points instead of listing them.
    [[nodiscard]] std::string format(bool json) const;
    void print(bool json) const;

private:
    std::unique_ptr<nlohmann::ordered_json> fields_;
};

}  // namespace sleve::cli
