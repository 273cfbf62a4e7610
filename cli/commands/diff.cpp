#include <exception>
#include <utility>

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/frame/look_flags.h"
#include "cli/frame/standard_streams.h"
#include "formats/common/look/compare_looks.h"
#include "formats/registry.h"
#include "formats/syntax/json/writer.h"
#include "lib/compare/compare.h"
#include "lib/core/parallel.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

std::string diff_json(const Comparison& comparison) {
    const Deviation& worst = comparison.worst;
    json::Writer json;
    json.begin_object().field("equal", comparison.alike()).field("tolerance", comparison.tolerance);
    json.key("worst").begin_object().field("distance", worst.distance).field("node", worst.node);
    if (worst.clip) json.field("clip", *worst.clip).field("seconds", worst.seconds);
    json.end();
    const auto list = [&](const char* key, const std::vector<Difference>& findings) {
        json.key(key).begin_array();
        for (const Difference& finding : findings)
            json.begin_object().field("kind", finding.kind).field("message", finding.message).end();
        json.end();
    };
    list("differences", comparison.differences);
    list("remarks", comparison.remarks);
    return json.end().finish();
}

std::string diff_text(const Comparison& comparison) {
    std::string text;
    for (const Difference& difference : comparison.differences)
        text += fmt::format("{}: {}\n", difference.kind, printable(difference.message));
    for (const Difference& remark : comparison.remarks)
        text += fmt::format("{} (not counted): {}\n", remark.kind, printable(remark.message));
    const std::string worst = comparison.worst.distance > 0
                                  ? "at most " + printable(to_string(comparison.worst))
                                  : "no vertex or node is apart";
    return text + fmt::format("{}: {} ({} compared, tolerance {:.4g})\n",
                              comparison.alike() ? "alike" : "different", worst,
                              counted(comparison.poses, "pose"), comparison.tolerance);
}

ModelToCompare prepared_for_diff(Scene scene, Context& context) {
    context.restyle(scene);
    std::optional<Format> format = format_read_from(scene);
    std::vector<Look> looks = loaded_looks(scene, context.settings.read.limits);
    return {std::move(scene), std::move(format), std::move(looks)};
}

/// Reads both models at once. The findings of `a` come first, and its error wins.
std::pair<ModelToCompare, ModelToCompare> read_both_models(const Path& a, const Path& b,
                                                           Context& context) {
    Context of_b(context.console);
    of_b.settings = context.settings;
    of_b.name_model(a);  // Else it takes `b` for the model that --skin is meant for.
    std::pair<ModelToCompare, ModelToCompare> models;
    std::exception_ptr failure_of_b;
    const auto read_a = [&] { models.first = prepared_for_diff(context.read_model(a), context); };
    const auto read_b = [&] {
        try {
            models.second = prepared_for_diff(of_b.read_model_keeping_rate(b), of_b);
        } catch (const Error&) {
            failure_of_b = std::current_exception();
        }
    };
    // An error in `a` must not wait for a pipe, and what is withheld goes by the order of reading.
    const bool in_turn = is_standard_stream(b) || !context.settings.confining_folder.empty();
    do_both(read_a, read_b, !in_turn);
    for (const Diagnostic& finding : of_b.diagnostics.all()) context.diagnostics.add(finding);
    if (failure_of_b) std::rethrow_exception(failure_of_b);
    return models;
}

class Diff final : public Command {
    void declare(Flags& flags, Settings& settings) override {
        flags.path("A", "", first_, "One model").required = true;
        flags.path("B", "", second_, "The other, in any format").required = true;
        flags.number("--tolerance", "D", tolerance_, Numbers::not_negative,
                     "A distance in model units (default: 0.01% of the model's size)");
        flags.toggle("--json", json_, "Print JSON");
        declare_reading_flags(flags, settings);
        declare_look_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        // Two files that may both omit their rate are compared as Direct3D would play them.
        context.settings.read.counts_seconds = counts_seconds(first_) || counts_seconds(second_);
        context.settings.read.only_to_inspect = true;
        const auto [first, second] = read_both_models(first_, second_, context);
        const SceneLooks looks = looks_to_compare(first, second, context.settings.read.limits);
        const Comparison comparison = compare_scenes(first.scene, second.scene, tolerance_, looks);
        if (json_)
            context.print(diff_json(comparison));
        else
            context.report(diff_text(comparison));
        return comparison.alike() ? Outcome::done : Outcome::findings;
    }

    Path first_;
    Path second_;
    std::optional<float> tolerance_;
    bool json_ = false;
};

}  // namespace

CommandEntry diff_command() {
    return {
        "diff", "Say whether two models look and move alike",
        "Compares hierarchy, surfaces, materials, and skinned poses at and between all keys,\n"
        "whatever the order of the vertices. Exits with 1 if they differ. What B's format cannot\n"
        "hold of A's materials is a remark. --source-tps holds for A, and for B only if B has no\n"
        "tick rate of its own.",
        "rigmill diff hero.x hero.glb", make_command<Diff>};
}

}  // namespace rigmill::cli
