#pragma once

#include <string_view>

#include "lib/speech/speech.h"

namespace rigmill::speech {

/// What the first value of every text file from Praat starts with.
constexpr std::string_view text_grid_signature = "\"ooTextFile";

/// Reads a Praat TextGrid in its long or its short form, as UTF-8. If `tier` is empty it takes the
/// one that is named for phones, or the only one. Throws an Error with a line.
Speech read_text_grid(std::string_view text, std::string_view tier, Diagnostics& diagnostics);

}  // namespace rigmill::speech
