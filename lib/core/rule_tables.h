#pragma once

#include "lib/core/rules.h"

// The catalogue, a subject at a time. After a change to any part, print docs/rules.md again.
namespace rigmill {

std::span<const Rule> rules_of_lint();
std::span<const Rule> rules_of_commands();
std::span<const Rule> rules_of_routes();
std::span<const Rule> rules_of_faces();
std::span<const Rule> rules_of_surfaces();
std::span<const Rule> rules_of_ragdolls();
std::span<const Rule> rules_of_simulation();

}  // namespace rigmill
