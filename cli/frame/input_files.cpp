#include "cli/frame/input_files.h"

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/disk.h"

namespace rigmill::cli {

void InputFiles::add(const FileLog& log) {
    for (const FileLog::File& file : log.files()) add(file.path);
}

void InputFiles::refuse_as_output(const Path& output) {
    const std::optional<FileIdentity> identity = identity_of_file(output);
    if (!identity) return;
    for (Path& input : unidentified_)
        if (const auto known = identity_of_file(input))
            identified_.emplace(*known, std::move(input));
    unidentified_.clear();

    const auto range = identified_.equal_range(*identity);
    for (auto input = range.first; input != range.second; ++input) {
        // A file that was replaced since may have passed its number on.
        if (!are_one_file(input->second, output)) continue;
        const std::string name = path_to_utf8(input->second);
        throw Error("output-clash", {.file = path_to_utf8(output)},
                    fmt::format("writing this would replace {}, which the run reads", name),
                    "give the output another name or folder", Fault::usage);
    }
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
