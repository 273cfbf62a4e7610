#include "lib/core/files.h"

#ifdef _WIN32
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#endif

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>

#include <fmt/core.h>
#include <unistd.h>

#include "lib/core/diagnostic.h"
#include "lib/core/file_log.h"
#include "lib/core/file_writing.h"
#include "lib/core/mapped_file.h"

namespace rigmill {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

FileHandle open_file(const Path& path, std::string_view mode) {
#ifdef _WIN32
    return FileHandle(_wfopen(path.c_str(), std::wstring(mode.begin(), mode.end()).c_str()));
#else
    return FileHandle(std::fopen(path.c_str(), std::string(mode).c_str()));
#endif
}

std::error_code last_error() {
    return {errno, std::generic_category()};
}

Error cannot(std::string_view verb, const Path& path, std::error_code cause) {
    return {fmt::format("cannot-{}", verb),
            {.file = path_to_utf8(path)},
            fmt::format("cannot {} the file: {}", verb, cause.message()),
            {},
            Fault::file_system};
}

// Fails if the name is taken, even by a link. Microsoft's old C library has no "x" mode.
FileHandle create_file(const Path& path) {
#ifdef _WIN32
    const int file = _wopen(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_BINARY, 0666);
    return FileHandle(file < 0 ? nullptr : fdopen(file, "wb"));
#else
    return open_file(path, "wbx");
#endif
}

bool flush_to_disk(std::FILE* file) {
    if (std::fflush(file) != 0) return false;
#ifdef _WIN32
    return _commit(_fileno(file)) == 0;
#else
    // Some file systems have nothing to flush to, and say so.
    return fsync(fileno(file)) == 0 || errno == EINVAL || errno == ENOSYS;
#endif
}

std::error_code write_bytes(FileHandle file, std::string_view bytes, bool flush = false) {
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        (flush && !flush_to_disk(file.get())))
        return last_error();
    return std::fclose(file.release()) == 0 ? std::error_code() : last_error();
}

std::error_code replace_file(const Path& from, const Path& to) {
#ifdef _WIN32
    // Virus scanners and indexers hold a new file open for a moment.
    for (DWORD pause = 1; MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) == 0;
         pause *= 2) {
        const DWORD cause = GetLastError();
        if (pause > 256 || (cause != ERROR_SHARING_VIOLATION && cause != ERROR_ACCESS_DENIED))
            return {static_cast<int>(cause), std::system_category()};
        Sleep(pause);
    }
    return {};
#else
    return std::rename(from.c_str(), to.c_str()) == 0 ? std::error_code() : last_error();
#endif
}

// A complete file beside its destination, removed again unless it is moved into place.
class StagedFile {
public:
    explicit StagedFile(const OutputFile& output) : output_(output), target_(output.path) {}
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;
    ~StagedFile() {
        std::error_code ignored;
        if (temporary_.empty()) return;
        // Windows removes no file that is read-only.
        fs::permissions(temporary_, fs::perms::owner_write, fs::perm_options::add, ignored);
        fs::remove(temporary_, ignored);
    }

    /// With `flush`, the new bytes are on the disk before they can replace old ones.
    void write(bool flush) {
        std::error_code ignored;
        const fs::file_status old = fs::status(target_, ignored);
        if (fs::is_directory(old)) check(std::make_error_code(std::errc::is_a_directory));
        if (fs::is_other(old)) return;  // A device or pipe must not be replaced.
        if (fs::exists(old) && fs::is_symlink(target_, ignored)) target_ = fs::canonical(target_);

        if (target_.has_parent_path()) fs::create_directories(target_.parent_path(), ignored);
        check(write_bytes(create_temporary(), output_.bytes, flush && fs::exists(old)));
        if (fs::exists(old)) fs::permissions(temporary_, old.permissions(), ignored);
    }

    void move_into_place() {
        check(temporary_.empty() ? write_bytes(open_file(target_, "wb"), output_.bytes)
                                 : replace_file(temporary_, target_));
        temporary_.clear();
    }

private:
    // Containers that share a folder may share a process number too, so a name can be taken.
    FileHandle create_temporary() {
        static std::atomic<unsigned> serial;
        while (true) {
            const Path name =
                target_.parent_path() / fmt::format(".rigmill-{}-{}.tmp", getpid(), serial++);
            if (FileHandle file = create_file(name)) {
                temporary_ = name;
                return file;
            }
            if (errno != EEXIST) check(last_error());
        }
    }

    void check(std::error_code error) const {
        if (error) throw cannot("write", output_.path, error);
    }

    const OutputFile& output_;
    Path target_;
    Path temporary_;
};

void stage_and_replace(std::span<const OutputFile> files, bool flush) {
    std::vector<std::unique_ptr<StagedFile>> staged;
    for (const OutputFile& file : files)
        staged.emplace_back(std::make_unique<StagedFile>(file))->write(flush);
    for (const auto& file : staged) file->move_into_place();
}

}  // namespace

FileContents::FileContents(const Path& path, const Limits& limits) {
    if (!FileLog::admit(path, true))
        throw Error("confined", {.file = path_to_utf8(path)},
                    "the file lies outside the folder of --confine, so it is not read");
    std::error_code error;
    if (fs::is_directory(path, error))
        throw cannot("read", path, std::make_error_code(std::errc::is_a_directory));
    const FileHandle file = open_file(path, "rb");
    if (!file) throw cannot("read", path, last_error());

    const std::uintmax_t known_size = fs::file_size(path, error);
    if (constexpr std::size_t worth_mapping = 8 << 20; !error && known_size >= worth_mapping) {
        limits.check_bytes(known_size, path_to_utf8(path.filename()));
        data_ = map_file(file.get(), known_size);
        size_ = data_ ? known_size : 0;
        if (data_) return;
    }
    // One byte more than expected, so that a full buffer means there is more to read.
    for (std::size_t room = (error ? 0xFFFF : known_size) + 1;; room *= 2) {
        limits.check_bytes(error || size_ > 0 ? size_ : known_size, path_to_utf8(path.filename()));
        auto larger = std::make_unique_for_overwrite<char[]>(room);
        std::copy_n(data_.get(), size_, larger.get());
        size_ += std::fread(larger.get() + size_, 1, room - size_, file.get());
        data_ = std::move(larger);
        if (size_ < room) break;
    }
    if (std::ferror(file.get()) != 0) throw cannot("read", path, last_error());
}

void write_files(std::span<const OutputFile> files) {
    stage_and_replace(files, true);
}

void write_files_without_flushing(std::span<const OutputFile> files) {
    stage_and_replace(files, false);
}

void append_to_file(const Path& path, std::string_view bytes) {
    if (const std::error_code error = write_bytes(open_file(path, "ab"), bytes))
        throw cannot("write", path, error);
}

void write_file(const Path& path, std::string bytes) {
    const OutputFile file{path, std::move(bytes)};
    write_files({&file, 1});
}

}  // namespace rigmill
