#include "formats/obj/mtl.h"

#include <algorithm>
#include <span>

#include "formats/obj/scanner.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::obj {
namespace {

using Words = std::span<const std::string_view>;

/// The most numbers that an option takes; 0 if it takes one word instead, and -1 if it is none.
int most_numbers_of(std::string_view word) {
    constexpr std::pair<std::string_view, int> options[] = {
        {"-o", 3},      {"-s", 3},       {"-t", 3},     {"-mm", 2},        {"-bm", 1},
        {"-boost", 1},  {"-texres", 0},  {"-clamp", 0}, {"-cc", 0},        {"-blendu", 0},
        {"-blendv", 0}, {"-imfchan", 0}, {"-type", 0},  {"-colorspace", 0}};
    for (const auto& [name, most] : options)
        if (equals_ignoring_case(word, name)) return most;
    return -1;
}

/// Takes the options at the start of `words`, but leaves at least `to_leave` words.
void take_options(Words& words, std::size_t to_leave, std::vector<MapText::Option>& options) {
    while (words.size() >= to_leave + 2) {
        const int most_numbers = most_numbers_of(words[0]);
        if (most_numbers < 0) return;
        const std::size_t most_words =
            std::min<std::size_t>(most_numbers + 1, words.size() - to_leave);
        std::size_t count = 2;
        while (count < most_words && parse_number(words[count])) ++count;
        options.push_back({words[0], {words.begin() + 1, words.begin() + static_cast<int>(count)}});
        words = words.subspan(count);
    }
}

void print_statements(const std::vector<MtlStatement>& statements, std::string& out) {
    for (const MtlStatement& statement : statements) {
        const std::string line = statement.keyword + ' ' + statement.text;
        out += statement.keyword.empty() ? statement.text : on_one_line(trim(line));
        out += '\n';
    }
}

}  // namespace

MtlLibrary parse_library(std::string_view bytes) {
    std::string storage;
    MtlLibrary library;
    for (Scanner in(plain_text(bytes, storage)); !in.at_end();) {
        MtlStatement statement;
        if (in.more()) statement.keyword = in.word();
        statement.line = in.line();
        statement.text = in.rest();
        if (equals_ignoring_case(statement.keyword, "newmtl"))
            library.materials.push_back({std::string(name_in(statement.text))});
        else if (!statement.keyword.empty() || !statement.text.empty())
            (library.materials.empty() ? library.preamble : library.materials.back().statements)
                .push_back(std::move(statement));
    }
    return library;
}

std::string print_library(const MtlLibrary& library) {
    std::string out;
    print_statements(library.preamble, out);
    for (const MtlMaterial& material : library.materials) {
        out += (out.empty() ? "newmtl " : "\nnewmtl ") + on_one_line(material.name) + '\n';
        print_statements(material.statements, out);
    }
    return out;
}

bool is_map_keyword(std::string_view keyword) {
    const std::string word = to_lower(keyword);
    return (word.starts_with("map_") && word != "map_aat") || word == "bump" || word == "disp" ||
           word == "decal" || word == "refl" || word == "norm";
}

MapText parse_map(std::string_view text) {
    const std::vector<std::string_view> all = split_words(name_in(text));
    MapText map;
    Words rest = all;
    take_options(rest, 1, map.options);
    if (rest.empty()) return map;

    // The name runs to the end, or to options that some exporters put after it.
    const char* start = rest.front().data();
    std::vector<MapText::Option> trailing;
    while (!rest.empty()) {
        map.file = {start, rest.front().data() + rest.front().size()};
        rest = rest.subspan(1);
        trailing.clear();
        take_options(rest, 0, trailing);
    }
    map.options.insert(map.options.end(), trailing.begin(), trailing.end());
    if (map.file.size() > 2 && map.file.starts_with('"') && map.file.ends_with('"'))
        map.file = map.file.substr(1, map.file.size() - 2);
    return map;
}

std::string print_map(const MapText& map) {
    std::string text;
    for (const MapText::Option& option : map.options) {
        text.append(option.name) += ' ';
        for (const std::string_view argument : option.arguments) text.append(argument) += ' ';
    }
    if (map.file.starts_with('-') || map.file.starts_with('#')) text += "./";
    return text.append(map.file);
}

}  // namespace rigmill::obj
