#include "lib/core/folders.h"

#include <algorithm>
#include <functional>
#include <limits>

#include "lib/core/diagnostic.h"
#include "lib/core/disk.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

/// Calls `visit(entry, its path from the folder, its depth)` for all that is not hidden.
template <class Visit>
std::error_code walk_folder(const Path& folder, int levels, Visit&& visit,
                            std::filesystem::directory_options options = {}) {
    using Walk = std::filesystem::recursive_directory_iterator;
    std::vector<std::string> parts;
    std::error_code error;
    for (Walk entry(folder.empty() ? "." : folder, options, error); !error && entry != Walk();
         entry.increment(error)) {
        parts.resize(entry.depth());
        parts.push_back(path_to_utf8(entry->path().filename()));
        const bool is_hidden = parts.back().starts_with('.');
        if (!is_hidden) visit(*entry, join(parts, "/"), entry.depth());
        if (is_hidden || entry.depth() == levels) entry.disable_recursion_pending();
    }
    return error;
}

int levels_of_pattern(std::string_view pattern) {
    return pattern.find("**") == std::string_view::npos
               ? static_cast<int>(std::ranges::count(pattern, '/'))
               : std::numeric_limits<int>::max();
}

std::vector<std::string> names_below(const Path& folder, std::string_view pattern,
                                     std::error_code& error) {
    std::vector<std::string> names;
    error = walk_folder(
        folder, levels_of_pattern(pattern),
        [&](const auto& entry, std::string name, int /*depth*/) {
            std::error_code ignored;
            if ((pattern == "**" || matches_glob(pattern, name)) && entry.is_regular_file(ignored))
                names.push_back(std::move(name));
        });
    std::ranges::sort(names);
    return names;
}

std::vector<Path> search_below(const Path& folder, std::string_view pattern) {
    std::error_code error;
    std::vector<std::string> names = names_below(folder, pattern, error);
    if (error)
        throw Error("cannot-read", {.file = path_to_utf8(folder)},
                    "cannot read the folder: " + error.message(), "", Fault::file_system);
    std::vector<Path> files;
    files.reserve(names.size());
    for (const std::string& name : names)
        files.push_back((folder / path_from_utf8(name)).lexically_normal());
    std::ranges::sort(files);
    FileLog::add({.kind = Search::Kind::deep_pattern,
                  .folder = folder,
                  .wanted = std::string(pattern),
                  .found = std::move(names)});
    return files;
}

}  // namespace

bool find_file(const Path& path) {
    if (is_ordinary_file(path)) return FileLog::admit(path, false);
    FileLog::add({Search::Kind::exact_file, path.parent_path(), path_to_utf8(path.filename())});
    return false;
}

std::vector<Path> files_below(const Path& folder) {
    return search_below(folder, "**");
}

std::vector<Path> files_matching(const Path& folder, std::string_view pattern) {
    if (is_folder(folder / ".")) return search_below(folder, pattern);
    FileLog::add({Search::Kind::deep_pattern, folder, std::string(pattern)});
    return {};
}

std::vector<Path> folders_searched_for(const Path& folder, std::string_view pattern) {
    std::vector<Path> folders{folder};
    const int levels = levels_of_pattern(pattern);
    walk_folder(folder, levels, [&](const auto& entry, const std::string& name, int depth) {
        std::error_code ignored;
        if (depth < levels && entry.is_directory(ignored))
            folders.push_back(folder / path_from_utf8(name));
    });
    return folders;
}

