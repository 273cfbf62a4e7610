#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/action/actions.h"

// What the game reads from .ACT and .CBD files, as JSON. docs/actions.md gives the shapes.
namespace rigmill::act {

constexpr int json_version = 1;

std::string actions_to_json(std::span<const action::Action> actions);
std::string callbacks_to_json(std::span<const action::SetCallbacks> sets);

// Each takes the bytes of a file, and throws an Error that names the place of a mistake.
std::vector<action::Action> actions_from_json(std::string_view file, int codepage);
std::vector<action::SetCallbacks> callbacks_from_json(std::string_view file, int codepage);

}  // namespace rigmill::act
