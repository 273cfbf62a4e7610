#include "formats/side/ranges/quake3.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/names.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

constexpr std::string_view row_names[] = {
    "BOTH_DEATH1",   "BOTH_DEAD1",      "BOTH_DEATH2",  "BOTH_DEAD2",     "BOTH_DEATH3",
    "BOTH_DEAD3",    "TORSO_GESTURE",   "TORSO_ATTACK", "TORSO_ATTACK2",  "TORSO_DROP",
    "TORSO_RAISE",   "TORSO_STAND",     "TORSO_STAND2", "LEGS_WALKCR",    "LEGS_WALK",
    "LEGS_RUN",      "LEGS_BACK",       "LEGS_SWIM",    "LEGS_JUMP",      "LEGS_LAND",
    "LEGS_JUMPB",    "LEGS_LANDB",      "LEGS_IDLE",    "LEGS_IDLECR",    "LEGS_TURN",
    "TORSO_GETFLAG", "TORSO_GUARDBASE", "TORSO_PATROL", "TORSO_FOLLOWME", "TORSO_AFFIRMATIVE",
    "TORSO_NEGATIVE"};

constexpr std::size_t numbers_in_row = 4;

// A line that is not blank: perhaps a word, then a run of numbers.
struct ConfigLine {
    std::size_t number = 0;
    std::string text;
    std::string word;
    std::vector<double> numbers;
    std::string comment;

    bool is_bare_row() const { return word.empty() && numbers.size() >= numbers_in_row; }
    bool is_broken_row() const { return word.empty() && numbers.size() > 1 && !is_bare_row(); }
    bool is_named_row() const { return !word.empty() && numbers.size() == numbers_in_row; }
};

// Moves what is outside comments to `line.text`. A block comment may go on from line to line.
void strip_comments(std::string_view rest, bool& in_block, ConfigLine& line) {
    while (!rest.empty()) {
        if (rest.starts_with(in_block ? "*/" : "/*")) {
            in_block = !in_block;
            line.text += ' ';
            rest.remove_prefix(2);
        } else if (!in_block && rest.starts_with("//")) {
            line.comment = rest.substr(2);
            break;
        } else {
            if (!in_block) line.text += rest.front();
            rest.remove_prefix(1);
        }
    }
}

std::vector<ConfigLine> config_lines(std::string_view file) {
    std::string storage;
    std::vector<ConfigLine> lines;
    std::size_t number = 0;
    bool in_block = false;
    for (const std::string_view text : split_lines(plain_text(file, storage))) {
        ConfigLine line{.number = ++number};
        strip_comments(text, in_block, line);
        const std::vector<std::string_view> words = split_words(line.text);
        if (words.empty()) continue;
        if (!parse_number(words[0])) line.word = words[0];
        for (std::size_t i = line.word.empty() ? 0 : 1; i < words.size(); ++i) {
            const std::optional<double> value = parse_number(words[i]);
            if (!value) break;
            line.numbers.push_back(*value);
        }
        lines.push_back(std::move(line));
    }
    return lines;
}

AnimationRow row_from(const ConfigLine& line) {
    constexpr double most_frames = 1e8;
    const std::vector<double>& n = line.numbers;
    const auto is_count = [](double x) { return x == std::floor(x) && std::abs(x) <= most_frames; };
    if (n.size() < numbers_in_row || !std::all_of(n.begin(), n.begin() + 3, is_count) || n[0] < 0 ||
        n[3] < 0) {
        throw Error(
            "bad-range", at_line(line.number),
            "a row needs a first frame, a frame count, a count of looping frames and a rate",
            "for example: 153 8 8 20");
    }
    const std::vector<std::string_view> remark = split_words(line.comment);
    return {.name = to_utf8(line.word.empty() && !remark.empty() ? remark[0] : line.word),
            .first = static_cast<int>(n[0]),
            .count = static_cast<int>(n[1]),
            .looping = static_cast<int>(n[2]),
            .fps = n[3] == 0 ? 1 : n[3],
            .line = line.number};
}

