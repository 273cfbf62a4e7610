#pragma once

#include <span>
#include <string>

#include "cli/lint/finding.h"
#include "formats/syntax/json/writer.h"

// Findings for programs to read.
namespace rigmill::lint {

/// Into an object that the caller has begun.
void put_fields_of(const Diagnostic& diagnostic, json::Writer& json);

std::string as_json(std::span<const Finding> findings);

/// Workflow commands, which GitHub Actions shows as annotations.
std::string as_github_annotations(std::span<const Finding> findings);

/// SARIF 2.1.0.
std::string as_sarif(std::span<const Finding> findings);

/// The table of rules.
std::string rules_as_json();

/// The whole of docs/rules.md.
std::string rules_as_markdown();

}  // namespace rigmill::lint
