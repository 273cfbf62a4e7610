#pragma once

#include <functional>
#include <optional>

#include "lib/core/diagnostic.h"

namespace rigmill::cli {

/// The program's exit codes.
enum class Outcome { done = 0, findings = 1, cannot_run = 2 };

/// The exit code that a failure gives.
Outcome outcome_of(const Error& error);

/// Runs `work`, and returns whatever it throws as an Error.
std::optional<Error> failure_of(const std::function<void()>& work);

}  // namespace rigmill::cli
