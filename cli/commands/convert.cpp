#include "cli/commands/commands.h"
#include "cli/commands/parts/action_files.h"
#include "cli/commands/parts/speech_files.h"
#include "cli/frame/flag_values.h"
#include "cli/frame/standard_streams.h"
#include "cli/jobs/batch.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

void convert_any_file(const Path& input, const Path& output, const Path& ipa_table,
                      Context& context) {
    if (is_named_like_a_recording(input))
        return convert_recording(input, output, ipa_table, context);
    if (!ipa_table.empty())
        context.diagnostics.warn("unused-option", {},
                                 "--ipa is ignored, since it is for .lwv files");
    if (involves_action_files(input, output)) return convert_action_file(input, output, context);
    context.expect_output(output);
    context.write_model(context.read_model(input), output);
}

class Convert final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags
            .paths("IN", "", batch_.inputs,
                   "The model to read; with --out-dir, any files and folders")
            .required = true;
        flags.output(output_);
        flags.path("--out-dir", "DIR", batch_.folder, "The folder to convert many files into");
        declare_extension(flags, "--to", batch_.extension,
                          "The format for --out-dir or -o -, such as glb");
        const auto take_kinds = [this](const std::string& text) {
            const std::vector<std::string> kinds = list_items(text);
            if (kinds.empty()) throw usage_error("--from needs extensions, such as x,md2");
            for (const std::string_view kind : kinds)
                batch_.kinds.push_back(to_lower(kind.substr(kind.rfind('.') + 1)));
        };
        flags
            .add({"--from", "EXT,...", "With --out-dir, take only these kinds of file",
                  Flag::Kind::text, take_kinds})
            .repeats = true;
        flags.toggle("--keep-extension", batch_.keep_extension,
                     "Name the outputs a.x.glb and a.obj.glb");
        flags.number("-j,--jobs", "N", batch_.threads, Numbers::whole_positive,
                     "Files at a time (default: one per core)");
        flags.path("--ipa", "FILE", ipa_table_, "For an .lwv: the table that numbers its phonemes");
        batch_.reports.declare(flags);
        declare_reading_flags(flags, settings);
        declare_writing_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        if (output_.empty() == batch_.folder.empty() ||
            (output_.empty() && batch_.extension.empty()))
            throw usage_error("convert needs either -o OUT, or --out-dir DIR and --to EXT");
        const auto convert_file = [this](const Path& input, const Path& output, Context& job) {
            convert_any_file(input, output, ipa_table_, job);
        };
        if (output_.empty()) return convert_batch(batch_, convert_file, context);

        if (batch_.inputs.size() > 1)
            throw usage_error("-o takes one input", "--out-dir DIR --to EXT converts several");
        if (!batch_.kinds.empty())
            throw usage_error("--from chooses among the files of a batch, so it needs --out-dir");
        if (!batch_.extension.empty() && !is_standard_stream(output_) &&
            extension_of(output_) != batch_.extension)
            throw usage_error("--to and the extension of -o disagree");
        if (!batch_.extension.empty()) context.settings.stdout_format = batch_.extension;
        if (batch_.reports.are_wanted())
            return convert_and_report(batch_, output_, convert_file, context);
        convert_file(batch_.inputs[0], output_, context);
        return Outcome::done;
    }

    Path output_;
    Path ipa_table_;
    Batch batch_;
};

}  // namespace

CommandEntry convert_command() {
    return {"convert", "Write models in another format or encoding",
            "In the same format everything comes through, custom data included. Across formats,\n"
            "each kind of thing that is dropped gives a warning. .ACT and .CBD files convert to\n"
            "and from .json, and .lwv speech to .x or .wav. With --out-dir, folders keep their\n"
            "layout, and a bad file does not stop the rest.",
            "rigmill convert hero.x -o hero.glb", make_command<Convert>};
}

}  // namespace rigmill::cli
