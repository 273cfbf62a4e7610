#pragma once

#include <string>

#include "cli/lint/lint.h"

// Lint's results for people to read.
namespace rigmill::cli {

/// As any diagnostic, with the source line and a caret between the message and the hint.
std::string render(const lint::Finding& finding, bool colour);

std::size_t count_at(Level level, const lint::Result& result);
std::string lint_summary(const lint::Result& result);

std::string rules_as_text();

/// Throws a usage Error if there is no such rule.
std::string explain_rule(const std::string& name);

}  // namespace rigmill::cli
