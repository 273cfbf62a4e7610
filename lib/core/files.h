#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/core/limits.h"
#include "lib/core/paths.h"

namespace rigmill {

/// The bytes of a file in memory. A large one is mapped, and must not be changed meanwhile.
class FileContents {
public:
    /// Reads all of `path`, which may be a pipe. Throws an Error if it cannot.
    explicit FileContents(const Path& path, const Limits& limits = {});

    std::string_view bytes() const { return {data_.get(), size_}; }

private:
    std::shared_ptr<const char[]> data_;
    std::size_t size_ = 0;
};

/// A file that is ready to be written.
struct OutputFile {
    Path path;
    std::string bytes;
};

/// Writes the files, making folders as needed. Each goes to a temporary file first, and none is
/// renamed into place before all are complete, so a failure leaves the old files whole.
void write_files(std::span<const OutputFile> files);
void write_file(const Path& path, std::string bytes);

}  // namespace rigmill
