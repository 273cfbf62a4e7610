#pragma once

#include "cli/frame/settings.h"

namespace rigmill::cli {

/// From RRGGBB or RRGGBBAA, perhaps after a #.
std::optional<Rgba> parse_hex_colour(std::string_view text);

/// For each command that writes, draws or compares materials.
void declare_look_flags(Flags& flags, Settings& settings);

}  // namespace rigmill::cli
