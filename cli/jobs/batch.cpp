#include "cli/jobs/batch.h"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "cli/frame/standard_streams.h"
#include "cli/jobs/job_paths.h"
#include "cli/jobs/own_outputs.h"
#include "cli/jobs/runner.h"
#include "cli/lint/inputs.h"
#include "formats/common/textures/index.h"
#include "formats/registry.h"
#include "lib/core/disk.h"
#include "lib/core/folders.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// A name of the kind that the batch writes.
Path example_output(const Batch& batch) {
    return path_from_utf8("*." + batch.extension);
}

/// A batch that leaves out such a kind says how to ask for it.
bool is_read_only_on_request(const Path& file) {
    return !is_named_like_a_model(file) &&
           std::ranges::any_of(own_formats(), [&](const Format& format) {
               return std::ranges::count(format.extensions, extension_of(file)) > 0;
           });
}

/// Nothing for a file to convert. One that the user named need not be named like a model.
std::optional<PassedOver::Reason> reason_to_pass_over(const Path& file, bool was_named,
                                                      const Batch& batch) {
    using enum PassedOver::Reason;
    if (std::ranges::count(batch.kinds, extension_of(file)) > 0) return std::nullopt;
    const bool is_wanted = was_named ? !is_named_like_a_companion(file)
                           : lint::is_named_like_json(example_output(batch))
                               ? lint::kind_of(file) != lint::FileKind::model
                               : is_named_like_a_model(file);
    if (!is_wanted) return is_read_only_on_request(file) ? only_by_name : other_kind;
    if (!batch.kinds.empty()) return not_chosen;
    return std::nullopt;
}

bool lies_below(const Path& path, const Path& folder) {
    const Path relative =
        path_from_utf8(identity_of(path)).lexically_relative(path_from_utf8(identity_of(folder)));
    return !relative.empty() && *relative.begin() != ".." && relative != ".";
}

std::vector<Conversion> list_conversions(const Batch& batch, std::vector<PassedOver>& passed_over) {
    std::vector<Conversion> conversions;
    const auto add = [&](const Path& input, bool was_named, const Path& tree, Path relative) {
        if (const auto reason = reason_to_pass_over(input, was_named, batch)) {
            if (!batch.reports.include(input)) passed_over.push_back({input, *reason});
            return;
        }
        if (!batch.keep_extension) relative.replace_extension();
        conversions.push_back(
            {input, (batch.folder / relative) += path_from_utf8('.' + batch.extension), tree});
    };
    for (const Path& input : batch.inputs) {
        if (is_standard_stream(input)) throw usage_error("--out-dir cannot take standard input");
        if (!is_folder(input)) {
            add(input, true, input.parent_path(), input.filename());
            continue;
        }
        // What an earlier run wrote below the input is no input.
        const bool holds_outputs = lies_below(batch.folder, input);
        for (const Path& file : files_below(input))
            if (!holds_outputs || !lies_below(file, batch.folder))
                add(file, false, input, file.lexically_relative(input.lexically_normal()));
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
                : "--keep-extension tells them apart, and --from takes only some kinds",
            Fault::usage);
    });
    for (const Conversion& conversion : conversions) {
        const auto writer = inputs_by_output.find(identity_of(conversion.input));
        if (writer != inputs_by_output.end() && writer->second != conversion.input)
            throw Error("output-clash", {},
                        fmt::format("converting {} would replace the input {}",
                                    path_to_utf8(writer->second), path_to_utf8(conversion.input)),
                        "choose another --out-dir, or leave its kind out with --from",
                        Fault::usage);
    }
}

std::vector<Account> open_accounts(std::span<const Conversion> conversions, const Batch& batch,
                                   Context& context) {
    std::vector<Account> accounts;
    std::vector<Path> outputs;
    if (!context.settings.depfile.empty()) outputs.push_back(context.settings.depfile);
    for (const Conversion& conversion : conversions) {
        context.inputs.add(conversion.input);
        const std::string name = path_to_utf8(conversion.input);
        accounts.push_back({name, name});
        outputs.push_back(conversion.output);
    }
    batch.reports.refuse_clashes(outputs, context);
    return accounts;
}

