#include "formats/mdl/file.h"

#include <fmt/core.h>

namespace rigmill::mdl {
namespace {

constexpr std::string_view model_signature = "IDST";
constexpr std::string_view sequence_signature = "IDSQ";
constexpr std::int32_t version = 10;

// `suffix` is how many characters the companion's name adds.
Error companion_error(const Path& path, std::string_view holds, std::size_t suffix) {
    std::string name = path_to_utf8(path.stem());
    name = name.substr(0, name.size() - std::min(suffix, name.size())) +
           path_to_utf8(path.extension());
    if (const auto found = find_ignoring_case(path.parent_path(), name))
        name = path_to_utf8(found->filename());
    return {"companion-file",
            {},
            fmt::format("this file holds only {} of {}", holds, name),
            fmt::format("open {}, which reads this one too", name)};
}

}  // namespace

bool has_signature(std::string_view bytes) {
    return bytes.starts_with(model_signature) || bytes.starts_with(sequence_signature);
}

StudioFile::StudioFile(std::string_view file) : bytes(file), header{} {
    if (!model_signature.starts_with(file.substr(0, model_signature.size()))) {
        throw Error("bad-signature", at_offset(0),
                    "a Half-Life model starts with IDST, and this does not");
    }
    if (const auto found = ByteReader(file).read<std::array<std::int32_t, 2>>("the header")[1];
        found != version) {
        throw Error("unsupported-version", at_offset(4),
                    fmt::format("this is MDL version {}; only Half-Life's 10 is known", found),
                    found >= 25 ? "it is probably for the Source engine" : "");
    }
    header = ByteReader(file).read<Header>("the header");
}

StudioFile open_main_file(const ReadJob& job) {
    if (job.bytes.starts_with(sequence_signature)) throw companion_error(job.path, "sequences", 2);
    const StudioFile file(job.bytes);
    if (file.header.bones.count == 0 && file.header.body_parts.count == 0 &&
        file.header.textures.count > 0)
        throw companion_error(job.path, "the textures", 1);
    return file;
}

std::optional<Companion> read_companion(const ReadJob& job, const std::string& suffix,
                                        std::string_view without) {
    const std::string name = path_to_utf8(job.path.stem()) + suffix + ".mdl";
    if (const auto path = find_ignoring_case(job.path.parent_path(), name))
        return Companion{path_to_utf8(*path), job.read_side_file(*path)};
    job.diagnostics.warn(
        "missing-file", {},
        fmt::format("{} is not beside the model, which is read without {}", name, without));
    return {};
}

}  // namespace rigmill::mdl
