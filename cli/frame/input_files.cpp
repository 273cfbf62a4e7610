#include "cli/frame/input_files.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/disk.h"

namespace rigmill::cli {

bool RewritableFiles::allows(const Path& output) const {
    return std::ranges::any_of(files_, [&](const Path& input) {
        return extension_of(input) == extension_of(output) && are_one_file(input, output);
    });
}

void InputFiles::add(const FileLog& log) {
    for (const FileLog::File& file : log.files()) add(file.path);
}

const Path* InputFiles::find(const Path& file) {
    const std::optional<FileIdentity> identity = identity_of_file(file);
    if (!identity) return nullptr;
    for (Path& input : unidentified_)
        if (const auto known = identity_of_file(input))
            identified_.emplace(*known, std::move(input));
    unidentified_.clear();

    // A file that was replaced since may have passed its number on, so each is checked again.
    const auto range = identified_.equal_range(*identity);
    for (auto input = range.first; input != range.second; ++input)
        if (are_one_file(input->second, file)) return &input->second;
    return nullptr;
}

void InputFiles::refuse_as_output(const Path& output) {
    if (const Path* input = find(output))
        throw Error(
            "output-clash", {.file = path_to_utf8(output)},
            fmt::format("writing this would replace {}, which the run reads", path_to_utf8(*input)),
            "give the output another name or folder", Fault::usage);
}

void InputFiles::refuse_as_outputs(std::span<const OutputFile> outputs,
                                   const RewritableFiles& rewritable) {
    for (const OutputFile& output : outputs)
        if (find(output.path) && !rewritable.allows(output.path) && would_change_a_file(output))
            refuse_as_output(output.path);
}

bool would_change_a_file(const OutputFile& output) {
    const std::optional<std::uint64_t> size = size_of_file(output.path);
    if (!size) return false;
    if (*size != output.bytes.size()) return true;
    try {
        const FileLog::Scope no_input(nullptr);
        return FileContents(output.path, {.max_bytes = *size}).bytes() != output.bytes;
    } catch (const Error&) {
        return true;
    }
}

}  // namespace rigmill::cli
