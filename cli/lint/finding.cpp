#include "cli/lint/finding.h"

#include "lib/core/encoding.h"

namespace rigmill::lint {
namespace {

constexpr std::size_t longest_excerpt_part = 100;

/// The start of the UTF-8 character that `position` is in.
std::size_t character_start(std::string_view text, std::size_t position) {
    while (position > 0 && (text[position] & 0xC0) == 0x80) --position;
    return position;
}

std::string head_of(std::string text) {
    if (text.size() <= longest_excerpt_part) return text;
    return text.substr(0, character_start(text, longest_excerpt_part)) + "...";
}

std::string tail_of(std::string text) {
    if (text.size() <= longest_excerpt_part) return text;
    return "..." + text.substr(character_start(text, text.size() - longest_excerpt_part));
}

}  // namespace

Excerpt excerpt_of(std::string_view line, std::string_view part, int codepage) {
    const std::size_t start = part.data() - line.data();
    return {tail_of(to_utf8(line.substr(0, start), codepage)), head_of(to_utf8(part, codepage)),
            head_of(to_utf8(line.substr(start + part.size()), codepage))};
}

}  // namespace rigmill::lint
