#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/file_log.h"
#include "lib/core/folder_listing.h"
#include "lib/core/paths.h"

// Looking for files. Each search is recorded in the current FileLog, whatever it finds.
namespace rigmill {

/// Whether there is a file at just this path, and it may be used. It then counts as an input.
bool find_file(const Path& path);

/// The files in a folder and the folders below it, sorted. Whatever has a name that
/// starts with a dot is left out. Throws an Error if the folder cannot be read.
std::vector<Path> files_below(const Path& folder);

/// Those of them whose path from the folder fits a pattern. None if there is no such folder.
std::vector<Path> files_matching(const Path& folder, std::string_view pattern);

/// The folders that files_matching looks into, itself first.
std::vector<Path> folders_searched_for(const Path& folder, std::string_view pattern);

/// Whether a path with forward slashes fits a pattern, in any letter case. `?` is one character and
/// `*` any number within a name; `**/` is any number of folders.
bool matches_glob(std::string_view pattern, std::string_view path);

/// Looks for names in any letter case, as Windows does, and lists each folder only once. Threads
/// may share one: each search goes to the log of the thread that asks, though the listing is old.
class FolderListings {
public:
    /// `codepage` is that of names that are not UTF-8.
    explicit FolderListings(int codepage = western_codepage) : codepage_(codepage) {}

    /// The file or folder of that name. Of several, the exact one, or else the least.
    std::optional<Path> entry(const Path& folder, const std::string& name);

    /// Likewise, but only a file that find_file accepts.
    std::optional<Path> file(const Path& folder, const std::string& name);

    /// The names of the files in the folder that fit a pattern, sorted.
    std::vector<std::string> names_matching(const Path& folder, const std::string& pattern);

    /// The files of that name in or below the folder, as sorted paths from it. What is hidden or
    /// cannot be read is passed over.
    std::vector<std::string> files_named(const Path& folder, const std::string& name);

    /// Lists the folder for files_named now, so that what is written to it later is never seen.
    void list_tree(const Path& folder) { tree_listing(folder); }

    /// What a search finds now. This is not recorded.
    std::vector<std::string> repeat(const Search& search);

private:
    using TreeListing = std::multimap<std::string, std::string>;  ///< From folded name to path.

    std::vector<std::string> record(Search search);
    FolderListing& listing(const Path& folder);
    const TreeListing& tree_listing(const Path& folder);

    int codepage_;
    std::mutex mutex_;
    std::map<Path::string_type, std::shared_ptr<FolderListing>> listings_;
    std::map<Path::string_type, TreeListing> tree_listings_;
};

}  // namespace rigmill
