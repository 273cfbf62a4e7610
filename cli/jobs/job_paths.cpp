#include "cli/jobs/job_paths.h"

#include <algorithm>

#include "lib/core/file_identity.h"
#include "lib/core/text.h"

namespace rigmill::cli {

std::string identity_of(const Path& path) {
    std::string name = path_to_utf8(absolute_path(path));
#ifdef _WIN32
    name = to_lower(name);
#endif
    return name;
}

bool is_named_like_a_companion(const Path& path) {
    return std::ranges::count(split_words("png jpg jpeg tga bmp pcx dds gif psd tif mtl skin cfg "
                                          "shader fx bin txt aaf tsv md"),
                              extension_of(path)) > 0;
}

RecordPaths::RecordPaths(const Path& manifest_folder)
    : folder_(manifest_folder), absolute_folder_(absolute_path(manifest_folder / ".")) {}

Path RecordPaths::path_of(const std::string& stored) const {
    return (folder_ / path_from_utf8(stored)).lexically_normal();
}

std::string RecordPaths::stored(const Path& path) const {
    Path plain = absolute_path(path);
    // After a link, ".." does not lead back to where the link is.
    if (std::find(path.begin(), path.end(), "..") != path.end())
        if (Path real = real_path(path); real != real_path(plain)) plain = std::move(real);
    return path_to_utf8(plain.lexically_proximate(absolute_folder_));
}

}  // namespace rigmill::cli
