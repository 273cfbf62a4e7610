#pragma once

#include <optional>
#include <string_view>

#include "lib/core/diagnostic.h"

namespace rigmill {

constexpr int gbk_codepage = 936;

/// Shift-JIS, GBK or the western code page, whichever the bytes of `text` look like. Nothing if
/// they look like none of them. `text` is not UTF-8.
std::optional<int> guess_codepage(std::string_view text);

/// The code page to read `text` in: the guess, or else the western one. Unless the text looks
/// western, a note says what was chosen and how to choose another.
int recognise_codepage(std::string_view text, Diagnostics& diagnostics);

}  // namespace rigmill
