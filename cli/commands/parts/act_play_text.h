#pragma once

#include <span>
#include <string>

#include "lib/action/perform.h"

// What `act play` prints.
namespace rigmill::cli {

std::string performance_text(const action::Performance& performance,
                             std::span<const action::Action> actions);
std::string performance_json(const action::Performance& performance,
                             std::span<const action::Action> actions);

}  // namespace rigmill::cli
