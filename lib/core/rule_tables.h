#pragma once

#include "lib/core/rules.h"

// The two halves of the catalogue. After a change to either, print docs/rules.md again.
namespace rigmill {

std::span<const Rule> rules_of_lint();
std::span<const Rule> rules_of_commands();

}  // namespace rigmill
