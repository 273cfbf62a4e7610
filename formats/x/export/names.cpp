#include "formats/x/export/names.h"

#include <algorithm>

#include "formats/x/templates.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

bool is_reserved(std::string_view name) {
    constexpr std::string_view words[] = {"array",    "binary",    "binary_resource",
                                          "template", "ulonglong", "void"};
    return primitive_named(name) != nullptr ||
           std::ranges::any_of(words, [&](auto word) { return equals_ignoring_case(word, name); });
}

}  // namespace

bool is_legal_name(std::string_view name) {
    const auto is_inner = [](char c) {
        return is_letter(c) || is_digit(c) || c == '_' || c == '-';
    };
    return !name.empty() && (is_letter(name[0]) || name[0] == '_') &&
           std::ranges::all_of(name, is_inner) && !is_reserved(name);
}

std::string legal_name(std::string_view name, std::string_view fallback) {
    if (is_legal_name(name)) return std::string(name);
    const std::string identifier = to_identifier(name);
    if (identifier.empty()) return std::string(fallback);
    return is_reserved(identifier) ? identifier + '_' : identifier;
}

}  // namespace rigmill::x
