#include "cli/frame/standard_streams.h"

#include <algorithm>

#include "formats/registry.h"
#include "lib/core/text.h"

namespace rigmill::cli {

bool is_standard_stream(const Path& path) {
    return path == "-";
}

bool is_known_to_lack(const Path& output, Feature feature) {
    return !output.empty() && !is_standard_stream(output) &&
           !format_to_write(output).keeps.has(feature);
}

Path name_for_standard_input(std::string_view bytes, const Settings& settings) {
    if (!settings.stdin_format.empty()) return path_from_utf8("stdin." + settings.stdin_format);
    const bool is_known = std::ranges::any_of(own_formats(), [&](const Format& format) {
        return format.recognises && format.recognises(bytes);
    });
    if (is_known) return "stdin";
    if (to_lower(bytes.substr(0, 4096)).find("[general]") != std::string::npos) return "stdin.act";
    for (const Format& format : own_formats())
        if (format.files.resembles && format.files.resembles(bytes))
            return "stdin." + format.extensions.front();
    return "stdin";
}

std::string own_extension_of(const Scene& scene) {
    const Format* format = own_format_named(scene.source.format);
    return format && !format->self_contained_extension.empty() ? format->self_contained_extension
                                                               : scene.source.format;
}

}  // namespace rigmill::cli
