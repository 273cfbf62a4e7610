#include "cli/jobs/own_outputs.h"

#include <algorithm>
#include <set>

#include "lib/core/checksum.h"
#include "lib/core/disk.h"
#include "lib/core/file_identity.h"

namespace rigmill::cli {
namespace {

bool writes_beside_its_input(const Conversion& conversion) {
    return real_path(conversion.output).parent_path() == real_path(conversion.input).parent_path();
}

}  // namespace

OwnOutputs::OwnOutputs(const Path& folder, std::span<const Conversion> conversions)
    : folder_(real_path(folder)), path_(folder / ".rigmill.outputs") {
    if (std::ranges::none_of(conversions, writes_beside_its_input)) return;
    const FileLog::Scope no_input(nullptr);
    Diagnostics unheard;
    LoadedCache loaded = read_cache(path_, unheard);
    is_kept_ = !loaded.is_other_file;
    records_ = std::move(loaded.records);
}

void OwnOutputs::pass_over(std::vector<Conversion>& conversions,
                           std::vector<PassedOver>& passed) const {
    if (records_.empty()) return;
    std::set<std::string> inputs;
    for (const Conversion& conversion : conversions) inputs.insert(key_of(conversion.input));
    std::erase_if(conversions, [&](const Conversion& conversion) {
        const auto found = records_.find(key_of(conversion.input));
        if (found == records_.end()) return false;
        const BuildRecord& record = found->second;
        if (record.inputs.empty() || record.outputs.empty() ||
            !inputs.contains(record.inputs[0].path) ||
            checksum_of_file(conversion.input) != record.outputs[0].checksum)
            return false;
        passed.push_back({conversion.input, PassedOver::Reason::earlier_output});
        return true;
    });
}

void OwnOutputs::add(const Path& input, const OutputFile& output) {
    if (!is_kept_ || are_one_file(input, output.path)) return;
    const std::string key = key_of(output.path);
    BuildRecord& record = records_[key];
    record.inputs.assign(1, {key_of(input)});
    record.outputs.assign(1, {key, checksum_of(output.bytes)});
    // If this fails, the next run takes the output for a model and refuses to replace it.
    store_record(path_, records_, key, !std::exchange(has_written_, true));
}

void OwnOutputs::compact() const {
    if (has_written_) failure_of([&] { write_cache(path_, records_); });
}

std::string OwnOutputs::key_of(const Path& file) const {
    return path_to_utf8(real_path(file).lexically_proximate(folder_));
}

}  // namespace rigmill::cli
