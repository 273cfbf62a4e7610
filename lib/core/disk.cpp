#include "lib/core/disk.h"

#include "lib/core/checksum.h"
#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"
#include "lib/core/files.h"

namespace rigmill {

bool path_exists(const Path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

void require_path(const Path& path) {
    if (std::error_code error; !std::filesystem::exists(std::filesystem::status(path, error)))
        throw Error("cannot-read", {.file = path_to_utf8(path)},
                    "cannot read this: " + error.message(), "", Fault::file_system);
}

bool is_folder(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
}

bool is_ordinary_file(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored);
}

bool is_file_and_no_link(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored));
}

std::optional<std::uint64_t> size_of_file(const Path& path) {
    std::error_code error;
    const std::uint64_t size = std::filesystem::file_size(path, error);
    return error ? std::nullopt : std::optional(size);
}

std::optional<std::uint64_t> checksum_of_file(const Path& path) {
    const FileLog::Scope no_input(nullptr);
    try {
        return checksum_of(FileContents(path, {.max_bytes = ~std::uint64_t{0}}).bytes());
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

std::optional<FileTime> modification_time(const Path& path) {
    std::error_code error;
    const FileTime time = std::filesystem::last_write_time(path, error);
    return error ? std::nullopt : std::optional(time);
}

bool remove_file(const Path& path, std::error_code& error) {
    return std::filesystem::remove(path, error);
}

}  // namespace rigmill
