#include <sleve/io.hpp>

#include "engine/io/src/source.hpp"

namespace sleve {

Shape load_shape(const std::filesystem::path& path, const LoadOptions& options) {
    std::vector<Part> parts = load_parts(path, options);
    try {
        return Shape(std::move(parts));
    } catch (const Error& error) {
        io::Source(path.string(), "").fail(0, error.what());
    }
}

}  // namespace sleve