std::string title_of_batch(const Batch& batch) {
    return batch.inputs.size() == 1 ? path_to_utf8(batch.inputs[0])
                                    : counted(batch.inputs.size(), "input");
}

/// Before any job writes, so that what one job finds does not depend on how far another has got.
std::vector<Path> index_input_folders(const Batch& batch, ReadOptions& options) {
    std::vector<Path> trees;
    for (const Path& input : batch.inputs)
        if (is_folder(input)) trees.push_back(input);
    index_textures(options, trees, {batch.folder});
    for (const Path& tree : options.texture_index->trees)
        options.texture_index->listings->list_tree(tree);
    return trees;
}

}  // namespace

Outcome convert_batch(const Batch& batch, const ConvertFile& convert, Context& context) {
    const Path example = example_output(batch);
    if (!lint::is_named_like_json(example) && lint::kind_of(example) == lint::FileKind::model)
        context.check_output(example);
    std::vector<PassedOver> passed_over;
    std::vector<Conversion> conversions = list_conversions(batch, passed_over);
    OwnOutputs own_outputs(batch.folder, conversions);
    own_outputs.pass_over(conversions, passed_over);
    refuse_clashes(conversions);
    if (conversions.empty())
        throw Error("no-input", {}, "there is no model among the inputs",
                    join(passed_over_lines(passed_over), "; "));

    std::vector<Account> accounts = open_accounts(conversions, batch, context);
    const std::vector<Path> trees = index_input_folders(batch, context.settings.read);
    std::size_t with_warnings = 0;
    const auto work = [&](std::size_t i, Context& job) {
        job.trusted_folders.add(conversions[i].tree);
        for (const Path& tree : trees) job.trusted_folders.add(tree);
        job.diagnostics.about(path_to_utf8(conversions[i].input),
                              [&] { convert(conversions[i].input, conversions[i].output, job); });
        job.discard_text();
    };
    const auto record = [&](std::size_t i, const Context& job) {
        if (!context.settings.depfile.empty())
            context.depfile.add_rule(
                dependencies_of(conversions[i].output, job.log(), job.diagnostics));
        with_warnings += job.has_warnings() ? 1 : 0;
        own_outputs.add(conversions[i].input, job.outputs().front());
    };
    const auto account_of = [&](std::size_t i) -> Account& { return accounts[i]; };
    JobTally tally;
    run_jobs({conversions.size(), batch.threads, work, record, account_of, batch.reports.detail()},
             context, tally);

    for (std::size_t i = 0; i < accounts.size(); ++i)
        if (accounts[i].status == Account::Status::passed_over)
            passed_over.push_back({conversions[i].input, PassedOver::Reason::part});
    own_outputs.compact();
    print_findings(accounts, context);
    context.report(fmt::format(
        "converted {} of {} into {}{}{}\n", tally.done, counted(tally.done + tally.failed, "file"),
        printable(path_to_utf8(batch.folder)),
        with_warnings > 0 ? fmt::format("; {} with warnings", with_warnings) : "",
        tally.failed > 0 ? fmt::format("; {} failed", tally.failed) : ""));
    for (const std::string& line : passed_over_lines(passed_over)) context.report(line + '\n');
    batch.reports.write(title_of_batch(batch), accounts, passed_over, context);
    return tally.outcome;
}

Outcome convert_and_report(const Batch& batch, const Path& output, const ConvertFile& convert,
                           Context& context) {
    const Conversion conversion{batch.inputs[0], output};
    std::vector<Account> accounts = open_accounts({&conversion, 1}, batch, context);
    const auto work = [&](std::size_t /*job*/, Context& job) {
        convert(conversion.input, output, job);
    };
    const auto record = [&](std::size_t /*job*/, const Context& job) {
        if (!context.settings.depfile.empty() && !job.outputs().empty())
            context.depfile.add_rule(dependencies_of(output, job.log(), job.diagnostics));
    };
    const auto account_of = [&](std::size_t /*job*/) -> Account& { return accounts[0]; };
    JobTally tally;
    run_jobs({1, 1, work, record, account_of, batch.reports.detail(), false}, context, tally);
    print_findings(accounts, context);
    batch.reports.write(title_of_batch(batch), accounts, {}, context);
    if (is_standard_stream(output)) context.discard_text();
    return tally.outcome;
}

}  // namespace rigmill::cli
