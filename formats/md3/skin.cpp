#include "formats/md3/skin.h"

#include <algorithm>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::md3 {
namespace {

// Takes a field off the front of a line: quoted text, or all up to a comma or a comment.
std::string_view take_field(std::string_view& line) {
    line = trim(line);
    const bool quoted = line.starts_with('"');
    if (quoted) line.remove_prefix(1);
    const std::size_t end = quoted ? line.find('"') : std::min(line.find(','), line.find("//"));
    const std::string_view field = line.substr(0, end);
    line = trim(line.substr(std::min(field.size() + (quoted ? 1 : 0), line.size())));
    line = line.starts_with(',') ? line.substr(1) : "";
    return quoted ? field : trim(field);
}

std::string as_field(std::string text) {
    std::erase_if(text, [](char c) { return c == '"' || is_control(c); });
    const bool plain =
        text.find_first_of(" ,") == std::string::npos && text.find("//") == std::string::npos;
    return plain ? text : '"' + text + '"';
}

}  // namespace

SkinEntries parse_skin(std::string_view file) {
    std::string storage;
    SkinEntries entries;
    for (std::string_view line : split_lines(plain_text(file, storage))) {
        const std::string_view surface = take_field(line);
        const std::string_view shader = take_field(line);
        if (!shader.empty()) entries.try_emplace(to_lower(surface), shader);
    }
    return entries;
}

std::string print_skin(const SkinEntries& entries) {
    std::string text;
    for (const auto& [surface, shader] : entries)
        text += as_field(surface) + ',' + as_field(shader) + '\n';
    return text;
}

std::string surface_key(std::string_view surface) {
    if (surface.size() > 2 && surface[surface.size() - 2] == '_') surface.remove_suffix(2);
    return to_lower(surface);
}

std::string shader_for(const SkinEntries& entries, std::string_view surface) {
    auto entry = entries.find(to_lower(surface));
    if (entry == entries.end()) entry = entries.find(surface_key(surface));
    return entry == entries.end() ? "" : entry->second;
}

}  // namespace rigmill::md3
