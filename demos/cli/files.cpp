#include "demos/cli/files.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>

namespace sleve::cli {
namespace {

namespace fs = std::filesystem;
using Row = std::span<const double>;

const std::string pose_columns = "tx ty tz qx qy qz qw";

io::Source rows_source(const Arguments& arguments, const std::string& flag) {
    if (arguments.row) return {flag, *arguments.row};
    if (!arguments.rows_file) throw Error(flag + "s FILE or " + flag + " \"NUMBERS\" is needed");
    return io::Source::read(*arguments.rows_file == "-" ? "/dev/stdin" : *arguments.rows_file);
}

// Every row is checked before the first is answered.
template <class Convert>
auto read_rows(const Arguments& arguments, const std::string& flag, const std::string& columns,
               Convert convert) {
    io::Source source = rows_source(arguments, flag);
    const io::Table table = io::read_table(source, columns);
    std::vector<decltype(convert(Row()))> rows;
    for (std::size_t index = 0; index < table.size(); ++index) {
        try {
            rows.push_back(convert(table.row(index)));
        } catch (const Error& error) {
            source.fail(table.lines[index], error.what());
        }
    }
    return rows;
}

Vec3 to_vector(Row row) { return {row[0], row[1], row[2]}; }

Pose to_pose(Row row) {
    const Quat rotation(row[6], row[3], row[4], row[5]);
    if (rotation == Quat(0, 0, 0, 0)) throw Error("the quaternion is zero; no rotation is 0 0 0 1");
    return {to_vector(row), rotation};
}

Ray to_ray(Row row) {
    const Ray ray{to_vector(row), to_vector(row.subspan(3))};
    if (ray.direction == Vec3(0)) throw Error("the ray's direction is zero");
    return ray;
}

std::error_code write_new(const fs::path& path, std::string_view text) {
    std::FILE* file = std::fopen(path.string().c_str(), "wbx");
    if (file == nullptr) return {errno, std::generic_category()};
    const bool written = std::fwrite(text.data(), 1, text.size(), file) == text.size() &&
                         std::fflush(file) == 0 && fsync(fileno(file)) == 0;
    if (std::fclose(file) == 0 && written) return {};
    return {errno, std::generic_category()};
}

}  // namespace

io::Model read_input(const Arguments& arguments, std::size_t input) {
    io::Source source = io::Source::read(arguments.inputs[input]);
    return io::read_model(source, arguments.flat || (input == 0 ? arguments.flat_a : arguments.flat_b));
}

Shape build_shape(const Arguments& arguments, std::size_t input, std::vector<Part> parts) {
    const Shape shape = io::build_shape(arguments.inputs[input], std::move(parts));
    return arguments.solid || (input == 0 ? arguments.solid_a : arguments.solid_b) ? shape.as_solid() : shape;
}

Shape load_input(const Arguments& arguments, std::size_t input) {
    return build_shape(arguments, input, read_input(arguments, input).parts);
}

std::vector<Pose> read_poses(const Arguments& arguments) {
    if (!arguments.row && !arguments.rows_file) return {Pose{}};
    return read_rows(arguments, "--pose", pose_columns, to_pose);
}

std::vector<Motion> read_motions(const Arguments& arguments) {
    return read_rows(arguments, "--motion", pose_columns + " " + pose_columns, [](Row row) {
        return Motion{to_pose(row), to_pose(row.subspan(7))};
    });
}

std::vector<Ray> read_rays(const Arguments& arguments) {
    return read_rows(arguments, "--ray", "ox oy oz dx dy dz", to_ray);
}

std::vector<Vec3> read_points(const Arguments& arguments) {
    return read_rows(arguments, "--point", "x y z", to_vector);
}

OutputFormat output_format(const Arguments& arguments) {
    if (!arguments.output) return OutputFormat::none;
    const std::string& name = *arguments.output;
    for (const std::string& input : arguments.inputs) {
        std::error_code absent;
        if (fs::equivalent(name, input, absent)) throw Error(name + ": the output would replace an input");
    }
    const std::string extension = io::lower_case(fs::path(name).extension().string());
    if (extension != ".svg" && extension != ".obj")
        throw Error(name + ": the output must end in .svg or .obj");
    return extension == ".svg" ? OutputFormat::svg : OutputFormat::obj;
}

void write_whole(const fs::path& path, std::string_view text) {
    std::error_code error;
    // Through a link, the file that it points to is replaced and the link stays.
    const fs::path target = fs::is_symlink(path, error) ? fs::weakly_canonical(path, error) : path;
    const fs::file_status old = fs::status(target, error);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        throw Error(path.string() + ": cannot write: this is not a regular file");
    }
    // A rename would replace a read-only file too.
    if (fs::exists(old) && access(target.c_str(), W_OK) != 0) {
        throw Error(path.string() + ": cannot write: " + std::generic_category().message(errno));
    }
    const fs::path draft =
        target.parent_path() / (".sleve-" + std::to_string(std::random_device()()) + ".part");
    error = write_new(draft, text);
    if (!error && fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    if (!error) fs::rename(draft, target, error);
    if (!error) return;
    const std::string cause = error.message();
    fs::remove(draft, error);
    throw Error(path.string() + ": cannot write: " + cause);
}

}  // namespace sleve::cli
