#include "demos/cli/batch.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace sleve::cli {
namespace {

using namespace std::chrono_literals;

/// A line on standard error that counts the rows, if that is a terminal and the work takes a while.
class Progress {
public:
    explicit Progress(std::size_t total) : total_(total) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { erase(); }

    void advance(std::size_t rows) {
        done_ += rows;
        if (!on_terminal_ || Clock::now() < next_update_) return;
        const double share = static_cast<double>(done_) / static_cast<double>(total_);
        const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
        std::fprintf(stderr, "\r%zu of %zu queries (%.0f%%), %.0f s left\033[K", done_, total_, 100 * share,
                     elapsed * (1 - share) / share);
        shown_ = true;
        next_update_ = Clock::now() + 100ms;
    }

    void print(const std::string& answers) {
        if (shares_terminal_) erase();
        std::fputs(answers.c_str(), stdout);
    }

private:
    void erase() {
        if (shown_) std::fputs("\r\033[K", stderr);
        shown_ = false;
    }

    std::size_t total_;
    std::size_t done_ = 0;
    bool on_terminal_ = isatty(STDERR_FILENO) != 0;
    bool shares_terminal_ = isatty(STDOUT_FILENO) != 0;
    bool shown_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_update_ = start_ + 500ms;
};

/// Consecutive rows, and once they are answered, their text.
struct Chunk {
    std::size_t first = 0;
    std::size_t count = 0;
    std::string text{};
};

std::string format_row(const Arguments& arguments, const Record& record, std::size_t row, std::size_t rows) {
    if (arguments.json || rows == 1) return record.format(arguments.json);
    return (row == 0 ? "# " : "\n# ") + std::to_string(row + 1) + "\n" + record.format(false);
}

void run_in_turn(const Arguments& arguments, std::size_t count, const RowTask& task) {
    const auto passes = static_cast<std::size_t>(arguments.repeat.value_or(1));
    Progress progress(count * passes);
    std::vector<Clock::duration> least(count, Clock::duration::max());
    for (std::size_t pass = 1; pass < passes; ++pass) {
        for (std::size_t row = 0; row < count; ++row) {
            least[row] = std::min(least[row], task(row, nullptr));
            progress.advance(1);
        }
    }
    for (std::size_t row = 0; row < count; ++row) {
        Record record;
        const std::chrono::duration<double, std::micro> taken = std::min(least[row], task(row, &record));
        if (arguments.repeat) record.number("micros", taken.count());
        progress.print(format_row(arguments, record, row, count));
        progress.advance(1);
    }
}

void run_on_threads(const Arguments& arguments, std::size_t count, const RowTask& task, int threads) {
    // Enough chunks in flight that one slow query does not idle the other threads.
    const std::size_t in_flight = 64 * static_cast<std::size_t>(threads);
    const std::size_t chunk_rows = std::clamp<std::size_t>(count / in_flight, 1, 32);
    Progress progress(count);
    std::size_t next = 0;
    const auto take = [&](tbb::flow_control& flow) {
        if (next == count) flow.stop();
        Chunk chunk{next, std::min(chunk_rows, count - next)};
        next += chunk.count;
        return chunk;
    };
    const auto answer = [&](Chunk chunk) {
        for (std::size_t row = chunk.first; row < chunk.first + chunk.count; ++row) {
            Record record;
            task(row, &record);
            chunk.text += format_row(arguments, record, row, count);
        }
        return chunk;
    };
    const auto print = [&](const Chunk& chunk) {
        progress.print(chunk.text);
        progress.advance(chunk.count);
    };
    using enum tbb::filter_mode;
    tbb::task_arena(threads).execute([&] {
        tbb::parallel_pipeline(in_flight, tbb::make_filter<void, Chunk>(serial_in_order, take) &
                                              tbb::make_filter<Chunk, Chunk>(parallel, answer) &
                                              tbb::make_filter<Chunk, void>(serial_in_order, print));
    });
}

}  // namespace

void run_rows(const Arguments& arguments, std::size_t count, const RowTask& task) {
    if (arguments.threads == 1 || arguments.repeat) {
        if (arguments.threads != 1) std::fputs("sleve: warning: --repeat runs on one thread\n", stderr);
        return run_in_turn(arguments, count, task);
    }
    const int cores = tbb::info::default_concurrency();
    run_on_threads(arguments, count, task,
                   arguments.threads == 0 ? cores : std::min(arguments.threads, cores));
}

}  // namespace sleve::cli
