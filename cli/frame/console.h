#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"

namespace rigmill::cli {

/// Standard output or standard error, or what a test puts in their place.
struct Stream {
    std::function<void(std::string_view)> write;
    bool is_terminal = false;
    bool colour = false;
};

struct Console {
    Stream out;
    Stream err;
    std::function<std::string(const Limits&)> in;  ///< Reads all of standard input.
};

/// The process's own streams. They have colour on a terminal, unless NO_COLOR is set.
Console standard_console();

/// "file:line:column: level: message [rule]", then the hint on a line of its own.
std::string render(const Diagnostic& diagnostic, bool colour);

}  // namespace rigmill::cli
