#include "formats/common/textures/finder.h"

#include <algorithm>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// In the order in which they stand in for each other. Quake III tries the first two.
constexpr std::string_view decodable_extensions[] = {"tga", "jpg", "png", "jpeg",
                                                     "dds", "bmp", "pcx"};

/// Opening \\server\share would hand the user's credentials to a machine of the model's choosing.
bool names_a_server(std::string_view name) {
    return name.find_first_not_of("/\\") >= 2;
}

}  // namespace

bool is_image_extension(std::string_view extension) {
    constexpr std::string_view others[] = {"avif", "cel",  "dib", "exr",  "gif", "hdr", "iff",
                                           "ktx",  "ktx2", "lmp", "pfm",  "pgm", "ppm", "psd",
                                           "rgb",  "sgi",  "tif", "tiff", "wal", "webp"};
    return std::ranges::count(decodable_extensions, extension) > 0 ||
           std::ranges::count(others, extension) > 0;
}

std::vector<std::string> path_parts(std::string_view name) {
    std::vector<std::string> parts;
    while (!name.empty()) {
        const std::size_t end = std::min(name.find_first_of("/\\:"), name.size());
        const std::string_view part = name.substr(0, end);
        const bool is_drive = name.substr(end).starts_with(':');
        if (!is_drive && !part.empty() && part != ".") parts.emplace_back(part);
        name.remove_prefix(std::min(end + 1, name.size()));
    }
    return parts;
}

std::vector<std::string> other_image_names(const std::string& name) {
    Path stem = path_from_utf8(name);
    // Old tools also doubled the extension or left it off.
    while (is_image_extension(extension_of(stem))) stem.replace_extension();
    std::vector<std::string> names;
    for (const std::string_view extension : decodable_extensions)
        names.push_back(path_to_utf8(stem) + '.' + std::string(extension));
    return names;
}

std::optional<Path> follow_path(FolderListings& listings, Path folder,
                                std::span<const std::string> parts) {
    for (const std::string& part : parts) {
        std::optional<Path> next = part == ".." ? folder / ".." : listings.entry(folder, part);
        if (!next) return std::nullopt;
        folder = std::move(*next);
    }
    return folder;
}

std::optional<Path> FileFinder::find(const Path& folder, std::string_view name) {
    const std::string utf8 = to_utf8(trim(name), codepage_);
    if (utf8.find('\0') != std::string::npos) return std::nullopt;
    if (!names_a_server(utf8)) {
        const Path as_written = folder / path_from_utf8(utf8);
        // The search below covers a relative name, so only an absolute one needs its miss recorded.
        std::error_code ignored;
        if ((is_regular_file(as_written, ignored) || path_from_utf8(utf8).has_root_path()) &&
            find_file(as_written))
            return as_written;
    }
    return search(folder, utf8, false);
}

std::optional<Path> FileFinder::find_image(const Path& folder, std::string_view name) {
    if (auto file = find(folder, name)) return file;
    return search(folder, to_utf8(trim(name), codepage_), true);
}

std::optional<Path> FileFinder::search(const Path& folder, std::string_view name,
                                       bool any_extension) {
    constexpr std::size_t most_parts = 32;
    const std::vector<std::string> parts = path_parts(name);
    if (parts.empty() || name.find('\0') != std::string_view::npos) return std::nullopt;
    const Parts tail = Parts(parts).last(std::min(parts.size(), most_parts));
    const std::vector<std::string> file_names =
        any_extension ? other_image_names(parts.back()) : std::vector{parts.back()};

    for (const Path& place : likely_folders(folder, tail.first(tail.size() - 1))) {
        for (const std::string& file_name : file_names)
            if (auto file = listings_.file(place, file_name)) return file;
    }
    return std::nullopt;
}

/// Only folders that exist. One that agrees with more of the name comes earlier.
std::vector<Path> FileFinder::likely_folders(const Path& folder, Parts folders_in_name) {
    std::vector<Path> places;
    const auto consider = [&](const Path& start, Parts parts) {
        if (auto place = follow_path(listings_, start, parts)) places.push_back(std::move(*place));
    };
    const auto consider_from_each_root = [&](Parts parts) {
        consider(folder, parts);
        for (const Path& further : further_folders_) consider(further, parts);
    };
    consider_from_each_root(folders_in_name);

    // Games name files from their own root, which is somewhere above the model.
    constexpr int most_levels_up = 5;
    Path above = folder;
    for (int level = 0; level < most_levels_up && !folders_in_name.empty(); ++level) {
        if (folders_in_name.front() == "..") break;
        consider(above /= "..", folders_in_name);
    }
    for (std::size_t stale = 1; stale <= folders_in_name.size(); ++stale)
        consider_from_each_root(folders_in_name.subspan(stale));

    for (const char* customary : {"textures", "texture", "maps", "../textures"})
        consider(folder, path_parts(customary));
    return places;
}

}  // namespace rigmill
