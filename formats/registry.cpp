#include "formats/registry.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/3ds/format.h"
#include "formats/assimp/format.h"
#include "formats/fpe/format.h"
#include "formats/gltf/format.h"
#include "formats/io.h"
#include "formats/iwf/format.h"
#include "formats/md2/format.h"
#include "formats/md3/format.h"
#include "formats/mdl/format.h"
#include "formats/ms3d/format.h"
#include "formats/obj/format.h"
#include "formats/x/format.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

const Format* own_format_for(const std::string& extension) {
    for (const Format& format : own_formats())
        if (std::ranges::count(format.extensions, extension) > 0) return &format;
    return nullptr;
}

std::string own_extensions(bool for_writing) {
    std::vector<std::string> extensions;
    for (const Format& format : own_formats()) {
        if (for_writing && !format.write) continue;
        for (const std::string& extension : format.extensions)
            extensions.push_back('.' + extension);
    }
    return join(extensions, " ");
}

}  // namespace

std::span<const Format> own_formats() {
    static const std::vector<Format> formats{
        x::format(),   md2::format(), md3::format(),  ms3d::format(), tds::format(),
        obj::format(), mdl::format(), gltf::format(), iwf::format(),  fpe::format(read_scene),
    };
    return formats;
}

const Format* own_format_named(std::string_view name) {
    const std::span<const Format> formats = own_formats();
    const auto found = std::ranges::find(formats, name, &Format::name);
    return found == formats.end() ? nullptr : &*found;
}

bool is_named_like_a_level(const Path& path) {
    const Format* format = own_format_for(extension_of(path));
    return format != nullptr && format->files.is_level;
}

bool is_named_like_a_model(const Path& path) {
    const std::string extension = extension_of(path);
    const Format* format = own_format_for(extension);
    return format ? !format->files.is_taken_only_on_request : assimp::is_well_known(extension);
}

bool counts_seconds(const Path& model) {
    const Format* format = own_format_for(extension_of(model));
    return format == nullptr || !format->files.may_omit_tick_rate;
}

Format format_to_read(std::string_view bytes, const Path& path) {
    for (const Format& format : own_formats())
        if (format.recognises && format.recognises(bytes)) return format;
    if (bytes.empty()) throw Error("truncated", {}, "the file is empty");

    const std::string extension = extension_of(path);
    const Format* own = own_format_for(extension);
    if (own && !(own->files.is_namesake && own->files.is_namesake(bytes))) return *own;
    if (auto format = assimp::format_to_read(extension)) return *format;
    throw Error("unknown-format", {}, "this is no model in a format that rigmill knows",
                "it reads " + own_extensions(false) + " itself, and others through Assimp");
}

std::optional<Format> format_read_from(const Scene& scene) {
    if (const Format* own = own_format_named(scene.source.format)) return *own;
    return assimp::format_to_write(scene.source.format);
}

Format format_to_write(const Path& path) {
    const std::string extension = extension_of(path);
    const Format* own = own_format_for(extension);
    if (own && own->write) return *own;
    if (auto format = own ? std::nullopt : assimp::format_to_write(extension)) return *format;
    throw Error("unknown-format", {.file = path_to_utf8(path)},
                extension.empty() ? "the output needs an extension to tell its format"
                                  : fmt::format("rigmill does not write .{} files", extension),
                "it writes " + own_extensions(true) + " itself, and others through Assimp",
                Fault::usage);
}

}  // namespace rigmill
