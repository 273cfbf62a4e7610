#include "lib/core/paths.h"

#ifdef _WIN32
#include <windows.h>
#endif

#include <algorithm>

#include "lib/core/encoding.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

// Windows finds a file in any letter case, but one file must not end up with two names.
Path as_stored(const Path& existing) {
#ifdef _WIN32
    if (existing.filename() == "..") return existing;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(existing.c_str(), &entry);
    if (search == INVALID_HANDLE_VALUE) return existing;
    FindClose(search);
    return existing.parent_path() / entry.cFileName;
#else
    return existing;
#endif
}

std::optional<Path> find_entry(const Path& folder, std::string_view name) {
    std::error_code error;
    const Path exact = folder / path_from_utf8(name);
    if (std::filesystem::exists(exact, error)) return as_stored(exact);

    return FolderListings().entry(folder, std::string(name));
}

}  // namespace

Path path_from_utf8(std::string_view text) {
#ifdef _WIN32
    return utf8_to_utf16(text);
#else
    return text;
#endif
}

std::string path_to_utf8(const Path& path) {
#ifdef _WIN32
    const std::u16string wide(path.native().begin(), path.native().end());
    return utf16_to_utf8(wide);
#else
    return path.native();
#endif
}

std::string extension_of(const Path& path) {
    const std::string extension = path_to_utf8(path.extension());
    return extension.empty() ? extension : to_lower(extension.substr(1));
}

std::string_view base_name(std::string_view written_path) {
    return written_path.substr(written_path.find_last_of("/\\:") + 1);
}

std::optional<Path> find_ignoring_case(const Path& folder, std::string_view relative) {
    std::optional<Path> found = folder;
    while (found && !relative.empty()) {
        const std::string_view part = relative.substr(0, relative.find_first_of("/\\"));
        relative.remove_prefix(std::min(relative.size(), part.size() + 1));
        if (!part.empty() && part != ".") found = find_entry(*found, part);
    }
    return found && find_file(*found) ? found : std::nullopt;
}

}  // namespace rigmill
