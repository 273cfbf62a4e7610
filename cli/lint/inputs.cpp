#include "cli/lint/inputs.h"

#include <algorithm>
#include <array>
#include <set>

#include "formats/registry.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

namespace fs = std::filesystem;

bool is_lintable(const Path& path) {
    const std::string extension = extension_of(path);
    return kind_of(path) != FileKind::model ||
           std::ranges::any_of(own_formats(), [&](const Format& format) {
               return std::ranges::count(format.extensions, extension) > 0;
           });
}

Error cannot_list(const Path& path, std::error_code cause) {
    return {"cannot-read",
            {.file = path_to_utf8(path)},
            "cannot read this: " + cause.message(),
            "",
            Fault::file_system};
}

std::vector<Path> lintable_below(const Path& folder) {
    std::vector<Path> files = files_below(folder);
    std::erase_if(files, [](const Path& file) { return !is_lintable(file); });
    return files;
}

}  // namespace

FileKind kind_of(const Path& path) {
    const std::string extension = extension_of(path);
    if (extension == "act") return FileKind::actions;
    return extension == "cbd" ? FileKind::callbacks : FileKind::model;
}

std::vector<Path> files_to_lint(std::span<const Path> paths) {
    std::vector<Path> files;
    std::set<Path> seen;
    for (const Path& path : paths) {
        std::error_code error;
        const fs::file_status status = fs::status(path, error);
        if (error) throw cannot_list(path, error);
        for (const Path& file : fs::is_directory(status) ? lintable_below(path) : std::vector{path})
            if (seen.insert(file.lexically_normal()).second) files.push_back(file);
    }
    return files;
}

Path Siblings::model_of(const Path& file) {
    constexpr std::array<std::string_view, 8> animated{"x",   "glb", "gltf", "ms3d",
                                                       "md2", "md3", "mdl",  "3ds"};
    return find(file, animated);
}

Path Siblings::callbacks_of(const Path& file) {
    constexpr std::array<std::string_view, 1> extensions{"cbd"};
    return find(file, extensions);
}

Path Siblings::find(const Path& file, std::span<const std::string_view> extensions) {
    const Path folder = file.parent_path();
    const auto [listing, is_new] = folders_.try_emplace(folder);
    if (is_new) {
        std::error_code error;
        fs::directory_iterator entry(folder.empty() ? "." : folder, error);
        for (; !error && entry != fs::directory_iterator(); entry.increment(error)) {
            const Path name = entry->path().filename();
            Path& known = listing->second[to_lower(path_to_utf8(name))];
            if (known.empty() || name < known) known = name;
        }
    }
    const std::string stem = to_lower(path_to_utf8(file.stem())) + '.';
    for (const std::string_view extension : extensions) {
        const auto found = listing->second.find(stem + std::string(extension));
        if (found != listing->second.end()) return folder / found->second;
    }
    return {};
}

}  // namespace rigmill::lint