void name_rows(AnimationConfig& config) {
    UniqueNames names;
    for (std::size_t i = 0; i < config.rows.size(); ++i) {
        std::string& name = config.rows[i].name;
        if (i < std::size(row_names) && (config.is_player || name.empty())) name = row_names[i];
        name = names.claim(name.empty() ? fmt::format("ROW{}", i) : name);
    }
}

bool is_legs_row(std::size_t row) {
    return row >= first_legs_row && row < player_rows;
}

bool moves_part(std::size_t row, PlayerPart part) {
    switch (part) {
        case PlayerPart::lower: return row < first_torso_row || is_legs_row(row);
        case PlayerPart::upper: return !is_legs_row(row);
        case PlayerPart::head: return false;
        case PlayerPart::whole: break;
    }
    return true;
}

}  // namespace

PlayerPart player_part_named(const Path& model) {
    std::string stem = to_lower(path_to_utf8(model.stem()));
    if (stem.ends_with("_1") || stem.ends_with("_2")) stem.resize(stem.size() - 2);  // less detail
    if (stem == "lower") return PlayerPart::lower;
    if (stem == "upper") return PlayerPart::upper;
    return stem == "head" ? PlayerPart::head : PlayerPart::whole;
}

std::span<const std::string_view> player_row_names() {
    return row_names;
}

bool is_animation_config(std::string_view file) {
    const std::vector<ConfigLine> lines = config_lines(file);
    return std::ranges::any_of(lines, &ConfigLine::is_bare_row) &&
           std::ranges::none_of(lines, &ConfigLine::is_broken_row);
}

AnimationConfig parse_animation_config(std::string_view file) {
    const std::vector<ConfigLine> lines = config_lines(file);
    const bool bare = std::ranges::any_of(lines, &ConfigLine::is_bare_row);
    AnimationConfig config;
    for (const ConfigLine& line : lines) {
        if (line.is_broken_row() || (bare ? line.is_bare_row() : line.is_named_row()))
            config.rows.push_back(row_from(line));
        else
            config.settings.emplace_back(trim(line.text));
    }
    config.is_player = bare && config.rows.size() >= player_rows;
    name_rows(config);
    return config;
}

std::string print_animation_config(const AnimationConfig& config) {
    std::string text;
    for (const std::string& setting : config.settings) text += setting + '\n';
    text += "// first frame, frames, looping frames, frames per second\n";
    for (const AnimationRow& row : config.rows) {
        const std::string numbers =
            fmt::format("{}\t{}\t{}\t{:g}", row.first, row.count, row.looping, row.fps);
        const std::string name = to_identifier(row.name);
        text += config.is_player ? fmt::format("{}\t// {}\n", numbers, name)
                                 : fmt::format("{}\t{}\n", name, numbers);
    }
    return text;
}

int legs_offset(const AnimationConfig& config) {
    if (!config.is_player) return 0;
    return config.rows[first_legs_row].first - config.rows[first_torso_row].first;
}

std::vector<Range> ranges_of(const AnimationConfig& config, PlayerPart part) {
    std::vector<Range> ranges;
    for (std::size_t i = 0; i < config.rows.size(); ++i) {
        if (config.is_player && !moves_part(i, part)) continue;
        const AnimationRow& row = config.rows[i];
        const int offset = part == PlayerPart::lower && is_legs_row(i) ? legs_offset(config) : 0;
        const double first = row.first - offset;
        ranges.push_back({.name = row.name,
                          .first = first,
                          .last = first + std::max(std::abs(row.count), 1) - 1,
                          .unit = RangeUnit::frames,
                          .playback_fps = row.fps,
                          .reversed = row.count < 0,
                          .playback = (row.looping > 0) ? Playback::loop : Playback::once,
                          .where = at_line(row.line)});
    }
    return ranges;
}

}  // namespace rigmill::ranges
