#include "lib/core/file_identity.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/stat.h>
#endif

#include <memory>
#include <string>

namespace rigmill {
namespace {

#ifdef _WIN32

using InspectedFile = std::unique_ptr<void, decltype(&CloseHandle)>;

InspectedFile open_to_inspect(const Path& path) {
    HANDLE file =
        CreateFileW(path.c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    return {file == INVALID_HANDLE_VALUE ? nullptr : file, &CloseHandle};
}

// MinGW's std::filesystem follows neither links nor junctions.
Path without_links(const Path& absolute) {
    const InspectedFile file = open_to_inspect(absolute);
    if (!file) {
        const Path parent = absolute.parent_path();
        return parent == absolute ? absolute : without_links(parent) / absolute.filename();
    }
    std::wstring name(GetFinalPathNameByHandleW(file.get(), nullptr, 0, 0) + 1, L'\0');
    name.resize(
        GetFinalPathNameByHandleW(file.get(), name.data(), static_cast<DWORD>(name.size()), 0));
    if (name.starts_with(LR"(\\?\UNC\)")) return name.replace(0, 7, L"\\");
    return name.starts_with(LR"(\\?\)") ? Path(name.substr(4)) : absolute;
}

#else

Path without_links(const Path& absolute) {
    std::error_code error;
    const Path real = std::filesystem::weakly_canonical(absolute, error);
    return error ? absolute : real;
}

#endif

}  // namespace

std::optional<FileIdentity> identity_of_file(const Path& path) {
#ifdef _WIN32
    const InspectedFile file = open_to_inspect(path);
    BY_HANDLE_FILE_INFORMATION facts;
    if (!file || GetFileInformationByHandle(file.get(), &facts) == 0 ||
        (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0)
        return std::nullopt;
    return FileIdentity(facts.dwVolumeSerialNumber,
                        std::uint64_t{facts.nFileIndexHigh} << 32 | facts.nFileIndexLow);
#else
    struct stat facts {};
    if (stat(path.c_str(), &facts) != 0 || !S_ISREG(facts.st_mode)) return std::nullopt;
    return FileIdentity(facts.st_dev, facts.st_ino);
#endif
}

bool are_one_file(const Path& a, const Path& b) {
    const std::optional<FileIdentity> identity = identity_of_file(a);
    return identity && identity == identity_of_file(b);
}

Path absolute_path(const Path& path) {
    return std::filesystem::absolute(path).lexically_normal();
}

Path real_path(const Path& path) {
    std::error_code ignored;
    const Path real =
        without_links(std::filesystem::absolute(path.empty() ? Path(".") : path, ignored))
            .lexically_normal();
    return real.has_filename() ? real : real.parent_path();
}

bool lies_within(const Path& path, const Path& folder) {
    const Path relative = path.lexically_relative(folder);
    return !relative.empty() && *relative.begin() != "..";
}

}  // namespace rigmill
