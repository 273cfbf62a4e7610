#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/commands/parts/morph_clips.h"
#include "cli/commands/parts/speech_files.h"
#include "formats/side/speech/read.h"
#include "lib/core/text.h"
#include "lib/speech/perform.h"

namespace rigmill::cli {
namespace {

/// Reads TARGET or TARGET=WEIGHT. A target's own name may hold an equals sign.
MorphWeight parse_expression(const NamedTargets& targets, const std::string& text) {
    const std::size_t sign = text.rfind('=');
    if (sign == std::string::npos || std::ranges::count(targets.names(), text) > 0)
        return {targets.find(text)};
    const std::optional<double> weight = parse_number(text.substr(sign + 1));
    if (!weight || std::abs(*weight) > NamedTargets::most_weight)
        throw usage_error(
            fmt::format("--expression needs TARGET or TARGET=WEIGHT, not '{}'", text));
    return {targets.find(text.substr(0, sign)), static_cast<float>(*weight)};
}

class Lipsync final : public EditCommand {
    void declare_edit(Flags& flags) override {
        flags
            .paths("SPEECH", "", speeches_,
                   "An .lwv, a PhonemeSequence in .X, Rhubarb's TSV, JSON or XML, Moho's switch "
                   "data or a TextGrid; or several")
            .required = true;
        flags.path("--map", "FILE", map_,
                   "Lines of SHAPE = TARGET[:WEIGHT], ... for targets with other names");
        flags.toggle("--blink", how_.blinks, "Add blinks");
        flags.number("--blink-rate", "N", blink_rate_, Numbers::positive,
                     "Blink so often a minute (default 15)");
        flags.number("--seed", "N", how_.seed, Numbers::whole, "Blink at other moments");
        flags.texts("--expression", "TARGET[=WEIGHT]", expressions_, "A target to hold throughout");
        flags.number("--lead", "SECONDS", lead_, Numbers::not_negative,
                     "How far the lips are ahead of the sound (default 0.05)");
        flags.number("--fade", "SECONDS", fade_, Numbers::not_negative,
                     "The longest change from one shape to the next (default 0.06)");
        flags.toggle("--book", how_.as_in_book,
                     "Use the rule and the table of 'Advanced Animation with DirectX'");
        flags.text("--tier", "NAME", tier_, "Which tier of a TextGrid (default: phones)");
        flags.text("--name", "NAME", name_, "The new clip's name (default: the speech's file)");
    }

    void prepare(Settings& /*settings*/) override {
        if (how_.as_in_book && (lead_ || fade_ || blink_rate_))
            throw usage_error(
                "--book has its own timing, so it takes no --lead, --fade or --blink-rate");
        if (!name_.empty() && speeches_.size() > 1)
            throw usage_error("--name takes one speech", "each clip is named after its file");
        if (lead_) how_.lead = 1000 * *lead_;
        if (fade_) how_.fade = 1000 * *fade_;
        if (blink_rate_) how_.blinks_per_minute = *blink_rate_;
        how_.blinks = how_.blinks || blink_rate_;
    }

    void apply(Scene& scene, Context& context) override {
        if (NamedTargets(scene).names().empty()) fold_sibling_meshes(scene, "", context);
        const NamedTargets targets(scene);
        const speech::Face face = find_face(targets, context);
        speech::Performance how = how_;
        for (const std::string& text : expressions_)
            how.expression = added(how.expression, {parse_expression(targets, text)});

        std::vector<speech::Speech> speeches;
        for (const Path& path : speeches_)
            for (speech::Speech& speech : read_speeches(path, tier_, context))
                speeches.push_back(std::move(speech));
        speech::report_lacking_shapes(face, speeches, context.diagnostics);
        for (const speech::Speech& speech : speeches) {
            Clip clip = targets.clip_of(speech::perform(speech, face, how));
            add_morph_clip(scene, std::move(clip), name_.empty() ? speech.name : name_, context);
        }
    }

    speech::Face find_face(const NamedTargets& targets, Context& context) const {
        std::vector<speech::MappedShape> map;
        if (!map_.empty())
            map = speech::read_shape_map(context.read_file(map_).bytes(), path_to_utf8(map_),
                                         context.settings.read.codepage);
        speech::Face face = speech::find_face(targets, map, how_.as_in_book);
        context.report(fmt::format("the face speaks with {}\n", face.origin));
        if (how_.blinks && face.blink.empty())
            context.diagnostics.warn("missing-shape", {},
                                     "the face has no target for a blink, so its eyes stay open",
                                     "in --map FILE, name one with 'blink = TARGET'");
        return face;
    }

    std::vector<Path> speeches_;
    Path map_;
    speech::Performance how_;
    std::optional<double> blink_rate_;
    std::optional<double> lead_;
    std::optional<double> fade_;
    std::vector<std::string> expressions_;
    std::string tier_;
    std::string name_;
};

}  // namespace

CommandEntry lipsync_command() {
    return {
        "lipsync", "Have a face speak",
        "Each speech becomes a clip of morph weights. The mouth shapes are found by their\n"
        "names: Preston Blair's, Rhubarb's, Oculus's, ARKit's, or those of 'Advanced Animation\n"
        "with DirectX'. They may be morph targets or meshes side by side. --fps is the frame\n"
        "rate of Moho's switch data.",
        "rigmill lipsync faces.x hello.tsv --blink --expression smile=0.3 -o hello.glb",
        make_command<Lipsync>};
}

}  // namespace rigmill::cli
