#include "formats/syntax/ini/profile.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "lib/core/bytes.h"
#include "lib/core/number_text.h"
#include "lib/core/text.h"

namespace rigmill::ini {
namespace {

unsigned digit_value(char c) {
    if (is_digit(c)) return c - '0';
    return is_letter(c) ? to_lower(c) - 'a' + 10 : std::numeric_limits<unsigned>::max();
}

unsigned take_base(std::string_view& text) {
    for (const auto& [prefix, base] : {std::pair{"0x", 16u}, {"0o", 8u}, {"0b", 2u}}) {
        if (!text.starts_with(prefix)) continue;
        text.remove_prefix(2);
        return base;
    }
    return 10;
}

}  // namespace

Section::Section(const Document& document, std::span<const Line> lines)
    : document_(&document), lines_(lines) {
    for (const Line& line : lines)
        if (line.kind == Line::Kind::entry || line.kind == Line::Kind::stray)
            keys_.emplace(to_lower(line.name), &line);
}

const Line* Section::find(std::string_view key) const {
    const auto found = keys_.find(to_lower(key));
    return found != keys_.end() && found->second->kind == Line::Kind::entry ? found->second
                                                                            : nullptr;
}

std::string Section::get_string(std::string_view key, std::string_view fallback,
                                std::size_t longest) const {
    const Line* line = find(key);
    if (line == nullptr) return std::string(fallback);
    const std::string_view value = until_nul(line->value);
    const std::string_view text = unquoted(value);
    const Storage& storage = document_->storage();

    // Wine drops a character in place of a closing quote that has only just failed to fit.
    if (text.size() < value.size() && cut_to(text, longest, storage) == text) --longest;
    return document_->decode(cut_to(text, longest, storage));
}

std::int32_t Section::get_int(std::string_view key, std::int32_t fallback) const {
    constexpr std::size_t longest_integer = 29;
    const std::string text = get_string(key, "", longest_integer);
    if (text.empty()) return fallback;
    const auto scanned = scan_integer(text);
    return scanned ? scanned->value : 0;
}

Profile::Profile(const Document& document) {
    const std::vector<Line>& lines = document.lines();
    const auto next_heading = [&](auto from) {
        return std::ranges::find(from, lines.end(), Line::Kind::section, &Line::kind);
    };
    for (auto heading = next_heading(lines.begin()); heading != lines.end();) {
        const auto end = next_heading(heading + 1);
        if (by_name_.emplace(to_lower(document.decode(heading->name)), sections_.size()).second)
            sections_.emplace_back(document, std::span<const Line>(heading, end));
        heading = end;
    }
}

const Section& Profile::section(std::string_view name) const {
    const auto found = by_name_.find(to_lower(name));
    return found == by_name_.end() ? absent_ : sections_[found->second];
}

std::string_view unquoted(std::string_view value) {
    const bool quoted = value.size() >= 2 && value.front() == value.back() &&
                        (value.front() == '"' || value.front() == '\'');
    return quoted ? value.substr(1, value.size() - 2) : value;
}

std::string_view cut_to(std::string_view text, std::size_t longest, const Storage& storage) {
    if (!storage.is_utf16()) return text.substr(0, longest);
    std::size_t size = 0;
    for (std::size_t characters = 0; size < text.size(); ++size)
        if ((text[size] & 0xC0) != 0x80 && characters++ == longest) break;
    return text.substr(0, size);
}

std::optional<Scanned<std::int32_t>> scan_integer(std::string_view text) {
    while (!text.empty() && static_cast<unsigned char>(text.front()) <= ' ') text.remove_prefix(1);
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    const unsigned base = take_base(text);

    std::uint32_t value = 0;
    std::size_t digits = 0;
    for (; digits < text.size() && digit_value(text[digits]) < base; ++digits)
        value = value * base + digit_value(text[digits]);
    if (digits == 0) return std::nullopt;
    return {{static_cast<std::int32_t>(negative ? 0 - value : value), text.substr(digits)}};
}

std::optional<Scanned<double>> scan_number(std::string_view text) {
    text = trim(text);
    double value = 0;
    const char* end = scan_any_real(text.data(), text.data() + text.size(), value);
    if (end == nullptr || !(std::abs(value) <= std::numeric_limits<float>::max()))
        return std::nullopt;
    return {{value, text.substr(end - text.data())}};
}

std::string spelt_value(std::string_view value) {
    if (value.find_first_of(std::string_view("\r\n\0", 3)) != std::string_view::npos)
        throw Error("bad-name", {},
                    fmt::format("an INI file cannot hold the line break or NUL in '{}'", value));
    // The game reads these as they stand, but a person or a checker takes them for a comment.
    const bool seems_commented = value.find_first_of(";#\x1A") != std::string_view::npos ||
                                 value.find("//") != std::string_view::npos;
    if (!seems_commented && trim(value) == value && unquoted(value) == value)
        return std::string(value);
    const bool has_only_double =
        value.find('"') != std::string_view::npos && value.find('\'') == std::string_view::npos;
    return fmt::format("{0}{1}{0}", has_only_double ? '\'' : '"', value);
}

}  // namespace rigmill::ini
