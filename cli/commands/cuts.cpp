#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/timeline_ranges.h"
#include "cli/frame/standard_streams.h"
#include "formats/side/ranges/write.h"
#include "formats/syntax/json/writer.h"

namespace rigmill::cli {
namespace {

std::string proposal_json(const Proposal& proposal) {
    json::Writer json;
    json.begin_object().field("frames", proposal.frames).field("fps", proposal.fps);
    json.key("ranges").begin_array();
    for (const ProposedClip& clip : proposal.clips)
        json.begin_object()
            .field("name", clip.range.name)
            .field("first", clip.range.first)
            .field("last", clip.range.last)
            .field("loops", clip.range.playback == Playback::loop)
            .field("confidence", clip.confidence)
            .end();
    return json.end().end().finish();
}

class CutsCommand final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("IN", "", input_, "The model with the timeline").required = true;
        flags.path("-o,--output", "RANGES.txt", output_, "A range list to write, for split");
        flags.toggle("--json", json_, "Print JSON");
        flags.text("--clip", "C", options_.clip, "The clip to look in, by name or as #N");
        declare_frame_flags(flags, options_);
        declare_reading_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        if (json_ && is_standard_stream(output_))
            throw usage_error("--json and -o - both need standard output");
        context.settings.read.whole_timeline = options_.clip.empty();
        const Scene scene = context.read_model(input_);
        const Proposal proposal = context.diagnostics.about(
            path_to_utf8(input_), [&] { return propose_clips(scene, input_, options_, context); });

        std::string list = ranges::print_range_list(proposal.ranges(), options_.fps);
        if (is_standard_stream(output_)) {
            context.print(list);
            return Outcome::done;
        }
        context.print(json_ ? proposal_json(proposal) : proposal_table(proposal, options_));
        if (output_.empty()) return Outcome::done;
        context.write_file({output_, std::move(list)});
        if (!json_) context.report(fmt::format("wrote {}\n", printable(path_to_utf8(output_))));
        return Outcome::done;
    }

    Path input_;
    Path output_;
    bool json_ = false;
    SplitOptions options_;
};

}  // namespace

CommandEntry cuts_command() {
    return {"cuts", "Find where the clips of one timeline start and end",
            "Goes by the names of frames if they tell, and else by gaps in the keys, jumps, held\n"
            "poses and returns to a pose. Look at the clips with 'preview --auto', then edit the\n"
            "list and give it to 'split --ranges'.",
            "rigmill cuts export.x -o ranges.txt", make_command<CutsCommand>};
}

}  // namespace rigmill::cli
