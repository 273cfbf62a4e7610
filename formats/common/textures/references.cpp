#include "formats/common/textures/references.h"

#include <fmt/core.h>

#include "formats/common/textures/finder.h"
#include "formats/common/textures/image_folder.h"
#include "lib/core/file_identity.h"

namespace rigmill {
namespace {

bool is_missing(const Texture& texture) {
    return texture.file.empty() && texture.embedded.empty();
}

/// With links resolved, so that ".." leads where it seems to.
Path real_folder_of(const Path& file) {
    return real_path(file.parent_path());
}

/// A model that spelt a name in a legacy code page is for programs that expect it so.
std::string spelt_like(const std::string& original, const std::string& utf8, int codepage) {
    if (is_utf8(original)) return utf8;
    const std::string legacy = from_utf8(utf8, codepage);
    return to_utf8(legacy, codepage) == utf8 ? legacy : utf8;
}

/// A file that goes back to its own format comes through field for field, names included.
bool keeps_names_as_written(const Format& format, const WriteJob& job) {
    const Source& source = job.scene.source;
    return source.format == format.name && source.document &&
           !format.files.needs_exact_texture_paths && !job.options.copy_textures;
}

void note_names_left_behind(const WriteJob& job) {
    const FileLog::Scope no_input(nullptr);
    FileFinder finder({}, job.scene.source.codepage);
    for (const Texture& texture : job.scene.textures) {
        if (texture.file.empty() || finder.find_image(job.path.parent_path(), texture.name))
            continue;
        job.diagnostics.note("texture-left-behind", {},
                             fmt::format("texture names are kept as written, and '{}' is not found "
                                         "from the output's folder",
                                         to_utf8(texture.name, job.scene.source.codepage)),
                             "--copy-textures puts the textures beside the output");
        return;
    }
}

std::optional<std::string> try_to_copy(const Texture& texture, ImageFolder& images,
                                       const WriteJob& job) {
    try {
        return images.add_copy(path_from_utf8(texture.file));
    } catch (const Error& error) {
        job.diagnostics.warn("bad-texture", {.file = texture.file},
                             fmt::format("the texture is not copied: {}", error.what()),
                             error.diagnostic().hint);
        return std::nullopt;
    }
}

}  // namespace

std::string path_between(const Path& real_folder, const Path& file) {
    const Path real_file = real_folder_of(file) / file.filename();
    const std::u8string text = real_file.lexically_proximate(real_folder).generic_u8string();
    return {text.begin(), text.end()};
}

std::vector<std::string> plan_texture_references(const Format& format, const WriteJob& job) {
    if (job.scene.textures.empty()) return {};
    const bool as_written = keeps_names_as_written(format, job);
    if (as_written) note_names_left_behind(job);

    ImageFolder images(job);
    for (const Texture& texture : job.scene.textures)
        if (is_missing(texture)) images.reserve(texture.name);

    const Path folder = real_folder_of(job.path);
    const auto new_name = [&](const Texture& texture) -> std::optional<std::string> {
        if (!texture.embedded.empty()) {
            if (format.keeps.has(Feature::embedded_textures)) return std::nullopt;
            return images.add_embedded(texture);
        }
        if (texture.file.empty() || as_written) return std::nullopt;
        if (job.options.copy_textures && extension_of(job.path) != format.self_contained_extension)
            if (auto copy = try_to_copy(texture, images, job)) return copy;
        return path_between(folder, path_from_utf8(texture.file));
    };
    std::vector<std::string> names;
    for (const Texture& texture : job.scene.textures) {
        const std::optional<std::string> name = new_name(texture);
        names.push_back(name ? spelt_like(texture.name, *name, job.scene.source.codepage)
                             : texture.name);
    }
    return names;
}

}  // namespace rigmill
