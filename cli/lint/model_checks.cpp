#include "cli/lint/model_checks.h"

#include <algorithm>

#include "cli/lint/scene_checks.h"
#include "cli/lint/suppressions.h"
#include "formats/io.h"
#include "formats/x/document.h"
#include "formats/x/locator.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

/// The rules that "rigmill: ignore-file" comments name.
void add_ignored_in(std::string_view text, RuleSet& ignored) {
    for (std::size_t at = 0; (at = text.find(suppression_marker)) != std::string_view::npos;) {
        text.remove_prefix(at);
        const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        if (const auto suppression = parse_suppression(line);
            suppression && suppression->whole_file)
            for (const std::string_view rule : suppression->rules) ignored.insert(rule);
        text.remove_prefix(line.size());
    }
}

void check_read_scene(const Scene& scene, std::string_view text, const Options& options,
                      Diagnostics& diagnostics) {
    const auto* document = dynamic_cast<const x::Document*>(scene.source.document.get());
    const bool has_places = document != nullptr && !document->flavour.is_compressed();
    const x::Locator locator =
        has_places && document->flavour.is_text() ? x::Locator(text) : x::Locator();
    const auto locate = [&](Index origin) {
        return has_places && origin < document->objects.size()
                   ? locator(document->objects[origin].offset)
                   : Location();
    };
    if (document != nullptr)
        for (const Diagnostic& diagnostic : document->strictness.all()) diagnostics.add(diagnostic);
    check_scene(scene, options.max_influences, locate, diagnostics);
}

/// Gives findings their source line, if the file is plain text.
void add_excerpts(std::vector<Finding>& findings, std::string_view text, const std::string& file,
                  int codepage) {
    const auto has_line = [&](const Finding& finding) {
        return finding.diagnostic.where.line > 0 && finding.diagnostic.where.file == file;
    };
    if (std::ranges::none_of(findings, has_line) || text.find('\0') != std::string_view::npos)
        return;
    const std::vector<std::string_view> lines = split_lines(text);
    for (Finding& finding : findings) {
        const Location& where = finding.diagnostic.where;
        if (!has_line(finding) || where.line > lines.size()) continue;
        const std::string_view line = lines[where.line - 1];
        const std::size_t start = std::min(std::max<std::size_t>(where.column, 1) - 1, line.size());
        const std::string_view rest = line.substr(start);
        finding.excerpt = excerpt_of(line, rest.substr(0, rest.find_first_of(" \t;,{")), codepage);
    }
}

std::vector<Finding> findings_of(const Diagnostics& diagnostics, const RuleSet& ignored) {
    std::vector<Finding> findings;
    for (Diagnostic diagnostic : diagnostics.all()) {
        if (diagnostic.level == Level::note || ignored.contains(diagnostic.rule)) continue;
        if (const Rule* rule = find_rule(diagnostic.rule); rule && rule->is_checked_by_lint())
            diagnostic.level = rule->level;
        findings.push_back({std::move(diagnostic)});
    }
    return findings;
}

}  // namespace

std::vector<Finding> check_model(const Scene& scene, const Options& options) {
    Diagnostics diagnostics;
    check_scene(
        scene, options.max_influences, [](Index /*origin*/) { return Location(); }, diagnostics);
    return findings_of(diagnostics, options.ignored_rules);
}

CheckedModel check_model(std::string_view bytes, const Path& path, const Options& options,
                         bool check) {
    const std::string file = path_to_utf8(path);
    std::string storage;
    const std::string_view text = plain_text(bytes, storage);

    CheckedModel model;
    Diagnostics diagnostics;
    std::optional<Diagnostic> failure;
    try {
        const Scene scene = decode_scene(bytes, path, diagnostics, options.read);
        model.sets.emplace(scene);
        if (!check) return model;
        diagnostics.about(file, [&] { check_read_scene(scene, text, options, diagnostics); });
    } catch (const Error& error) {
        // A part of a model is checked with the model, and is no fault by itself.
        if (check && error.diagnostic().rule == "companion-file") return model;
        failure = error.diagnostic();
    }

    RuleSet ignored = options.ignored_rules;
    add_ignored_in(text, ignored);
    if (check) model.findings = findings_of(diagnostics, ignored);
    if (failure && !options.ignored_rules.contains(failure->rule))
        model.findings.push_back({*failure});

    for (Finding& finding : model.findings)
        for (std::string* words : {&finding.diagnostic.message, &finding.diagnostic.hint})
            *words = to_utf8(*words, options.read.codepage);
    add_excerpts(model.findings, text, file, options.read.codepage);
    return model;
}

}  // namespace rigmill::lint
