#include <map>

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
        RangeList list;
        for (const RangeRecord& record : records_)
            if (std::optional<Range> range = record.finish())
                list.ranges.push_back(std::move(*range));
        return list.ranges.empty() ? std::nullopt : std::optional(list);
    }

private:
    std::map<std::string, std::size_t> positions_;
    std::vector<RangeRecord> records_;
};

/// Godot also stores slices beyond the number that is in use, with both ends at 0.
bool is_unused_slice(const Range& range) {
    return range.name.empty() && range.first == 0 && range.last == 0;
}

/// `firstFrame: 10` in Unity's list items, and `"slice_1/start_frame": 10,` in Godot's.
std::optional<RangeList> read_colon_list(Lines lines) {
    Records records;
    std::size_t item = 0;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        std::string_view line = trim(lines[i]);
        if (line.starts_with("- ") || line.ends_with('{')) ++item;
        if (line.starts_with("- ")) line.remove_prefix(2);
        if (line.ends_with(',')) line.remove_suffix(1);
        const std::size_t colon = line.find(':');
        if (colon == std::string_view::npos) continue;
        const std::string key = to_lower(unquoted(line.substr(0, colon)));
        const std::string_view value = unquoted(line.substr(colon + 1));

        const std::string slice = key.starts_with("slice_") ? key.substr(0, key.find('/')) : "";
        const Field field = field_named(std::string_view(key).substr(slice.size()));
        const bool is_text = field == Field::name || field == Field::loop;
        if (field == Field::none || field == Field::fps || (!is_text && !parse_number(value)))
            continue;
        if (slice.empty() && field != Field::loop && records[std::to_string(item)].has(field))
            ++item;
        records[std::to_string(item) + slice].set(field, value, at_line(i + 1));
    }
    std::optional<RangeList> list = records.finish();
    if (list) std::erase_if(list->ranges, is_unused_slice);
    return list;
}

/// `#define FRAME_Run_start 30`, then `#define FRAME_Run_end 37`.
std::optional<RangeList> read_define_pairs(Lines lines) {
    Records records;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::vector<std::string_view> words = split_words(lines[i]);
        if (words.size() < 3 || !equals_ignoring_case(words[0], "#define") ||
            !parse_number(words[2]))
            continue;
        const std::size_t last_part = words[1].rfind('_');
        const Field field = field_named(words[1].substr(last_part + 1));
        if (last_part == std::string_view::npos || (field != Field::first && field != Field::last))
            continue;
        std::string_view name = words[1].substr(0, last_part);
        if (starts_with_ignoring_case(name, "FRAME_")) name.remove_prefix(6);
        RangeRecord& record = records[to_lower(name)];
        record.set(Field::name, name, at_line(i + 1));
        record.set(field, words[2], at_line(i + 1));
    }
    return records.finish();
}

}  // namespace

std::optional<RangeList> read_keyed_list(Lines lines) {
    if (std::optional<RangeList> list = read_define_pairs(lines)) return list;
    return read_colon_list(lines);
}

}  // namespace rigmill::ranges
