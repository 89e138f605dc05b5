#include <sleve/io.hpp>

#include "engine/io/src/model.hpp"

namespace sleve {

Shape io::build_shape(const std::string& name, std::vector<Part> parts) {
    try {
        return Shape(std::move(parts));
    } catch (const Error& error) {
        Source(name, "").fail(0, error.what());
    }
}

Shape load_shape(const std::filesystem::path& path, const LoadOptions& options) {
    return io::build_shape(path.string(), load_parts(path, options));
}

}  // namespace sleve
