#include "engine/io/src/model.hpp"

#include <sleve/io.hpp>

#include "enclosure/src/float_mode.hpp"
#include "engine/io/src/lines.hpp"
#include "engine/io/src/outlines.hpp"

namespace sleve::io {
namespace {

enum class Format { obj, patches, json, svg };

Format format_of_content(Source& source) {
    const std::string_view text = trim(source.text());
    if (text.starts_with('{')) return Format::json;
    if (text.starts_with('<') && text.find("svg") != std::string_view::npos) return Format::svg;
    Lines lines(source);
    for (bool first = true; lines.next(); first = false) {
        const Words words = lines.words();
        if (first && words.size() == 1 && is_digit(words[0][0])) return Format::patches;
        if (lower_case(words[0]) == "v") return Format::obj;
    }
    source.fail(0, "unknown format; Sleve reads OBJ, .bpt, Newell's patch format, JSON and SVG");
}

Format format_of(Source& source) {
    const std::string name = lower_case(source.name());
    if (name.ends_with(".obj")) return Format::obj;
    if (name.ends_with(".bpt") || name.ends_with(".newell")) return Format::patches;
    if (name.ends_with(".json")) return Format::json;
    if (name.ends_with(".svg")) return Format::svg;
    return format_of_content(source);
}

}  // namespace

Model read_model(Source& source, bool flat) {
    source.check_not_empty();
    Model model;
    switch (format_of(source)) {
        case Format::obj:
            model.parts = read_obj(source, flat);
            break;
        case Format::patches:
            model.parts = read_patches(source);
            break;
        case Format::json:
            model.parts = read_json_model(source);
            break;
        case Format::svg:
            model = read_svg(source);
            break;
    }
    if (model.parts.empty()) source.fail(0, "the model is empty: it has no faces, patches, curves or solids");
    close_outlines(model.parts, model.roundings);
    return model;
}

}  // namespace sleve::io

namespace sleve {

std::vector<Part> load_parts(const std::filesystem::path& path, const LoadOptions& options) {
    const detail::IeeeMode ieee;
    io::Source source = io::Source::read(path, options.on_warning);
    return io::read_model(source, options.flat).parts;
}

}  // namespace sleve
