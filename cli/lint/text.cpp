#include "cli/lint/text.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/frame/console.h"
#include "cli/frame/table.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

std::string shown_source(std::string text) {
    std::ranges::replace(text, '\t', ' ');
    return printable(text);
}

std::string caret_lines(const lint::Excerpt& excerpt, std::size_t line, bool colour) {
    const std::string before = shown_source(excerpt.before);
    const std::string marked = shown_source(excerpt.marked);
    const std::string number = fmt::format("{:5}", line);
    const std::string caret =
        '^' + std::string(std::max<std::size_t>(character_count(marked), 1) - 1, '~');
    return fmt::format("{} | {}{}{}\n{} | {}{}\n", number, before, marked,
                       shown_source(excerpt.after), std::string(number.size(), ' '),
                       std::string(character_count(before), ' '),
                       colour ? "\x1b[1;32m" + caret + "\x1b[0m" : caret);
}

std::string wrapped(std::string_view paragraph) {
    constexpr std::size_t width = 80;
    std::string text;
    std::size_t line_start = 0;
    for (const std::string_view word : split_words(paragraph)) {
        const bool fits = text.size() - line_start + word.size() < width;
        if (!text.empty()) text += fits ? ' ' : '\n';
        if (!fits) line_start = text.size();
        text += word;
    }
    return text + '\n';
}

}  // namespace

std::string render(const lint::Finding& finding, bool colour) {
    std::string text = render(finding.diagnostic, colour);
    if (!finding.excerpt.empty())
        text.insert(text.find('\n') + 1,
                    caret_lines(finding.excerpt, finding.diagnostic.where.line, colour));
    return text;
}

std::size_t count_at(Level level, const lint::Result& result) {
    return std::ranges::count_if(result.findings, [&](const lint::Finding& finding) {
        return finding.diagnostic.level == level;
    });
}

std::string lint_summary(const lint::Result& result) {
    std::string text = "checked " + counted(result.files_checked, "file") + ": ";
    if (result.repairs > 0)
        text += fmt::format("made {} in {}; ", counted(result.repairs, "repair"),
                            counted(result.repaired_files.size(), "file"));
    if (result.findings.empty()) return text + "no findings\n";

    text += counted(count_at(Level::error, result), "error") + ", " +
            counted(count_at(Level::warning, result), "warning");
    if (const auto fixable = std::ranges::count(result.findings, true, &lint::Finding::fixable))
        text += fmt::format("; --fix repairs {}", fixable);
    return text + '\n';
}

std::string rules_as_text() {
    TableRows rows;
    for (const Rule& rule : all_rules())
        rows.push_back({std::string(rule.name), to_string(rule.level), std::string(rule.summary)});
    return format_table(rows, "lll");
}

std::string explain_rule(const std::string& name) {
    const Rule* rule = find_rule(name);
    if (rule == nullptr)
        throw usage_error(fmt::format("there is no rule '{}'", name), suggest_rule(name));
    std::string text =
        fmt::format("{} ({})\n\n{}", rule->name, to_string(rule->level),
                    wrapped(fmt::format("{}. {}", rule->summary, rule->explanation)));
    if (!rule->alias.empty()) text += fmt::format("\nIt is also called {}.\n", rule->alias);
    if (!rule->fix.empty()) text += '\n' + wrapped(fmt::format("--fix repairs {}.", rule->fix));
    return text;
}

}  // namespace rigmill::cli
