#include "lib/core/names.h"

#include <algorithm>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

// The character's stand-in within an identifier, or a blank if it has none.
char identifier_character(char16_t c) {
    constexpr std::string_view from_u00c0 =
        "AAAAAAACEEEEIIIIDNOOOOO OUUUUYTsaaaaaaaceeeeiiiidnooooo ouuuuyty";
    if (c >= 0xC0 && c <= 0xFF) return from_u00c0[c - 0xC0];
    const char ascii = c < 0x80 ? static_cast<char>(c) : ' ';
    return is_letter(ascii) || is_digit(ascii) || ascii == '_' ? ascii : ' ';
}

}  // namespace

std::string to_identifier(std::string_view text) {
    std::string name;
    bool after_gap = false;
    for (const char16_t unit : utf8_to_utf16(to_utf8(text))) {
        if (unit >= 0x300 && unit <= 0x36F) continue;  // An accent on the letter before.
        const char c = identifier_character(unit);
        if (c != ' ') {
            if (after_gap && !name.empty()) name += '_';
            name += c;
        }
        after_gap = c == ' ';
    }
    return !name.empty() && is_digit(name.front()) ? '_' + name : name;
}

std::string UniqueNames::claim(std::string_view wanted) {
    const std::string_view stem = wanted.substr(0, longest_);
    std::size_t& number = last_suffix_.try_emplace(to_lower(stem), 1).first->second;
    std::string name(stem);
    while (!taken_.insert(to_lower(name)).second) {
        const std::string suffix = '_' + std::to_string(++number);
        name = std::string(stem.substr(0, longest_ - std::min(longest_, suffix.size()))) + suffix;
    }
    return name;
}

}  // namespace rigmill
