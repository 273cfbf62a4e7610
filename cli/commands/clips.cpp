#include <algorithm>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "lib/anim/arrange.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

class Clips final : public EditCommand {
    void declare_edit(Flags& flags) override {
        const auto add_rename = [this](const std::string& text) {
            const std::size_t equals = text.rfind('=');
            if (equals == std::string::npos || equals + 1 == text.size())
                throw usage_error(fmt::format("--rename needs OLD=NEW, not '{}'", text));
            arrangement_.renames.emplace_back(text.substr(0, equals), text.substr(equals + 1));
        };
        flags.add({"--rename", "OLD=NEW", "Give a clip another name", Flag::Kind::text, add_rename})
            .repeats = true;
        flags.texts("--drop", "C,...", arrangement_.dropped, "Remove these clips");
        flags.texts("--keep", "C,...", arrangement_.kept, "Remove all clips but these");
        flags.texts("--order", "C,...", arrangement_.order, "Put these clips first, in this order");
        flags.texts("--reverse", "C,...", arrangement_.reversed, "Make these clips play backwards");
    }

    void apply(Scene& scene, Context& context) override {
        ClipArrangement arrangement = arrangement_;
        for (auto* names :
             {&arrangement.dropped, &arrangement.kept, &arrangement.order, &arrangement.reversed})
            *names = split_at_commas(*names, scene);
        arrange_clips(scene, arrangement);

        std::vector<std::string> labels;
        for (Index clip = 0; clip < count_of(scene.clips); ++clip)
            labels.push_back(clip_label(scene, clip));
        context.report("clips: " + (labels.empty() ? "none" : printable(join(labels, ", "))) +
                       '\n');
    }

    /// Except where the comma is part of a clip's name.
    static std::vector<std::string> split_at_commas(const std::vector<std::string>& lists,
                                                    const Scene& scene) {
        std::vector<std::string> names;
        for (std::string list : lists) {
            const bool is_name = std::ranges::count(scene.clips, list, &Clip::name) > 0;
            for (std::size_t comma = 0; !is_name && (comma = list.find(',')) != std::string::npos;
                 list.erase(0, comma + 1))
                names.push_back(list.substr(0, comma));
            names.push_back(list);
        }
        return names;
    }

    ClipArrangement arrangement_;
};

}  // namespace

CommandEntry clips_command() {
    return {"clips", "Rename, drop, reorder and reverse clips",
            "Each option names clips as they are in the input, by name or as #N.",
            "rigmill clips hero.x --rename '#0=stand' --reverse wave -o hero_2.x",
            make_command<Clips>};
}

}  // namespace rigmill::cli
