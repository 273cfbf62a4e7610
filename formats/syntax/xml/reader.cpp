#include "formats/syntax/xml/reader.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::xml {
namespace {

/// What stands between '&' and ';', as UTF-8.
std::optional<std::string> entity_named(std::string_view name) {
    constexpr std::pair<std::string_view, const char*> entities[] = {
        {"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}};
    for (const auto& [known, text] : entities)
        if (name == known) return text;
    if (!name.starts_with('#')) return std::nullopt;

    const bool is_hexadecimal = name.starts_with("#x");
    name.remove_prefix(is_hexadecimal ? 2 : 1);
    std::uint32_t code = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data(), end, code, is_hexadecimal ? 16 : 10).ptr != end || code == 0 ||
        code > 0x10FFFF)
        return std::nullopt;
    std::u16string units;
    if (code >= 0x10000) units += static_cast<char16_t>(0xD800 | (code - 0x10000) >> 10);
    units += static_cast<char16_t>(code >= 0x10000 ? 0xDC00 | (code & 0x3FF) : code);
    return utf16_to_utf8(units);
}

/// An '&' that starts no entity stands for itself.
std::string without_entities(std::string_view text) {
    constexpr std::size_t longest_entity = 12;
    std::string plain;
    while (!text.empty()) {
        const std::size_t end =
            text[0] == '&' ? text.substr(0, longest_entity).find(';') : std::string_view::npos;
        const std::optional<std::string> entity =
            end == std::string_view::npos ? std::nullopt : entity_named(text.substr(1, end - 1));
        plain += entity ? std::string_view(*entity) : text.substr(0, 1);
        text.remove_prefix(entity ? end + 1 : 1);
    }
    return plain;
}

class ElementReader {
public:
    ElementReader(std::string_view text, Visitor& visitor) : rest_(text), visitor_(visitor) {}

    void read() {
        for (std::string_view text = take_through("<"); !rest_.empty(); text = take_through("<")) {
            add_text(without_entities(text));
            if (skip("!--"))
                take_through("-->");
            else if (skip("![CDATA["))
                add_text(take_through("]]>"));
            else if (skip("?") || skip("!"))
                take_through(">");
            else if (skip("/"))
                close_element(take_through(">"));
            else
                open_element();
        }
        if (!open_.empty())
            throw Error("truncated", at_line(line_),
                        fmt::format("the file ends within <{}>", open_.back().name));
    }

private:
    std::string_view take(std::size_t size) {
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(taken.size());
        line_ += static_cast<std::size_t>(std::ranges::count(taken, '\n'));
        return taken;
    }

    bool skip(std::string_view text) {
        return rest_.starts_with(text) && !take(text.size()).empty();
    }

    std::string_view take_through(std::string_view end) {
        const std::string_view before = take(rest_.find(end));
        skip(end);
        return before;
    }

    void add_text(std::string_view text) {
        if (!open_.empty()) open_.back().text += text;
    }

    void open_element() {
        Element& element = open_.emplace_back();
        element.line = line_;
        element.name = take(rest_.find_first_of(" \t\r\n/>"));
        std::string_view words = take(rest_.find_first_of("=>"));
        for (; skip("="); words = take(rest_.find_first_of("=>")))
            element.attributes.push_back({trim(words), without_entities(take_value())});
        skip(">");
        visitor_.open(element);
        if (words.ends_with('/')) close_element({});
    }

    std::string_view take_value() {
        take(rest_.find_first_not_of(" \t\r\n"));
        if (skip("\"")) return take_through("\"");
        return skip("'") ? take_through("'") : take(rest_.find_first_of(" \t\r\n/>"));
    }

    void close_element(std::string_view end_tag) {
        if (open_.empty())
            throw Error("syntax", at_line(line_), fmt::format("</{}> closes nothing", end_tag));
        visitor_.close(open_.back());
        open_.pop_back();
    }

    std::string_view rest_;
    Visitor& visitor_;
    std::size_t line_ = 1;
    std::vector<Element> open_;
};

}  // namespace

bool has_elements(std::string_view text) {
    return text.find("</") != std::string_view::npos || text.find("/>") != std::string_view::npos;
}

void read(std::string_view text, Visitor& visitor) {
    ElementReader(text, visitor).read();
}

}  // namespace rigmill::xml
