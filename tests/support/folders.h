#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/paths.h"

namespace rigmill::test {

/// A path within the checkout.
Path project_path(std::string_view relative);

/// A path within the folder of outside material: $RIGMILL_SHARED, or "shared" beside the checkout.
Path shared_path(std::string_view relative);
Path corpus_path(std::string_view relative);
bool has_corpus();

/// The corpus files with one of the extensions (lower case, no dot), sorted.
std::vector<Path> corpus_files(std::initializer_list<std::string_view> extensions);

std::string read_bytes(const Path& path);

/// An empty folder that is removed with all in it.
class TempFolder {
public:
    TempFolder();
    ~TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;

    const Path& path() const { return path_; }

    /// In UTF-8, ready for a command line.
    std::string operator/(std::string_view name) const;

    /// Makes a file and returns its path likewise.
    std::string write(std::string_view name, std::string_view bytes) const;

private:
    Path path_;
};

}  // namespace rigmill::test
