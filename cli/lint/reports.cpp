#include "cli/lint/reports.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "formats/syntax/json/writer.h"
#include "lib/core/encoding.h"
#include "lib/core/paths.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"

namespace rigmill::lint {
namespace {

template <class Predicate>
std::string percent_encoded(std::string_view text, Predicate needs_encoding) {
    std::string encoded;
    for (const char c : text)
        encoded += needs_encoding(c) ? fmt::format("%{:02X}", static_cast<unsigned char>(c))
                                     : std::string(1, c);
    return encoded;
}

std::string with_forward_slashes(std::string file) {
    if constexpr (Path::preferred_separator == '\\') std::ranges::replace(file, '\\', '/');
    return file;
}

std::string github_property(std::string_view text) {
    return percent_encoded(printable(text),
                           [](char c) { return c == '%' || c == ':' || c == ','; });
}

std::string github_message(std::string_view text) {
    return percent_encoded(printable(text), [](char c) { return c == '%'; });
}

std::string uri_of(const std::string& file) {
    const bool is_absolute = path_from_utf8(file).is_absolute();
    std::string path = percent_encoded(with_forward_slashes(file), [&](char c) {
        const bool is_plain = is_letter(c) || is_digit(c) || (c == ':' && is_absolute) ||
                              std::string_view("/-._~").find(c) != std::string_view::npos;
        return !is_plain;
    });
    if (!is_absolute) return path;
    return (path.starts_with('/') ? "file://" : "file:///") + path;
}

std::string with_count(const Diagnostic& diagnostic) {
    if (diagnostic.count == 1) return diagnostic.message;
    return fmt::format("{} ({} times)", diagnostic.message, diagnostic.count);
}

void write_sarif_rule(json::Writer& json, std::string_view name) {
    json.begin_object().field("id", name);
    if (const Rule* rule = find_rule(name)) {
        json.key("shortDescription").begin_object().field("text", rule->summary).end();
        json.key("fullDescription").begin_object().field("text", rule->explanation).end();
        json.key("defaultConfiguration")
            .begin_object()
            .field("level", to_string(rule->level))
            .end();
    }
    json.end();
}

void write_sarif_location(json::Writer& json, const Location& where) {
    json.begin_object().key("physicalLocation").begin_object();
    json.key("artifactLocation").begin_object().field("uri", uri_of(where.file)).end();
    if (where.line > 0) {
        json.key("region").begin_object().field("startLine", where.line);
        if (where.column > 0) json.field("startColumn", where.column);
        json.end();
    } else if (where.offset) {
        json.key("region").begin_object().field("byteOffset", *where.offset).end();
    }
    json.end().end();
}

const char* heading_for(Rule::Subject subject) {
    switch (subject) {
        case Rule::Subject::actions: return "Lint: .ACT files";
        case Rule::Subject::callbacks: return "Lint: .CBD files";
        case Rule::Subject::both: return "Lint: .ACT and .CBD files";
        case Rule::Subject::models: return "Lint: models";
        case Rule::Subject::reading: return "Reading";
        case Rule::Subject::editing: return "Editing";
        case Rule::Subject::writing: return "Writing";
        case Rule::Subject::running: break;
    }
    return "Runs and builds";
}

std::string markdown_heading(const Rule& first) {
    return fmt::format(
        "\n## {}\n\n{}\n", heading_for(first.subject),
        first.is_checked_by_lint()
            ? "| Rule | Level | When, and what the game does | `--fix` repairs |\n|---|---|---|---|"
            : "| Rule | Usual level | When, and what follows |\n|---|---|---|");
}

std::string markdown_row(const Rule& rule) {
    const std::string alias = rule.alias.empty() ? "" : fmt::format(" or `{}`", rule.alias);
    const std::string fix = rule.is_checked_by_lint() ? fmt::format(" {} |", rule.fix) : "";
    return fmt::format("| `{}`{} | {} | **{}.** {} |{}\n", rule.name, alias, to_string(rule.level),
                       rule.summary, rule.explanation, fix);
}

}  // namespace

void put_fields_of(const Diagnostic& diagnostic, json::Writer& json) {
    json.field("rule", diagnostic.rule)
        .field("level", to_string(diagnostic.level))
        .field("file", diagnostic.where.file)
        .field("line", diagnostic.where.line)
        .field("column", diagnostic.where.column);
    if (diagnostic.where.offset) json.field("offset", *diagnostic.where.offset);
    json.field("message", diagnostic.message);
    if (!diagnostic.hint.empty()) json.field("hint", diagnostic.hint);
    json.field("count", diagnostic.count);
}

std::string as_json(std::span<const Finding> findings) {
    json::Writer json;
    json.begin_object().key("diagnostics").begin_array();
    for (const Finding& finding : findings) {
        put_fields_of(finding.diagnostic, json.begin_object());
        json.field("fixable", finding.fixable).end();
    }
    return json.end().end().finish();
}

std::string as_github_annotations(std::span<const Finding> findings) {
    std::string text;
    for (const Finding& finding : findings) {
        const Diagnostic& diagnostic = finding.diagnostic;
        const Location& where = diagnostic.where;
        text += fmt::format("::{} file={}", to_string(diagnostic.level),
                            github_property(with_forward_slashes(where.file)));
        if (where.line > 0) text += fmt::format(",line={}", where.line);
        if (where.column > 0) text += fmt::format(",col={}", where.column);
        text += fmt::format(",title={}::{}", github_property(diagnostic.rule),
                            github_message(with_count(diagnostic)));
        if (!diagnostic.hint.empty()) text += "%0A" + github_message(diagnostic.hint);
        text += '\n';
    }
    return text;
}

std::string as_sarif(std::span<const Finding> findings) {
    std::vector<std::string_view> rules;
    for (const Rule& rule : all_rules())
        if (rule.is_checked_by_lint()) rules.push_back(rule.name);
    for (const Finding& finding : findings)
        if (std::ranges::count(rules, finding.diagnostic.rule) == 0)
            rules.emplace_back(finding.diagnostic.rule);

    json::Writer json(6);
    json.begin_object()
        .field("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
        .field("version", "2.1.0");
    json.key("runs").begin_array().begin_object();
    json.key("tool").begin_object().key("driver").begin_object();
    json.field("name", "rigmill").field("version", RIGMILL_VERSION).key("rules").begin_array();
    for (const std::string_view rule : rules) write_sarif_rule(json, rule);
    json.end().end().end();

    json.field("columnKind", "unicodeCodePoints").key("results").begin_array();
    for (const Finding& finding : findings) {
        const Diagnostic& diagnostic = finding.diagnostic;
        const std::string hint = diagnostic.hint.empty() ? "" : "; " + diagnostic.hint;
        json.begin_object()
            .field("ruleId", diagnostic.rule)
            .field("ruleIndex", std::ranges::find(rules, diagnostic.rule) - rules.begin())
            .field("level", to_string(diagnostic.level));
        json.key("message").begin_object().field("text", with_count(diagnostic) + hint).end();
        json.key("locations").begin_array();
        write_sarif_location(json, diagnostic.where);
        json.end().end();
    }
    return json.end().end().end().end().finish();
}

std::string rules_as_json() {
    json::Writer json;
    json.begin_object().key("rules").begin_array();
    for (const Rule& rule : all_rules())
        json.begin_object()
            .field("rule", rule.name)
            .field("level", to_string(rule.level))
            .field("summary", rule.summary)
            .field("explanation", rule.explanation)
            .field("fixable", !rule.fix.empty())
            .field("alias", rule.alias)
            .end();
    return json.end().end().finish();
}

std::string rules_as_markdown() {
    std::string text =
        "# Rules\n\n"
        "<!-- Generated: rigmill lint --list-rules --format github > docs/rules.md -->\n\n"
        "Every message ends with the name of its rule, in brackets. `rigmill lint --explain RULE` "
        "prints\n"
        "a row of this page, and `--ignore RULE,...` silences a rule's notes and warnings in any "
        "command.\n"
        "Where a rule has two names, either stands for both. [lint.md](lint.md) says how to run "
        "the\n"
        "checks of the first four tables; lint also reports what it meets in reading.\n";
    const Rule* previous = nullptr;
    for (const Rule& rule : all_rules()) {
        if (previous == nullptr || previous->subject != rule.subject)
            text += markdown_heading(rule);
        text += markdown_row(rule);
        previous = &rule;
    }
    return text;
}

}  // namespace rigmill::lint
