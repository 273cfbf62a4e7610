#include "formats/x/export/names.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/templates.h"
#include "lib/core/encoding.h"
#include "lib/core/names.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

bool is_reserved(std::string_view name) {
    constexpr std::string_view words[] = {"array",    "binary",    "binary_resource",
                                          "template", "ulonglong", "void"};
    return primitive_named(name) != nullptr ||
           std::ranges::any_of(words, [&](auto word) { return equals_ignoring_case(word, name); });
}

std::string with_scripts_spelt_out(std::string_view name) {
    std::string spelt;
    for (const char16_t unit : utf8_to_utf16(to_word(name))) {
        const bool is_latin = unit < 0x100 || (unit >= 0x300 && unit <= 0x36F);
        spelt += is_latin ? utf16_to_utf8({&unit, 1})
                          : fmt::format("u{:04X}", static_cast<unsigned>(unit));
    }
    return spelt;
}

/// Whether a text file can hold it as the name of an object.
bool is_legal_name(std::string_view name) {
    const auto is_inner = [](char c) {
        return is_letter(c) || is_digit(c) || c == '_' || c == '-';
    };
    return !name.empty() && (is_letter(name[0]) || name[0] == '_') &&
           std::ranges::all_of(name, is_inner) && !is_reserved(name);
}

}  // namespace

bool is_legal_but_for_script(std::string_view name) {
    std::string plain(name);
    std::ranges::replace_if(
        plain, [](char c) { return !is_ascii(c); }, '_');
    return is_legal_name(plain);
}

std::string legal_name(std::string_view name, std::string_view fallback) {
    if (is_legal_name(name)) return std::string(name);
    const std::string identifier = to_identifier(with_scripts_spelt_out(name));
    if (identifier.empty()) return std::string(fallback);
    return is_reserved(identifier) ? identifier + '_' : identifier;
}

std::string legal_name_in_any_script(std::string_view name, std::string_view fallback) {
    if (is_legal_but_for_script(name)) return std::string(name);
    const std::string word = to_word(name);
    return std::ranges::all_of(word, is_ascii) ? legal_name(word, fallback) : word;
}

}  // namespace rigmill::x
