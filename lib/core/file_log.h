#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "lib/core/encoding.h"
#include "lib/core/paths.h"

namespace rigmill {

/// A look into a folder, and what it showed. While the same search finds the same names, no file
/// has come or gone that would change the result. Build caches store the kinds by number.
struct Search {
    enum class Kind {
        exact_file,    ///< The file of just this name.
        any_case,      ///< The file or folder of this name, in any letter case.
        pattern,       ///< The files in the folder that fit a pattern.
        deep_pattern,  ///< Likewise below it, without hidden files.
        deep_name,     ///< The files of this name in or below the folder, in any letter case.
    };

    Kind kind = Kind::exact_file;
    Path folder;
    std::string wanted;
    int codepage = western_codepage;  ///< Of names that are not UTF-8.
    std::vector<std::string> found;   ///< Sorted.
};

/// What one piece of work has asked of the disk, found or not. Depfiles, the build cache, --confine
/// and the guard against overwriting an input all rest on it.
///
/// FileContents and everything in folders.h report to the log of the innermost Scope on their
/// thread, and parallel_for passes that log on. So no reader has to carry it, and none can forget
/// to. Without a Scope nothing is recorded or refused.
class FileLog {
public:
    struct File {
        Path path;
        bool was_read = false;   ///< If not, it was only found, like a texture to refer to.
        bool was_named = false;  ///< By the user, and not by another file.
    };

    class Scope {
    public:
        /// Null is for looking at what is no input, such as an old output.
        explicit Scope(FileLog* log);
        ~Scope();
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

    private:
        FileLog* outer_;
    };

    /// Null outside any Scope.
    static FileLog* current();

    /// From now on, a file outside the folder is withheld: it is not found, and cannot be read.
    void confine_to(const Path& folder);

    // These three report to the current log, and are safe on several threads.

    /// Returns false for a file that is withheld.
    static bool admit(const Path& file, bool to_read);
    /// Says that the user asked for this file. It is admitted from outside the confining folder,
    /// unless it seems to be inside and a link leads out.
    static void mark_as_named(const Path& file);
    static void add(Search search);

    /// In the order of their first use.
    const std::vector<File>& files() const { return files_; }
    const std::set<Path>& withheld() const { return withheld_; }
    std::vector<Search> searches() const;

private:
    bool is_allowed(const Path& file, bool was_named) const;

    std::mutex mutex_;
    Path confining_folder_;
    std::vector<File> files_;
    std::map<Path::string_type, std::size_t> file_numbers_;
    std::set<Path::string_type> named_;
    std::set<Path> withheld_;
    std::map<std::tuple<Path::string_type, std::string, Search::Kind>, Search> searches_;
};

}  // namespace rigmill
