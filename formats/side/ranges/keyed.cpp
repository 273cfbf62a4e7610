#include <algorithm>
#include <map>

#include "formats/side/ranges/record.h"
#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

/// Records that are told apart by a key, in order of first mention.
class Records {
public:
    RangeRecord& operator[](const std::string& key) {
        const auto [known, is_new] = positions_.try_emplace(key, records_.size());
        if (is_new) records_.emplace_back();
        return records_[known->second];
    }

    std::optional<RangeList> finish() const {
        if (std::ranges::none_of(records_, &RangeRecord::has_both_ends)) return std::nullopt;
        RangeList list;
        for (const RangeRecord& record : records_)
            if (std::optional<Range> range = record.finish())
                list.ranges.push_back(std::move(*range));
        return list;
    }

private:
    std::map<std::string, std::size_t> positions_;
    std::vector<RangeRecord> records_;
};

/// Godot also stores slices beyond the number that is in use, with both ends at 0.
bool is_unused_slice(const Range& range) {
    return range.name.empty() && range.first == 0 && range.last == 0;
}

/// `firstFrame: 10` in Unity's list items, `"slice_1/start_frame": 10,` in Godot's, and `start=10`
/// under `[walk]` or `walk:`.
class KeyedLines {
public:
    std::optional<RangeList> read(Lines lines) {
        for (std::size_t i = 0; i < lines.size(); ++i) read_line(trim(lines[i]), at_line(i + 1));
        std::optional<RangeList> list = records_.finish();
        if (!list) return list;
        std::erase_if(list->ranges, is_unused_slice);
        for (Range& range : list->ranges)
            if (range.name.empty()) range.name = sections_[range.where.line];
        return list;
    }

private:
    void read_line(std::string_view line, const Location& where) {
        if (line.starts_with("- ") || line.ends_with('{')) ++item_;
        if (line.starts_with("- ")) line.remove_prefix(2);
        if (line.ends_with(',')) line.remove_suffix(1);
        const std::size_t sign = line.find_first_of(":=");
        const bool is_ini_section = line.starts_with('[') && line.ends_with(']');
        if (is_ini_section) ++item_;
        if (is_ini_section || (sign != std::string_view::npos && sign + 1 == line.size())) {
            section_ = without_punctuation(line);
            if (records_[std::to_string(item_)].has_both_ends() && !is_in_named_item()) ++item_;
            return;
        }
        if (sign == std::string_view::npos || line.starts_with('#') || line.starts_with(';'))
            return;
        const std::string key = to_lower(unquoted(line.substr(0, sign)));
        const std::string slice = key.substr(0, key.rfind('/') + 1);
        set(slice, label_named(std::string_view(key).substr(slice.size())),
            unquoted(line.substr(sign + 1)), where);
    }

    bool is_in_named_item() { return records_[std::to_string(item_)].has({Field::name}); }

    void set(const std::string& slice, Label label, std::string_view value, const Location& where) {
        const bool is_text = label.field == Field::name || label.field == Field::loop;
        if (label.field == Field::fps || (!is_text && !parse_number(value) && !is_mistyped(value)))
            return;
        if (slice.empty() && records_[std::to_string(item_)].has(label)) ++item_;
        records_[std::to_string(item_) + slice].set(label, value, where);
        if (slice.empty()) sections_[where.line] = section_;
    }

    /// A number with a unit, or with a slip in it, but not a whole range.
    static bool is_mistyped(std::string_view value) {
        return !value.empty() && is_digit(value[0]) &&
               value.find_first_of("-,~ \t.") == std::string_view::npos;
    }

    Records records_;
    std::size_t item_ = 0;
    std::string_view section_;
    std::map<std::size_t, std::string_view> sections_;  ///< By the number of a line within.
};

/// `#define FRAME_Run_start 30`, then `#define FRAME_Run_end 37`; or `run_start = 30,` and so on.
std::optional<RangeList> read_suffixed_pairs(Lines lines) {
    Records records;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        std::string line(lines[i]);
        std::ranges::replace_if(
            line, [](char c) { return c == '=' || c == ',' || c == ';'; }, ' ');
        const std::vector<std::string_view> all = split_words(line);
        const bool is_define = !all.empty() && equals_ignoring_case(all[0], "#define");
        const auto words = std::span(all).subspan(is_define ? 1 : 0);
        if (words.size() < 2 || !parse_number(words[1]) ||
            (words.size() > 2 && parse_number(words[2])) ||
            (!is_define &&
             (words.size() > 2 ||
              label_named(words[0].substr(words[0].rfind('/') + 1)).field != Field::unknown ||
              lines[i].find('=') == std::string_view::npos)))
            continue;
        const std::size_t last_part = words[0].rfind('_');
        const Label label = label_named(words[0].substr(last_part + 1));
        if (last_part == std::string_view::npos ||
            (label.field != Field::first && label.field != Field::last &&
             label.field != Field::length))
            continue;
        std::string_view name = words[0].substr(0, last_part);
        if (starts_with_ignoring_case(name, "FRAME_")) name.remove_prefix(6);
        RangeRecord& record = records[to_lower(name)];
        record.set({Field::name}, name, at_line(i + 1));
        record.set(label, words[1], at_line(i + 1));
    }
    return records.finish();
}

}  // namespace

std::optional<RangeList> read_keyed_list(Lines lines) {
    if (std::optional<RangeList> list = read_suffixed_pairs(lines)) return list;
    return KeyedLines().read(lines);
}

}  // namespace rigmill::ranges
