#include "tests/viewer/harness.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <stb_image.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <cstdlib>
#include <fstream>

namespace sleve::test {
namespace {

constexpr glm::ivec2 stage_corner(342, 54);
/// The hint, and the legend above it.
constexpr int footer_height = 72;

bool has_hue(const glm::ivec3& pixel, Hue hue) {
    switch (hue) {
        case Hue::blue:
            return pixel.z > pixel.x + 60 && pixel.z > pixel.y + 15;
        case Hue::orange:
            return pixel.x > pixel.y + 25 && pixel.y > pixel.z + 45;
        case Hue::white:
            return std::min({pixel.x, pixel.y, pixel.z}) > 220;
        case Hue::yellow:
            return std::min(pixel.x, pixel.y) > 200 && pixel.z < 100;
        case Hue::red:
            return pixel.x > 230 && pixel.y < 125;
    }
    return false;
}

}  // namespace

std::filesystem::path scratch_file(const std::string& name) {
    struct Folder {
        std::string path = (std::filesystem::temp_directory_path() / "sleve-viewer-XXXXXX").string();
        Folder() { REQUIRE(mkdtemp(path.data()) != nullptr); }
        ~Folder() { std::filesystem::remove_all(path); }
    };
    static const Folder folder;
    return std::filesystem::path(folder.path) / name;
}

Process::Process(Arguments command) {
    static int started = 0;
    log_ = scratch_file(std::to_string(started++) + ".log");
    std::vector<char*> words;
    for (std::string& word : command) words.push_back(word.data());
    words.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log_.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    const int error = posix_spawnp(&id_, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    REQUIRE(error == 0);
}

Process::~Process() {
    if (is_running()) kill(id_, SIGKILL);
    wait();
}

bool Process::is_running() {
    has_ended_ = has_ended_ || waitpid(id_, &status_, WNOHANG) != 0;
    return !has_ended_;
}

int Process::wait() {
    if (!has_ended_) waitpid(id_, &status_, 0);
    has_ended_ = true;
    return WIFEXITED(status_) ? WEXITSTATUS(status_) : -1;
}

std::string Process::output() const {
    std::ifstream file(log_);
    return {std::istreambuf_iterator<char>(file), {}};
}

Outcome run(const Arguments& command) {
    Process process(command);
    const int code = process.wait();
    return {code, process.output()};
}

Arguments viewer_command(const Arguments& arguments) {
    Arguments command{SLEVE_DEMO, "--size", "900", "540"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
}

bool has_own_display() {
    if (std::getenv("SLEVE_TESTS_OWN_DISPLAY") != nullptr) return true;
    WARN("skipped: run this test through ctest, which gives it a display");
    return false;
}

bool has_scene(const std::string& name) {
    if (run({SLEVE_DEMO, "--list"}).output.find(name + "\n") != std::string::npos) return true;
    WARN("skipped: the scene " << name << " is not built");
    return false;
}

Screenshot::Screenshot(Arguments arguments, int code) {
    const std::filesystem::path path = scratch_file("screenshot.png");
    std::filesystem::remove(path);
    arguments.insert(arguments.end(), {"--screenshot", path.string()});
    const Outcome outcome = run(viewer_command(arguments));
    output_ = outcome.output;
    INFO(output_);
    REQUIRE(outcome.code == code);
    unsigned char* pixels = stbi_load(path.c_str(), &size_.x, &size_.y, nullptr, 3);
    REQUIRE(pixels != nullptr);
    bytes_.assign(pixels, pixels + 3 * size_.x * size_.y);
    stbi_image_free(pixels);
}

glm::ivec3 Screenshot::at(int x, int y) const {
    const unsigned char* pixel = bytes_.data() + 3 * (y * size_.x + x);
    return {pixel[0], pixel[1], pixel[2]};
}

int Screenshot::count(Hue hue) const {
    int found = 0;
    for (int y = stage_corner.y; y < size_.y - footer_height; ++y) {
        for (int x = stage_corner.x; x < size_.x; ++x) found += has_hue(at(x, y), hue) ? 1 : 0;
    }
    return found;
}

glm::ivec2 Screenshot::thickest(Hue hue) const {
    // The side of the largest square that ends at each pixel.
    std::vector<int> sides(bytes_.size() / 3);
    int best = 0;
    glm::ivec2 middle(0);
    for (int y = stage_corner.y; y < size_.y - footer_height; ++y) {
        for (int x = stage_corner.x; x < size_.x; ++x) {
            int* side = sides.data() + y * size_.x + x;
            if (has_hue(at(x, y), hue)) *side = 1 + std::min({side[-1], side[-size_.x], side[-size_.x - 1]});
            if (*side <= best) continue;
            best = *side;
            middle = glm::ivec2(x, y) - best / 2;
        }
    }
    REQUIRE(best >= 3);
    return middle;
}

int Screenshot::differences(const Screenshot& other) const {
    REQUIRE(size_ == other.size_);
    int found = 0;
    for (int y = stage_corner.y; y < size_.y - footer_height; ++y) {
        for (int x = stage_corner.x; x < size_.x; ++x) {
            const glm::ivec3 change = at(x, y) - other.at(x, y);
            found += std::abs(change.x) + std::abs(change.y) + std::abs(change.z) > 60 ? 1 : 0;
        }
    }
    return found;
}

}  // namespace sleve::test
