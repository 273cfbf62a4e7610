#include "cli/lint/ini_report.h"

#include <algorithm>

#include <fmt/core.h>

#include "cli/lint/suppressions.h"
#include "lib/core/rules.h"
#include "lib/core/text.h"

namespace rigmill::lint {

IniReport::IniReport(const ini::Document& document, const Options& options)
    : document_(document), options_(options), storage_(document.storage()) {
    read_suppressions();
}

void IniReport::read_suppressions() {
    using Kind = ini::Line::Kind;
    std::vector<Spot> named;
    std::vector<std::string_view> for_next_line;
    for (const ini::Line& line : document_.lines()) {
        if (line.kind == Kind::section) headings_.insert(line.number);
        const Suppression suppression = parse_suppression(line.text).value_or(Suppression());
        for (const std::string_view rule : suppression.rules) {
            named.push_back({&line, rule});
            if (suppression.whole_file)
                ignored_.emplace(rule, 0);
            else
                for_next_line.push_back(rule);
        }
        if (line.kind == Kind::blank || line.kind == Kind::comment) continue;
        for (const std::string_view rule : for_next_line) ignored_.emplace(rule, line.number);
        for_next_line.clear();
    }
    for (const Spot& spot : named)
        if (find_rule(spot.part) == nullptr)
            add("unknown-rule", spot,
                fmt::format("there is no rule '{}' to ignore", document_.decode(spot.part)),
                suggest_rule(spot.part));
}

bool IniReport::is_ignored(std::string_view rule, const ini::Line* line) const {
    if (options_.ignored_rules.contains(rule) || ignored_.contains({rule, 0})) return true;
    if (line == nullptr) return false;
    const auto next_heading = headings_.upper_bound(line->number);
    return ignored_.contains({rule, line->number}) ||
           (next_heading != headings_.begin() &&
            ignored_.contains({rule, *std::prev(next_heading)}));
}

void IniReport::add(std::string_view rule, Spot spot, std::string message, std::string hint,
                    std::vector<ini::Edit> fix) {
    if (is_ignored(rule, spot.line)) return;
    Finding finding{{std::string(rule), find_rule(rule)->level, at_line(1, 1), std::move(message),
                     std::move(hint)}};
    if (spot.line != nullptr) {
        finding.diagnostic.where = document_.locate(*spot.line, spot.part);
        finding.excerpt = excerpt_of(spot.line->text, spot.part, options_.read.codepage);
    }
    finding.fixable = !fix.empty();
    findings_.push_back(std::move(finding));
    edits_.insert(edits_.end(), fix.begin(), fix.end());
}

void IniReport::add_unsplit_model(Spot spot, const std::string& model) {
    if (has_unsplit_model_ || is_ignored("unknown-set", spot.line)) return;
    has_unsplit_model_ = true;
    add("unknown-set", spot,
        model + " has one unnamed timeline and no named sets: it must be split first",
        "'rigmill split --ranges FILE' cuts it into named clips");
}

void IniReport::add_encoding(std::string message, std::string hint, const ini::Storage& fix) {
    const ini::Line& first = document_.lines().front();
    if (is_ignored("encoding", &first)) return;
    add("encoding", {&first, first.text.substr(0, 0)}, std::move(message), std::move(hint));
    findings_.back().fixable = true;
    storage_ = fix;
}

std::vector<Finding> IniReport::take_findings() {
    std::ranges::stable_sort(findings_, {}, [](const Finding& finding) {
        return std::pair(finding.diagnostic.where.line, finding.diagnostic.where.column);
    });
    return std::move(findings_);
}

std::vector<ini::Edit> lift_comment(const ini::Document& document, const ini::Line& line,
                                    std::string_view comment) {
    const std::string_view code = trim(line.text.substr(0, comment.data() - line.text.data()));
    const std::string_view indent = line.text.substr(0, code.data() - line.text.data());
    return {{line.text.substr(0, 0),
             fmt::format("{}{}{}{}", indent, comment.starts_with(';') ? "" : "; ", comment,
                         document.line_end())},
            {line.text.substr(indent.size() + code.size()), ""}};
}

}  // namespace rigmill::lint
