#include "lib/anim/join.h"

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/frame/table.h"
#include "formats/side/ranges/write.h"

namespace rigmill::cli {
namespace {

std::string join_summary(const std::vector<Range>& places, double fps) {
    TableRows rows{{"clip", "frames"}};
    for (const Range& place : places)
        rows.push_back(
            {printable(place.name), fmt::format("{:.8g}-{:.8g}", place.first, place.last)});
    return fmt::format("one timeline of {:.6g} frames a second\n", fps) + format_table(rows, "lr");
}

class JoinCommand final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags.number("--gap", "FRAMES", options_.gap, Numbers::whole,
                     "Hold each clip's last pose so long before the next starts (default 0)");
    }

    void prepare(Settings& settings) override {
        options_.fps = settings.write.fps;
        options_.limits = settings.read.limits;
    }

    void apply(Scene& scene, Context& context) override {
        const std::vector<Range> places = join_into_timeline(scene, options_, context.diagnostics);
        const double fps = scene.clips.front().ticks_per_second;
        context.report(join_summary(places, fps));
        context.range_list = ranges::print_range_list(places, fps);
    }

    JoinOptions options_;
};

}  // namespace

CommandEntry join_command() {
    return {"join", "Lay all clips end to end on one timeline",
            "For engines that play one timeline. OUT's name with .ranges.txt lists the frames of\n"
            "the clips, and 'split' gets them back with it. With --fps every key is at a whole\n"
            "frame, and a tick of a .X file is a frame.",
            "rigmill join hero.glb --fps 30 -o timeline.x", make_command<JoinCommand>};
}

}  // namespace rigmill::cli
