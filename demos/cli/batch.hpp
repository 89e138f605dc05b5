// Answers a list of rows: in order, on any number of threads, timed if that is asked.
#pragma once

#include <chrono>
#include <functional>

#include "demos/cli/command.hpp"
#include "demos/cli/record.hpp"

namespace sleve::cli {

/// Adds nothing for a location that names no place.
void add_location(Record& record, const char* key, const Location& location);
/// Adds the status, and to JSON the work.
void add_outcome(Record& record, const Arguments& arguments, Status status, const Work& work);

using Clock = std::chrono::steady_clock;

/// Runs one row's query and returns the time that it took. Fills the record, if there is one.
using RowTask = std::function<Clock::duration(std::size_t row, Record* record)>;

void run_rows(const Arguments& arguments, std::size_t count, const RowTask& task);

/// `query(row)` is timed; `describe(result, record)` is not.
template <class Row, class Query, class Describe>
void answer_each(const Arguments& arguments, const std::vector<Row>& rows, Query query, Describe describe) {
    run_rows(arguments, rows.size(), [&](std::size_t index, Record* record) {
        const Clock::time_point start = Clock::now();
        const auto result = query(rows[index]);
        const Clock::duration taken = Clock::now() - start;
        if (record != nullptr) describe(result, *record);
        return taken;
    });
}

}  // namespace sleve::cli
