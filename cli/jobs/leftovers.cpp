#include "cli/jobs/leftovers.h"

#include <set>

#include <fmt/core.h>

#include "lib/core/disk.h"

namespace rigmill::cli {

void Leftovers::add(const BuildCache& cache) {
    // A texture that was copied onto itself is an output, but the user's own file.
    std::set<std::string_view> sources;
    for (const auto& entry : cache)
        for (const BuildRecord::File& file : entry.second.inputs)
            if (is_named_like_a_companion(path_from_utf8(file.path))) sources.insert(file.path);
    for (const auto& entry : cache)
        for (const BuildRecord::File& file : entry.second.outputs)
            if (!sources.contains(file.path)) add(file);
}

void Leftovers::settle(const BuildCache& cache, const RecordPaths& paths) {
    for (const auto& [task, record] : cache)
        if (task != key)
            for (const BuildRecord::File& file : record.outputs) checksums_.erase(file.path);
    std::erase_if(checksums_, [&](const auto& file) {
        return !is_file_and_no_link(paths.path_of(file.first));
    });
}

void Leftovers::remove(const RecordPaths& paths, InputFiles& outputs, bool dry_run,
                       Context& context) {
    std::erase_if(checksums_, [&](const auto& leftover) {
        const Path file = paths.path_of(leftover.first);
        const std::string name = printable(path_to_utf8(file));
        if (outputs.find(file)) return false;
        if (context.inputs.find(file)) {
            context.report(fmt::format("kept {}: a job reads it\n", name));
            return false;
        }
        if (checksum_of_file(file) != leftover.second) {
            context.report(fmt::format("kept {}: it has changed since it was built\n", name));
            return true;
        }
        if (dry_run) {
            context.print(fmt::format("{} would be removed\n", name));
            return false;
        }
        std::error_code error;
        if (remove_file(file, error))
            context.report(fmt::format("removed {}\n", name));
        else if (error)
            context.diagnostics.warn("cannot-write", {.file = path_to_utf8(file)},
                                     "cannot remove it: " + error.message());
        return !error;
    });
}

void Leftovers::store_in(BuildCache& cache) const {
    cache.erase(key);
    for (const auto& [path, checksum] : checksums_) cache[key].outputs.push_back({path, checksum});
}

}  // namespace rigmill::cli
