#include "cli/jobs/freshness.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <thread>

#include "formats/common/textures/locate.h"
#include "lib/core/checksum.h"
#include "lib/core/disk.h"

namespace rigmill::cli {
namespace {

bool can_be_found(const Path& model, const std::string& texture, const ReadOptions& options) {
    Scene scene{.textures = {{texture}}};
    Diagnostics ignored;
    locate_textures(scene, {model, {}, options, ignored, scene.source.files});
    return !scene.textures[0].file.empty();
}

}  // namespace

std::string Freshness::reason_to_run(const BuildRecord* record, std::uint64_t signature,
                                     const ReadOptions& options) {
    if (!record) return "it has not been built";
    if (record->program_version != RIGMILL_VERSION)
        return "rigmill " + record->program_version + " built it";
    if (record->signature != signature) return "its settings changed";
    for (const auto* files : {&record->inputs, &record->outputs}) {
        for (const BuildRecord::File& file : *files) {
            const std::optional<std::uint64_t> checksum = checksum_now(file.path);
            if (checksum != file.checksum)
                return file.path + (checksum ? " changed" : " is missing");
        }
    }
    for (const Search& search : record->searches)
        if (std::string change = outcome_of_repeating(search); !change.empty()) return change;
    for (const auto& [model, texture] : record->missing_textures)
        if (can_be_found(paths_.path_of(model), texture, options))
            return "the texture " + texture + " is there now";
    return "";
}

/// Empty if it finds the same again.
std::string Freshness::outcome_of_repeating(Search search) {
    const Path stored_folder =
        std::exchange(search.folder, paths_.path_of(path_to_utf8(search.folder)));
    std::unique_lock lock(mutex_);
    FolderListings& listings =
        listings_.try_emplace(search.codepage, search.codepage).first->second;
    lock.unlock();

    const std::vector<std::string> found = listings.repeat(search);
    std::vector<std::string> changes;
    std::ranges::set_symmetric_difference(found, search.found, std::back_inserter(changes));
    if (changes.empty()) return "";
    return path_to_utf8((stored_folder / path_from_utf8(changes[0])).lexically_normal()) +
           (std::ranges::binary_search(found, changes[0]) ? " is there now" : " is missing");
}

void Freshness::start_work() {
    // File times lag the clock by up to one of the system's ticks.
    work_started_ = FileTime::clock::now();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
}

std::optional<BuildRecord> Freshness::record_of(const Context& job, std::uint64_t signature) {
    if (!job.log().withheld().empty()) return std::nullopt;
    BuildRecord record{RIGMILL_VERSION, signature};
    std::set<std::string> seen;
    for (const FileLog::File& input : job.log().files()) {
        const std::string path = paths_.stored(input.path);
        if (!seen.insert(path).second) continue;
        const std::optional<std::uint64_t> checksum = checksum_now(path);
        const std::optional<FileTime> modified = modification_time(paths_.path_of(path));
        if (!checksum || !modified ||
            (*modified > work_started_ && *modified <= FileTime::clock::now()))
            return std::nullopt;
        record.inputs.push_back({path, *checksum});
    }
    for (const OutputFile& file : job.outputs())
        record.outputs.push_back({paths_.stored(file.path), checksum_of(file.bytes)});
    record.searches = job.log().searches();
    for (Search& search : record.searches)
        search.folder = path_from_utf8(paths_.stored(search.folder / "."));
    return record;
}

std::optional<std::uint64_t> Freshness::checksum_now(const std::string& stored) {
    if (const std::lock_guard lock(mutex_); checksums_.contains(stored)) return checksums_[stored];
    const std::optional<std::uint64_t> checksum = checksum_of_file(paths_.path_of(stored));
    const std::lock_guard lock(mutex_);
    return checksums_[stored] = checksum;
}

}  // namespace rigmill::cli
