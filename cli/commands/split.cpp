#include "lib/anim/split.h"

#include <cmath>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/callback_flags.h"
#include "cli/commands/parts/timeline_ranges.h"
#include "cli/frame/table.h"
#include "formats/side/ranges/read.h"
#include "lib/action/limbs.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

std::string remarks_on(const Cut& cut, const Range& range, const Clip& clip) {
    std::vector<std::string> remarks;
    if (!range.name.empty() && range.name != clip.name)
        remarks.push_back("from '" + printable(range.name) + "'");
    if (cut.reversed) remarks.emplace_back("backwards");
    if (cut.loop_closed) remarks.emplace_back("loop closed");
    if (cut.travel_removed != Vec3(0))
        remarks.push_back(fmt::format("travel of {:.4g}, {:.4g} in x, z taken out",
                                      cut.travel_removed.x, cut.travel_removed.z));
    return join(remarks, "; ");
}

std::string split_summary(const Scene& scene, std::span<const Range> ranges,
                          const SplitResult& result, const SplitOptions& options) {
    const double frame = result.cuts.front().frame_length;
    std::string text = fmt::format("{:.6g} ticks a second", result.ticks_per_second);
    if (frame > 0)
        text += fmt::format("; a frame is {:.6g} {} ({:.6g} frames a second)", frame,
                            frame == 1 ? "tick" : "ticks", result.ticks_per_second / frame);

    TableRows rows{{"clip", "frames", "ticks", "seconds"}};
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        const Cut& cut = result.cuts[i];
        const Clip& clip = scene.clips[cut.clip];
        const auto frame_at = [&](double tick) {
            return std::round(100 * tick / cut.frame_length) / 100 + options.first_frame;
        };
        rows.push_back(
            {clip.name,
             cut.frame_length > 0
                 ? fmt::format("{:.8g}-{:.8g}", frame_at(cut.first_tick), frame_at(cut.last_tick))
                 : "",
             fmt::format("{:.10g}-{:.10g}", cut.first_tick, cut.last_tick),
             fmt::format("{:.3f}", seconds_of(clip)), remarks_on(cut, ranges[i], clip)});
    }
    return text + '\n' + format_table(rows, "lrrrl");
}

class Split final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.path("--ranges", "FILE", list_, "A list of ranges, in any common spelling");
        flags.texts("--range", "NAME=A-B", arguments_, "One range; A- or A-end runs to the end");
        flags.toggle("--auto", finds_ranges_, "Take the ranges that 'cuts' finds");
        flags.text("--clip", "C", options_.clip, "The clip to split, by name or as #N");
        flags.choice("--unit", options_.unit,
                     {{"frames", RangeUnit::frames},
                      {"ticks", RangeUnit::ticks},
                      {"seconds", RangeUnit::seconds}},
                     "What the ranges count (default: frames)");
        declare_first_frame(flags, options_);
        flags.toggle("--keep-source", options_.keep_source, "Keep the clip that is split");
        flags.toggle("--allow-reversed", options_.allow_reversed,
                     "Let a range such as 20-10 play backwards");
        flags.toggle("--close-loop", options_.close_loops,
                     "End each clip with its first pose, a frame later");
        flags.toggle("--in-place", options_.in_place,
                     "Take out root motion: the steady travel in x and z");
        flags.text("--root", "NODE", options_.root,
                   "The node to take root motion out of (default: found)");
        flags.texts("--nodes", "NODE", included_,
                    "Keep only the tracks of this node and those below it");
        flags.texts("--except-nodes", "NODE", excluded_,
                    "Leave out the tracks of this node and those below it");
        callbacks_.declare(flags);
    }

    bool offers_dry_run() const override { return true; }

    void prepare(Settings& settings) override {
        const bool has_ranges = !list_.empty() || !arguments_.empty();
        if (!has_ranges && !finds_ranges_)
            throw usage_error("split needs --ranges FILE or --range NAME=A-B",
                              "if you have no list, --auto finds the clips");
        if (finds_ranges_ && (has_ranges || options_.unit != RangeUnit::frames))
            throw usage_error("--auto cannot go with --ranges, --range or --unit",
                              "'rigmill cuts -o' writes what it finds as a list to edit");
        for (const std::string& argument : arguments_)
            given_.push_back(ranges::parse_range_argument(argument));
        options_.fps = settings.write.fps;
        settings.read.whole_timeline = options_.clip.empty();
    }

    void apply(Scene& scene, Context& context) override {
        ranges::RangeList list =
            list_.empty() ? ranges::RangeList{} : read_ranges(list_, scene, context);
        list.ranges.insert(list.ranges.end(), given_.begin(), given_.end());
        SplitOptions options = options_;
        if (options.clip.empty() && scene.clips.size() > 1) options.clip = list.source_clip;
        std::string summary;
        if (finds_ranges_) {
            const Proposal proposal = propose_clips(scene, input(), options, context);
            list.ranges = proposal.ranges();
            summary = proposal_table(proposal, options);
        }

        callbacks_.lend_to(scene, input(), output(), context);
        const SplitResult result = split_clip(scene, list.ranges, options, context.diagnostics);
        if (!included_.empty() || !excluded_.empty()) {
            const std::vector<bool> chosen = action::choose_nodes(scene, included_, excluded_);
            for (const Cut& cut : result.cuts) action::keep_nodes(scene, cut.clip, chosen);
        }
        // The table of --auto lists the cuts already, but not closed loops or root motion.
        if (!finds_ranges_ || options.close_loops || options.in_place || !options.root.empty())
            summary += split_summary(scene, list.ranges, result, options);
        if (is_dry_run()) return context.print(summary);
        context.report(summary);
        callbacks_.follow_split(scene, result, options.keep_source, context);
    }

    Path list_;
    bool finds_ranges_ = false;
    std::vector<std::string> arguments_;
    std::vector<Range> given_;
    SplitOptions options_;
    std::vector<std::string> included_;
    std::vector<std::string> excluded_;
    CallbackFlags callbacks_;
};

}  // namespace

CommandEntry split_command() {
    return {
        "split", "Cut one timeline into named clips",
        "Both ends of a range are included and sampled, so each clip equals its stretch of the\n"
        "source at every instant. Frame n lies at n / fps; --fps is needed if the keys do not\n"
        "show it. Without a list, --auto finds the clips.",
        "rigmill split export.x --range idle=0-39 --range walk=40-59 -o hero_clips.x",
        make_command<Split>};
}

}  // namespace rigmill::cli
