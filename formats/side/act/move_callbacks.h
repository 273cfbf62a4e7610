#pragma once

#include <span>
#include <string>

#include "formats/syntax/ini/document.h"

// Keeps a .CBD file in step with its model. Each function returns the new file's bytes, in which
// comments, other sections and a game's own keys are as they were.
namespace rigmill::act {

/// A clip that was made of a stretch of another.
struct MovedClip {
    std::string name;  ///< In UTF-8.
    double first = 0;  ///< In the old clip's ticks, both ends included.
    double last = 0;
    double scale = 1;     ///< New ticks for an old one.
    double new_last = 0;  ///< The tick that `last` has become, after any rounding.
    bool reversed = false;
};

/// Gives each piece the callbacks of `source` in its stretch. One on a boundary where a piece ends
/// and another starts goes to the later.
std::string split_callbacks(const ini::Document& document, const std::string& source,
                            std::span<const MovedClip> pieces, bool keep_source,
                            Diagnostics& diagnostics);

/// Rescales the callbacks of clips that have kept their names.
std::string retime_callbacks(const ini::Document& document, std::span<const MovedClip> clips);

}  // namespace rigmill::act
