#include "cli/frame/outside_files.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/file_identity.h"

namespace rigmill::cli {
namespace {

bool has_finding(const Diagnostics& diagnostics, std::string_view rule, const Path& file) {
    return std::ranges::any_of(diagnostics.all(), [&](const Diagnostic& finding) {
        return finding.rule == rule && finding.where.file == path_to_utf8(file);
    });
}

Location main_input_of(const FileLog& log) {
    return {.file = log.files().empty() ? "" : path_to_utf8(log.files().front().path)};
}

}  // namespace

bool TrustedFolders::hold(const Path& file) const {
    const Path real = real_path(file);
    return std::ranges::any_of(
        folders_, [&](const Path& folder) { return lies_within(real, real_path(folder)); });
}

void TrustedFolders::note_files_outside(const FileLog& log, std::span<const Path> texture_paths,
                                        Diagnostics& diagnostics) const {
    if (folders_.empty()) return;
    std::vector<Path> real_folders;
    for (const FileLog::File& file : log.files()) {
        if (!file.was_read || file.was_named) continue;
        if (real_folders.empty()) {
            for (const Path& folder : texture_paths) real_folders.push_back(real_path(folder));
            for (const Path& folder : folders_) real_folders.push_back(real_path(folder));
        }
        const Path real = real_path(file.path);
        const auto holds_it = [&](const Path& folder) { return lies_within(real, folder); };
        if (std::ranges::any_of(real_folders, holds_it) ||
            has_finding(diagnostics, "outside-file", file.path))
            continue;
        diagnostics.note(
            "outside-file", main_input_of(log),
            fmt::format("took {} from outside the input's folder", path_to_utf8(real)));
    }
}

void note_withheld_files(const FileLog& log, Diagnostics& diagnostics) {
    for (const Path& file : log.withheld())
        diagnostics.note("confined", main_input_of(log),
                         fmt::format("{} leads outside the folder of --confine, so it is not read",
                                     path_to_utf8(file)));
}

}  // namespace rigmill::cli