bool matches_glob(std::string_view pattern, std::string_view path) {
    // Most names fail on the plain text at either end, which is far quicker to check.
    const std::string_view head = pattern.substr(0, pattern.find_first_of("*?"));
    const std::string_view tail = pattern.substr(pattern.find_last_of("*?/") + 1);
    if (!starts_with_ignoring_case(path, head) || tail.size() > path.size() ||
        !equals_ignoring_case(path.substr(path.size() - tail.size()), tail))
        return false;

    // fits[i]: the pattern so far fits the first i characters.
    std::vector<bool> fits(path.size() + 1);
    fits[0] = true;
    while (!pattern.empty()) {
        const std::size_t length = pattern.starts_with("**/")  ? 3
                                   : pattern.starts_with("**") ? 2
                                                               : 1;
        const char sign = pattern[0];
        std::vector<bool> next(fits.size());
        bool fitted_earlier = false;
        for (std::size_t i = 0; i < fits.size(); ++i) {
            const char last = i > 0 ? path[i - 1] : '\0';
            if (length > 1)
                next[i] = fits[i] || (fitted_earlier && (length == 2 || last == '/'));
            else if (sign == '*')
                next[i] = fits[i] || (i > 0 && next[i - 1] && last != '/');
            else
                next[i] = i > 0 && fits[i - 1] &&
                          (sign == '?' ? last != '/' : to_lower(sign) == to_lower(last));
            fitted_earlier = fitted_earlier || fits[i];
        }
        fits = std::move(next);
        pattern.remove_prefix(length);
    }
    return fits.back();
}

std::optional<Path> FolderListings::entry(const Path& folder, const std::string& name) {
    const std::vector<std::string> found =
        record({Search::Kind::any_case, folder, name, codepage_});
    if (found.empty()) return std::nullopt;
    return folder / path_from_utf8(std::ranges::count(found, name) > 0 ? name : found.front());
}

std::optional<Path> FolderListings::file(const Path& folder, const std::string& name) {
    const std::optional<Path> path = entry(folder, name);
    return path && find_file(*path) ? path : std::nullopt;
}

std::vector<std::string> FolderListings::names_matching(const Path& folder,
                                                        const std::string& pattern) {
    return record({Search::Kind::pattern, folder, pattern, codepage_});
}

std::vector<std::string> FolderListings::files_named(const Path& folder, const std::string& name) {
    return record({Search::Kind::deep_name, folder, name, codepage_});
}

std::vector<std::string> FolderListings::repeat(const Search& search) {
    const auto is_file = [&](const std::string& name) {
        return is_ordinary_file(search.folder / path_from_utf8(name));
    };
    std::vector<std::string> found;
    switch (search.kind) {
        case Search::Kind::exact_file:
            if (is_file(search.wanted)) found.push_back(search.wanted);
            break;
        case Search::Kind::any_case:
            found = listing(search.folder).names_like(search.wanted);
            break;
        case Search::Kind::deep_name: {
            const auto range = tree_listing(search.folder)
                                   .equal_range(case_folded(to_utf8(search.wanted, codepage_)));
            for (auto name = range.first; name != range.second; ++name)
                found.push_back(name->second);
            break;
        }
        case Search::Kind::pattern: {
            const std::string& pattern = search.wanted;
            const auto fits = [&](const std::string& name) { return matches_glob(pattern, name); };
            found = listing(search.folder)
                        .names_if(pattern.substr(0, pattern.find_first_of("*?")), fits);
            std::erase_if(found, std::not_fn(is_file));
            break;
        }
        case Search::Kind::deep_pattern: {
            std::error_code ignored;
            found = names_below(search.folder, search.wanted, ignored);
            break;
        }
    }
    std::ranges::sort(found);
    return found;
}

std::vector<std::string> FolderListings::record(Search search) {
    std::vector<std::string> found = repeat(search);
    search.found = found;
    FileLog::add(std::move(search));
    return found;
}

FolderListing& FolderListings::listing(const Path& folder) {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<FolderListing>& names = listings_[folder.native()];
    if (!names) names = SharedListings::listing_of(folder, codepage_);
    return *names;
}

const FolderListings::TreeListing& FolderListings::tree_listing(const Path& folder) {
    const std::lock_guard lock(mutex_);
    const auto [place, is_new] = tree_listings_.try_emplace(folder.native());
    TreeListing& paths = place->second;
    const auto add = [&](const auto& entry, std::string path, int /*depth*/) {
        if (std::error_code ignored; !entry.is_regular_file(ignored)) return;
        std::string folded = case_folded(to_utf8(path.substr(path.rfind('/') + 1), codepage_));
        paths.emplace(std::move(folded), std::move(path));
    };
    if (is_new)
        walk_folder(folder, std::numeric_limits<int>::max(), add,
                    std::filesystem::directory_options::skip_permission_denied);
    return paths;
}

}  // namespace rigmill
