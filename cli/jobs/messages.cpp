#include "cli/jobs/messages.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "cli/frame/table.h"
#include "lib/core/text.h"

namespace rigmill::cli {
namespace {

/// --strict may fail a thousand jobs for one reason, so its errors wait to be folded like warnings.
bool is_printed_at_once(const Diagnostic& finding, const Account& account) {
    return finding.level == Level::error && account.status == Account::Status::failed &&
           account.result.findings.back().rule != "strict";
}

/// One finding, and the other jobs that have it too.
struct SharedProblem {
    Diagnostic finding;
    const Account* latest = nullptr;
    std::vector<std::string> others;
};

/// The same words about two models, or about their outputs, are one problem. At two places in
/// files, or about two side files, they are two.
std::string identity_of_problem(const Diagnostic& finding, const Account& account) {
    const Location& where = finding.where;
    const bool is_about_job =
        where.line == 0 && !where.offset &&
        (where.file.empty() || where.file == account.input ||
         account.status == Account::Status::failed ||
         std::ranges::count(account.result.outputs, where.file, &JobResult::File::path) > 0);
    return fmt::format("{}\n{}\n{}\n{}", finding.rule, to_string(finding.level), finding.message,
                       is_about_job ? "" : to_string(where));
}

std::vector<SharedProblem> fold_findings(std::span<const Account* const> accounts) {
    std::vector<SharedProblem> problems;
    std::map<std::string, std::size_t> numbers;
    for (const Account* account : accounts) {
        for (const Diagnostic& finding : account->result.findings) {
            if (is_printed_at_once(finding, *account)) continue;
            const auto [known, is_new] =
                numbers.try_emplace(identity_of_problem(finding, *account), problems.size());
            if (is_new) problems.push_back({finding, account});
            SharedProblem& problem = problems[known->second];
            if (problem.finding.where.file.empty()) problem.finding.where.file = account->input;
            if (problem.finding.hint.empty()) problem.finding.hint = finding.hint;
            if (std::exchange(problem.latest, account) != account)
                problem.others.push_back(account->label);
        }
    }
    return problems;
}

/// "a, b and 7 more".
std::string first_few(std::span<const std::string> names, std::size_t most) {
    if (names.size() <= most) return join(names, ", ");
    return fmt::format("{} and {} more", join(names.first(most), ", "), names.size() - most);
}

std::string summary_by_rule(std::span<const Account* const> accounts) {
    TableRows rows{{"rule", "level", "models", "what it means", "what helps"}};
    for (const RuleTally& tally : tally_rules(accounts)) {
        const Rule* rule = find_rule(tally.rule);
        std::string summary(rule ? rule->summary : "");
        std::erase(summary, '`');
        rows.push_back({tally.rule, to_string(tally.level), std::to_string(tally.jobs), summary,
                        join(tally.flags, ", ")});
    }
    if (rows.size() == 1) return "";
    return "\nsummary:\n" + format_table(rows, "llrll") +
           "--ignore RULE silences a warning, and --report FILE.html shows each model's.\n";
}

/// "12 .dds, 3 .cfg", the commonest first.
std::string counts_by_extension(std::span<const Path> files) {
    std::map<std::string, std::size_t> counts;
    for (const Path& file : files) ++counts[extension_of(file)];
    std::multimap<std::size_t, std::string, std::greater<>> commonest;
    for (const auto& [extension, count] : counts) commonest.emplace(count, extension);
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [count, extension] : commonest)
        parts.push_back(
            fmt::format("{} {}", count, extension.empty() ? "without extension" : '.' + extension));
    return join(parts, ", ");
}

}  // namespace

const char* reason_text(PassedOver::Reason reason) {
    switch (reason) {
        case PassedOver::Reason::other_kind: return "not of a kind to convert";
        case PassedOver::Reason::not_chosen: return "not named in --from";
        case PassedOver::Reason::only_by_name: return "taken only when --from names the kind";
        case PassedOver::Reason::part: return "part of another model";
        case PassedOver::Reason::earlier_output: break;
    }
    return "written by an earlier run";
}

void print_failure(const Account& account, const Context& context) {
    const Stream& stream = context.console.err;
    for (Diagnostic finding : account.result.findings) {
        if (!is_printed_at_once(finding, account)) continue;
        if (finding.where.file.empty()) finding.where.file = account.input;
        stream.write(render(finding, stream.colour));
    }
}

void print_findings(std::span<const Account> accounts, const Context& context) {
    std::vector<const Account*> ran;
    for (const Account& account : accounts)
        if (account.status == Account::Status::done || account.status == Account::Status::failed)
            ran.push_back(&account);

    const Stream& stream = context.console.err;
    std::set<std::string> hints_given;
    for (SharedProblem& problem : fold_findings(ran)) {
        Diagnostic& finding = problem.finding;
        if (context.settings.quiet && finding.level != Level::error) continue;
        if (!problem.others.empty())
            finding.message += fmt::format(" (also in {})", first_few(problem.others, 2));
        if (!hints_given.insert(finding.rule + '\n' + finding.hint).second) finding.hint.clear();
        stream.write(render(finding, stream.colour));
    }
    if (ran.size() > 1 && !context.settings.quiet) stream.write(summary_by_rule(ran));
}

std::vector<std::string> passed_over_lines(std::span<const PassedOver> files) {
    constexpr std::size_t most_names = 5;
    std::map<PassedOver::Reason, std::vector<Path>> by_reason;
    for (const PassedOver& passed : files) by_reason[passed.reason].push_back(passed.file);
    std::vector<std::string> lines;
    lines.reserve(by_reason.size());
    for (const auto& [reason, paths] : by_reason) {
        std::vector<std::string> names;
        for (std::size_t i = 0; i < std::min(paths.size(), most_names); ++i)
            names.push_back(path_to_utf8(paths[i]));
        lines.push_back(fmt::format(
            "passed over {} ({}): {}", counted(paths.size(), "file"), reason_text(reason),
            printable(paths.size() > most_names ? counts_by_extension(paths) : join(names, ", "))));
    }
    return lines;
}

}  // namespace rigmill::cli
