#include "cli/jobs/batch.h"

#include <unordered_map>

#include <fmt/core.h>

#include "cli/jobs/runner.h"
#include "cli/lint/inputs.h"
#include "formats/registry.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

struct Conversion {
    Path input;
    Path output;
    Path tree;  ///< The folder that the user named, or else the input's own.
};

/// A name of the kind that the batch writes.
Path example_output(const Batch& batch) {
    return path_from_utf8("*." + batch.extension);
}

bool is_wanted(const Path& file, const Batch& batch) {
    if (lint::is_named_like_json(example_output(batch)))
        return lint::kind_of(file) != lint::FileKind::model;
    return is_named_like_a_model(file);
}

bool lies_below(const Path& path, const Path& folder) {
    const Path relative = Path(path_from_utf8(identity_of(path)))
                              .lexically_relative(path_from_utf8(identity_of(folder)));
    return !relative.empty() && *relative.begin() != ".." && relative != ".";
}

std::vector<Conversion> list_conversions(const Batch& batch) {
    std::vector<Conversion> conversions;
    const auto add = [&](const Path& input, const Path& tree, Path relative) {
        if (!batch.keep_extension) relative.replace_extension();
        conversions.push_back(
            {input, (batch.folder / relative) += path_from_utf8('.' + batch.extension), tree});
    };
    for (const Path& input : batch.inputs) {
        if (is_standard_stream(input)) throw usage_error("--out-dir cannot take standard input");
        if (std::error_code ignored; !is_directory(input, ignored)) {
            if (!is_named_like_a_companion(input))
                add(input, input.parent_path(), input.filename());
            continue;
        }
        // What an earlier run wrote below the input is no input.
        const bool holds_outputs = lies_below(batch.folder, input);
        for (const Path& file : files_below(input))
            if (is_wanted(file, batch) && !(holds_outputs && lies_below(file, batch.folder)))
                add(file, input, file.lexically_relative(input.lexically_normal()));
    }
    return conversions;
}

/// Also takes out a file that is named twice.
void refuse_clashes(std::vector<Conversion>& conversions) {
    std::unordered_map<std::string, Path> inputs_by_output;
    std::erase_if(conversions, [&](const Conversion& conversion) {
        const auto [known, is_new] =
            inputs_by_output.try_emplace(identity_of(conversion.output), conversion.input);
        if (is_new || identity_of(known->second) == identity_of(conversion.input)) return !is_new;
        throw Error(
            "output-clash", {},
            fmt::format("{} and {} would both be written to {}", path_to_utf8(known->second),
                        path_to_utf8(conversion.input), path_to_utf8(conversion.output)),
            known->second.filename() == conversion.input.filename()
                ? "name a folder that holds both, so that its layout is kept"
                : "--keep-extension tells them apart",
            Fault::usage);
    });
    for (const Conversion& conversion : conversions) {
        const auto writer = inputs_by_output.find(identity_of(conversion.input));
        if (writer != inputs_by_output.end() && writer->second != conversion.input)
            throw Error("output-clash", {},
                        fmt::format("converting {} would replace the input {}",
                                    path_to_utf8(writer->second), path_to_utf8(conversion.input)),
                        "choose another --out-dir", Fault::usage);
    }
}

}  // namespace

Outcome convert_batch(const Batch& batch, ConvertFile convert, Context& context) {
    const Path example = example_output(batch);
    if (!lint::is_named_like_json(example) && lint::kind_of(example) == lint::FileKind::model)
        context.check_output(example);
    std::vector<Conversion> conversions = list_conversions(batch);
    refuse_clashes(conversions);
    if (conversions.empty()) throw Error("no-input", {}, "there is no model among the inputs");

    for (const Conversion& conversion : conversions) context.inputs_of_jobs().add(conversion.input);
    std::size_t with_warnings = 0;
    const auto work = [&](std::size_t i, Context& job) {
        job.trust_folder(conversions[i].tree);
        job.diagnostics.about(path_to_utf8(conversions[i].input),
                              [&] { convert(conversions[i].input, conversions[i].output, job); });
        job.discard_text();
    };
    const auto record = [&](std::size_t i, const Context& job) {
        if (!context.settings.depfile.empty())
            context.add_rule(job.dependencies_of(conversions[i].output));
        with_warnings += job.has_warnings() ? 1 : 0;
    };
    JobTally tally;
    run_jobs({conversions.size(), batch.threads, work, record}, context, tally);

    context.report(fmt::format(
        "converted {} of {} into {}{}{}\n", tally.done, counted(tally.done + tally.failed, "file"),
        printable(path_to_utf8(batch.folder)),
        with_warnings > 0 ? fmt::format("; {} with warnings", with_warnings) : "",
        tally.failed > 0 ? fmt::format("; {} failed", tally.failed) : ""));
    return tally.outcome;
}

}  // namespace rigmill::cli
