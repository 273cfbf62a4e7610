#include "cli/jobs/account.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "cli/frame/model_facts.h"
#include "cli/jobs/job_keys.h"
#include "formats/common/textures/load.h"
#include "formats/syntax/images/jpeg.h"
#include "formats/syntax/json/writer.h"
#include "lib/core/disk.h"
#include "lib/render/pictures.h"
#include "lib/scene/statistics.h"

namespace rigmill::cli {
namespace {

/// Both dark and white models stand out from it.
constexpr Rgba thumbnail_background{0x5f, 0x67, 0x77, 255};

std::string model_facts_as_json(const Scene& scene) {
    json::Writer json(0);
    json.begin_object().field("format", scene.source.format);
    put_counts_of(scene, statistics_of(scene), json);
    put_textures_of(scene, json);
    json.key("clips").begin_array();
    for (const Clip& clip : scene.clips)
        json.begin_object()
            .field("name", to_utf8(clip.name, scene.source.codepage))
            .field("seconds", seconds_of(clip))
            .end();
    std::string text = json.end().end().finish();
    text.pop_back();
    return text;
}

/// The same on every system, since the processor draws it.
std::string thumbnail_of(const Scene& scene, const Limits& limits) {
    // Asking for a report must not change what a job depends on, or what it says.
    const FileLog::Scope no_input(nullptr);
    Diagnostics unheard;
    const render::Model model = render::prepare_model(scene, [&](const Texture& texture) {
        return load_texture(texture, unheard, limits).value_or(Image());
    });
    const render::PictureOptions options{.size = {240, 180},
                                         .direction = render::natural_direction(model),
                                         .style = {.background = thumbnail_background}};
    return encode_jpeg(draw_still(*render::make_cpu_backend(), model, no_index, 0, options));
}

/// Adds the options of a job that the text names.
void collect_flags(std::string_view text, std::vector<std::string>& found) {
    static const std::set<std::string, std::less<>> options = [] {
        Flags flags;
        Settings settings;
        declare_job_options(flags, settings);
        std::set<std::string, std::less<>> names;
        for (const Flag& flag : flags.all()) names.insert(flag.long_name());
        return names;
    }();
    for (std::size_t at = text.find("--"); at != std::string_view::npos;) {
        const std::size_t end = text.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", at);
        const std::string_view name = text.substr(at, end - at);
        if (options.contains(name) && std::ranges::count(found, name) == 0)
            found.emplace_back(name);
        at = text.find("--", end);
    }
}

}  // namespace

void describe_model_of(Context& job, Detail detail, JobResult& result) {
    result.detail = detail;
    if (detail == Detail::none) return;
    job.on_model = [&job, &result](const Scene& scene) {
        if (!result.model.empty()) return;
        result.model = model_facts_as_json(scene);
        // A model that cannot be drawn is still converted, and its place says "no picture".
        if (result.detail == Detail::picture)
            failure_of([&] { result.picture = thumbnail_of(scene, job.settings.read.limits); });
    };
}

void describe_end_of(Context& job, const std::optional<Error>& failure, JobResult& result) {
    result.findings = job.findings();
    if (failure)
        result.findings.push_back(failure->diagnostic());
    else
        for (const OutputFile& file : job.outputs())
            result.outputs.push_back({path_to_utf8(file.path), file.bytes.size()});
    if (result.detail == Detail::none) return;
    for (const FileLog::File& file : job.log().files())
        if (file.was_read) result.bytes_read += size_of_file(file.path).value_or(0);
}

std::vector<RuleTally> tally_rules(std::span<const Account* const> accounts) {
    std::map<std::string, RuleTally> by_name;
    for (const Account* account : accounts) {
        std::set<std::string_view> counted_rules;
        for (const Diagnostic& finding : account->result.findings) {
            RuleTally& tally = by_name[finding.rule];
            tally.level = std::max(tally.level, finding.level);
            tally.jobs += counted_rules.insert(finding.rule).second ? 1 : 0;
            collect_flags(finding.hint, tally.flags);
        }
    }
    std::vector<RuleTally> tallies;
    tallies.reserve(by_name.size());
    for (auto& [name, tally] : by_name) {
        tally.rule = name;
        if (const Rule* rule = find_rule(name); rule && tally.flags.empty())
            collect_flags(rule->explanation, tally.flags);
        tallies.push_back(std::move(tally));
    }
    std::ranges::sort(tallies, [](const RuleTally& a, const RuleTally& b) {
        return std::tie(b.level, b.jobs, a.rule) < std::tie(a.level, a.jobs, b.rule);
    });
    return tallies;
}

}  // namespace rigmill::cli
