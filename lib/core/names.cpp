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

/// The blanks, dashes, quotes and brackets of Latin-1, of Unicode at large and of East Asian text.
bool is_foreign_punctuation(char16_t c) {
    return (c >= 0x80 && c < 0xC0) || c == 0xD7 || c == 0xF7 || (c >= 0x2000 && c < 0x2070) ||
           (c >= 0x3000 && c < 0x3003) || (c >= 0x3008 && c < 0x3020) || c == 0xFEFF ||
           (c >= 0xFF01 && c < 0xFF10) || (c >= 0xFF1A && c < 0xFF21);
}

/// What `spell` makes of each character, with one underscore for each run of blanks within.
template <class Spell>
std::string joined_by_underscores(std::u16string_view text, Spell spell) {
    std::u16string name;
    bool after_gap = false;
    for (const char16_t unit : text) {
        const char16_t c = spell(unit);
        if (c != u' ') {
            if (after_gap && !name.empty()) name += u'_';
            name += c;
        }
        after_gap = c == u' ';
    }
    const std::string utf8 = utf16_to_utf8(name);
    return !utf8.empty() && is_digit(utf8.front()) ? '_' + utf8 : utf8;
}

/// At most `size` bytes of a name. If it is UTF-8, no character is cut in two.
std::string_view leading_characters(std::string_view name, std::size_t size) {
    if (size < name.size() && is_utf8(name))
        while (size > 0 && (name[size] & 0xC0) == 0x80) --size;
    return name.substr(0, size);
}

}  // namespace

std::string to_identifier(std::string_view text) {
    std::u16string units = utf8_to_utf16(to_utf8(text));
    const auto is_accent = [](char16_t unit) { return unit >= 0x300 && unit <= 0x36F; };
    std::erase_if(units, is_accent);
    return joined_by_underscores(
        units, [](char16_t c) { return static_cast<char16_t>(identifier_character(c)); });
}

std::string to_word(std::string_view text) {
    return joined_by_underscores(utf8_to_utf16(to_utf8(text)), [](char16_t c) {
        const bool is_gap = c < 0x80 ? identifier_character(c) == ' ' : is_foreign_punctuation(c);
        return is_gap ? u' ' : c;
    });
}

std::string UniqueNames::claim(std::string_view wanted) {
    const std::string_view stem = leading_characters(wanted, longest_);
    std::size_t& number = last_suffix_.try_emplace(to_lower(stem), 1).first->second;
    std::string name(stem);
    while (!taken_.insert(to_lower(name)).second) {
        const std::string suffix = '_' + std::to_string(++number);
        name = leading_characters(stem, longest_ - std::min(longest_, suffix.size()));
        name += suffix;
    }
    return name;
}

}  // namespace rigmill
