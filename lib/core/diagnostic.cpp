#include "lib/core/diagnostic.h"

#include <algorithm>

#include <fmt/core.h>

namespace rigmill {

Error::Error(std::string rule, Location where, std::string message, std::string hint, Fault fault)
    : diagnostic_{std::move(rule), Level::error, std::move(where), std::move(message),
                  std::move(hint)},
      fault_(fault) {}

void Error::blame(const std::string& file) {
    if (diagnostic_.where.file.empty()) diagnostic_.where.file = file;
}

Error usage_error(std::string message, std::string hint) {
    return {"usage", {}, std::move(message), std::move(hint), Fault::usage};
}

void Diagnostics::add(Diagnostic diagnostic) {
    constexpr std::size_t most_per_rule = 50;
    if (diagnostic.where.file.empty()) diagnostic.where.file = file_;

    std::vector<std::size_t>& siblings =
        by_rule_and_file_[{diagnostic.rule, diagnostic.where.file}];
    const auto repeat = std::ranges::find_if(
        siblings, [&](std::size_t i) { return all_[i].message == diagnostic.message; });
    if (repeat == siblings.end() && siblings.size() < most_per_rule) {
        siblings.push_back(all_.size());
        all_.push_back(std::move(diagnostic));
        return;
    }
    Diagnostic& folded = all_[repeat == siblings.end() ? siblings.back() : *repeat];
    folded.count += diagnostic.count;
    folded.level = std::max(folded.level, diagnostic.level);
}

void Diagnostics::note(std::string rule, Location where, std::string message, std::string hint) {
    add({std::move(rule), Level::note, std::move(where), std::move(message), std::move(hint)});
}

void Diagnostics::warn(std::string rule, Location where, std::string message, std::string hint) {
    add({std::move(rule), Level::warning, std::move(where), std::move(message), std::move(hint)});
}

bool Diagnostics::has_warnings() const {
    return std::ranges::any_of(all_, [](const Diagnostic& d) { return d.level != Level::note; });
}

const char* to_string(Level level) {
    switch (level) {
        case Level::note: return "note";
        case Level::warning: return "warning";
        case Level::error: break;
    }
    return "error";
}

std::string to_string(const Location& where) {
    if (where.line > 0 && where.column > 0)
        return fmt::format("{}:{}:{}", where.file, where.line, where.column);
    if (where.line > 0) return fmt::format("{}:{}", where.file, where.line);
    if (where.offset) return fmt::format("{}:{:#x}", where.file, *where.offset);
    return where.file;
}

}  // namespace rigmill
