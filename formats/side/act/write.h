#pragma once

#include <span>
#include <string>

#include "lib/action/actions.h"

// New .ACT and .CBD files. To change a file and keep its comments, edit its ini::Document.
namespace rigmill::act {

// Each gives UTF-8 text with CRLF line ends, or throws an Error if a name cannot be written.
std::string write_actions(std::span<const action::Action> actions);
std::string write_callbacks(std::span<const action::SetCallbacks> sets);

/// UTF-8 text as the bytes of a file that Windows reads: in the code page if that can hold it, and
/// otherwise as UTF-16.
std::string for_windows(std::string_view text, int codepage);

/// The shortest text that the game reads as the same float.
std::string real_text(double value);

}  // namespace rigmill::act
