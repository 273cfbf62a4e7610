#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/jobs/account.h"

// What a batch or a build says on the terminal.
namespace rigmill::cli {

/// A file among a batch's inputs that was not converted.
struct PassedOver {
    enum class Reason { other_kind, not_chosen, only_by_name, part, earlier_output };

    Path file;
    Reason reason = Reason::other_kind;
};

const char* reason_text(PassedOver::Reason reason);

/// Prints why a job failed, as soon as it has.
void print_failure(const Account& account, const Context& context);

/// Prints the other findings of the jobs that ran, each problem once, and then a summary by rule.
void print_findings(std::span<const Account> accounts, const Context& context);

/// A line for each reason. It names a few files, and counts many by their extensions.
std::vector<std::string> passed_over_lines(std::span<const PassedOver> files);

}  // namespace rigmill::cli
