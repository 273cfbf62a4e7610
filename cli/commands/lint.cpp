#include "cli/lint/lint.h"

#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "cli/frame/standard_streams.h"
#include "cli/lint/model_checks.h"
#include "cli/lint/reports.h"
#include "cli/lint/text.h"
#include "formats/common/textures/index.h"
#include "formats/io.h"
#include "lib/core/disk.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

class Lint final : public Command, public Step {
    enum class Style { text, json, github, sarif };

    void declare(Flags& flags, Settings& settings) override {
        flags.paths("PATH", "", paths_, "Files, and folders to search");
        flags.path("--model", "FILE", options_.model,
                   "The model with the sets (default: the one of the same base name)");
        flags.number("--tracks", "N", options_.tracks, Numbers::whole_positive,
                     "How many tracks the game's mixer has");
        flags.path("--root", "DIR", options_.root, "The game's working folder, to find sounds in");
        flags.number("--max-influences", "N", options_.max_influences, Numbers::whole_positive,
                     "The most bones for a vertex (default 4)");
        flags
            .choice("--format", style_,
                    {{"text", Style::text},
                     {"json", Style::json},
                     {"github", Style::github},
                     {"sarif", Style::sarif}},
                    "How to print the findings (default text)")
            .role = Flag::Role::command_line_only;
        declare_ignore_flag(flags, options_.ignored_rules);
        flags.toggle("--fix", options_.fix, "Make the repairs that have only one possible meaning")
            .role = Flag::Role::command_line_only;
        flags.toggle("--list-rules", list_rules_, "List the rules").role =
            Flag::Role::command_line_only;
        flags.text("--explain", "RULE", explained_, "Say what a rule is about").role =
            Flag::Role::command_line_only;
        declare_reading_flags(flags, settings);
    }

    Outcome run(Context& context) override {
        if (list_rules_ || !explained_.empty()) {
            context.print(list_rules_ ? listed_rules() : explain_rule(explained_));
            return Outcome::done;
        }
        if (paths_.empty())
            throw usage_error("PATH is missing", "'rigmill lint .' checks all below this folder");
        context.settings.ignored.insert(options_.ignored_rules);
        prepare(context.settings);
        lint::Result result = check_paths(context);
        if (context.settings.strict)
            for (lint::Finding& finding : result.findings) finding.diagnostic.level = Level::error;

        print(result, context);
        for (OutputFile& file : result.repaired_files) {
            context.rewritable.add(file.path);
            context.write_file(std::move(file));
        }
        if (!result.could_read_all) return Outcome::cannot_run;
        return count_at(Level::error, result) > 0 ? Outcome::findings : Outcome::done;
    }

    lint::Result check_paths(const Context& context) {
        for (const Path& path : paths_)
            if (is_folder(path)) index_textures(options_.read, {path});
        if (std::erase_if(paths_, is_standard_stream) == 0)
            return lint::lint_paths(paths_, options_);
        if (options_.fix) throw usage_error("--fix cannot repair standard input");
        const OutputFile piped = context.read_standard_input();
        return lint::lint_paths(paths_, options_, &piped);
    }

    std::string listed_rules() const {
        if (style_ == Style::sarif) return lint::as_sarif({});
        if (style_ == Style::json) return lint::rules_as_json();
        return style_ == Style::github ? lint::rules_as_markdown() : rules_as_text();
    }

    /// A job may have an action file for its input, which makes no scene.
    Scene read(const Path& input, Context& context) override {
        if (lint::kind_of(input) == lint::FileKind::model) return context.read_model(input);
        paths_.push_back(input);
        const Path model =
            options_.model.empty() ? lint::Siblings().model_of(input) : options_.model;
        has_model_ = !model.empty();
        checks_model_ = false;
        if (!has_model_) return {};
        context.name_model(model);
        Diagnostics unheard;
        return read_scene(model, unheard, context.settings.read);
    }

    /// Checks the scene as it is by now, and the action files against its clips.
    void apply(Scene& scene, Context& context) override {
        lint::Result result;
        if (checks_model_) result.findings = lint::check_model(scene, options_);
        const lint::KnownSets sets(scene);
        for (const Path& path : action_files_for(scene, context)) {
            if (lint::kind_of(path) == lint::FileKind::model) continue;
            const lint::Result found = lint::lint_ini(context.read_file(path).bytes(), path,
                                                      has_model_ ? &sets : nullptr, options_);
            result.findings.insert(result.findings.end(), found.findings.begin(),
                                   found.findings.end());
        }
        for (const lint::Finding& finding : result.findings)
            context.diagnostics.add(finding.diagnostic);
        if (const std::size_t errors = count_at(Level::error, result); errors > 0)
            throw Error("lint", {}, "lint found " + counted(errors, "error"));
    }

    /// Those that the step names, or else the one beside the model.
    std::vector<Path> action_files_for(const Scene& scene, Context& context) const {
        if (!paths_.empty()) {
            std::vector<Path> files = lint::files_to_lint(paths_, false);
            if (files.empty() && !options_.ignored_rules.contains("no-input"))
                context.diagnostics.add(lint::nothing_to_check(paths_.front()));
            return files;
        }
        if (scene.source.files.empty()) return {};
        const Path beside = lint::Siblings().actions_of(path_from_utf8(scene.source.files.front()));
        return beside.empty() ? std::vector<Path>() : std::vector{beside};
    }

    void prepare(Settings& settings) override {
        if (!options_.root.empty() && !is_folder(options_.root))
            throw usage_error(
                fmt::format("--root needs a folder, not '{}'", path_to_utf8(options_.root)));
        options_.read = settings.read;
        options_.ignored_rules.insert(settings.ignored);
    }

    void print(const lint::Result& result, Context& context) const {
        if (style_ == Style::json) return context.print(lint::as_json(result.findings));
        if (style_ == Style::sarif) return context.print(lint::as_sarif(result.findings));
        if (style_ == Style::github)
            return context.print(lint::as_github_annotations(result.findings));
        for (const lint::Finding& finding : result.findings)
            if (!context.settings.quiet || finding.diagnostic.level == Level::error)
                context.print(render(finding, context.console.out.colour));
        context.report(lint_summary(result));
    }

    std::vector<Path> paths_;
    lint::Options options_;
    Style style_ = Style::text;

    std::string explained_;
    bool list_rules_ = false;
    bool has_model_ = true;
    bool checks_model_ = true;
};

}  // namespace

CommandEntry lint_command() {
    return {
        "lint", "Check .ACT files, .CBD files and models",
        "Says what a game will really do with each mistake. Exits with 1 on an error, and on a\n"
        "warning only with --strict. In a file, the comment '; rigmill: ignore RULE' covers the\n"
        "next line or section, and '; rigmill: ignore-file RULE' all of it.",
        "rigmill lint hero.act --model hero.x --tracks 4", make_command<Lint>};
}

}  // namespace rigmill::cli
