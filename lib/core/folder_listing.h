#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "lib/core/paths.h"

// What is in a folder. Nothing here is recorded: code that looks for an input uses folders.h.
namespace rigmill {

/// In lower case for the alphabets of the usual code pages: Latin, Greek and Cyrillic.
std::string case_folded(std::string_view utf8);

/// The names in one folder, read when first asked for. Threads may share one.
class FolderListing {
public:
    /// `codepage` is that of names that are not UTF-8.
    FolderListing(Path folder, int codepage) : folder_(std::move(folder)), codepage_(codepage) {}

    /// Those that are this name in any letter case.
    std::vector<std::string> names_like(const std::string& name);

    /// Those that `fits` accepts. It is spared most that do not begin like `start`.
    std::vector<std::string> names_if(std::string_view start,
                                      const std::function<bool(const std::string&)>& fits);

    /// For a file or folder that may have been made since the folder was read.
    void add(const std::string& name);

private:
    std::string folded(const std::string& name) const;
    void read_once();

    Path folder_;
    int codepage_;
    std::mutex mutex_;
    bool has_read_ = false;
    std::multimap<std::string, std::string> names_;  ///< From folded name to real name.
};

/// The listings of a run of many jobs, each of which would otherwise read a folder of thousands
/// again. They serve while somebody holds them through SharedWhileHeld. That holder must report
/// each file that it writes.
class SharedListings {
public:
    /// The shared listing of the folder, or a fresh one if none are shared.
    static std::shared_ptr<FolderListing> listing_of(const Path& folder, int codepage);

    void add_written_file(const Path& file);

private:
    std::mutex mutex_;
    std::map<Path, std::map<int, std::shared_ptr<FolderListing>>> by_real_path_and_codepage_;
};

}  // namespace rigmill
