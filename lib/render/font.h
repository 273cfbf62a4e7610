#pragma once

#include <string_view>
#include <vector>

namespace rigmill::render {

/// The room that a character takes, in dots, with the gap after it.
constexpr int glyph_width = 6;
constexpr int glyph_height = 8;

/// From the top left of a line of text.
struct Dot {
    int x = 0;
    int y = 0;

    bool operator==(const Dot&) const = default;
};

/// The ink of a line of UTF-8 text. The font has ASCII alone: Latin letters lose their accents, and
/// any other character is a box.
std::vector<Dot> dots_of(std::string_view text);

}  // namespace rigmill::render
