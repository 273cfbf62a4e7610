#include "cli/lint/inputs.h"

#include <algorithm>
#include <functional>
#include <set>

#include "formats/registry.h"
#include "lib/core/disk.h"
#include "lib/core/folders.h"

namespace rigmill::lint {
namespace {

bool is_lintable(const Path& path) {
    const std::string extension = extension_of(path);
    return kind_of(path) != FileKind::model ||
           std::ranges::any_of(own_formats(), [&](const Format& format) {
               return !format.files.is_taken_only_on_request &&
                      std::ranges::count(format.extensions, extension) > 0;
           });
}

std::vector<Path> lintable_below(const Path& folder, bool with_models) {
    std::vector<Path> files =
        with_models ? files_below(folder) : files_matching(folder, "**/*.act");
    if (!with_models) {
        const std::vector<Path> callbacks = files_matching(folder, "**/*.cbd");
        files.insert(files.end(), callbacks.begin(), callbacks.end());
        std::ranges::sort(files);
    }
    std::erase_if(files, [](const Path& file) { return !is_lintable(file); });
    return files;
}

/// Of the formats that an action file may be for, the likeliest first.
std::vector<std::string> actor_extensions() {
    std::vector<const Format*> formats;
    for (const Format& format : own_formats())
        if (format.files.actor_rank > 0) formats.push_back(&format);
    std::ranges::sort(formats, std::greater(),
                      [](const Format* format) { return format->files.actor_rank; });
    std::vector<std::string> extensions;
    for (const Format* format : formats) {
        if (!format->self_contained_extension.empty())
            extensions.push_back(format->self_contained_extension);
        extensions.insert(extensions.end(), format->extensions.begin(), format->extensions.end());
    }
    return extensions;
}

}  // namespace

FileKind kind_of(const Path& path) {
    const std::string extension = extension_of(path);
    if (extension == "act") return FileKind::actions;
    return extension == "cbd" ? FileKind::callbacks : FileKind::model;
}

bool is_named_like_json(const Path& path) {
    return extension_of(path) == "json";
}

std::vector<Path> files_to_lint(std::span<const Path> paths, bool with_models) {
    std::vector<Path> files;
    std::set<Path> seen;
    for (const Path& path : paths) {
        require_path(path);
        for (const Path& file :
             is_folder(path) ? lintable_below(path, with_models) : std::vector{path})
            if (seen.insert(file.lexically_normal()).second) files.push_back(file);
    }
    return files;
}

Path Siblings::model_of(const Path& file) {
    static const std::vector<std::string> extensions = actor_extensions();
    for (const std::string& extension : extensions)
        if (Path model = find(file, extension); !model.empty()) return model;
    return {};
}

Path Siblings::actions_of(const Path& file) {
    return find(file, "act");
}

Path Siblings::callbacks_of(const Path& file) {
    return find(file, "cbd");
}

Path Siblings::find(const Path& file, const std::string& extension) {
    return listings_.entry(file.parent_path(), path_to_utf8(file.stem()) + '.' + extension)
        .value_or(Path());
}

}  // namespace rigmill::lint
