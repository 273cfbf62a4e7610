#include <algorithm>

#include <fmt/core.h>

#include "formats/side/ranges/line.h"
#include "formats/side/ranges/record.h"
#include "formats/side/ranges/skipped.h"
#include "formats/side/ranges/spellings.h"
#include "formats/syntax/json/reader.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

using json::Value;
using Kind = Value::Kind;

/// Empty for what is no scalar.
std::string scalar_text(const Value& value) {
    switch (value.kind()) {
        case Kind::boolean: return value.boolean() ? "true" : "false";
        case Kind::number: return fmt::format("{}", value.number());
        case Kind::string: return value.string();
        default: return {};
    }
}

bool is_json_number(const Value& value) {
    return value.kind() == Kind::number;
}

/// Numbers in quotes count too.
bool spells_a_number(const Value& value) {
    return is_json_number(value) || (value.kind() == Kind::string && parse_number(value.string()));
}

bool is_json_container(const Value& value) {
    return value.kind() == Kind::array || value.kind() == Kind::object;
}

bool is_named_array(const Value& member) {
    return member.kind() == Kind::array && label_named(member.key()).field == Field::unknown;
}

bool holds_the_list(const Value& member) {
    return is_json_container(member) &&
           is_one_of(member.key(), "clips animations anims ranges takes sequences actions");
}

/// Text that was copied from Markdown may still have its ``` lines.
std::string without_fences(std::string_view text) {
    std::string plain;
    for (const std::string_view line : split_lines(text))
        plain.append(line.starts_with("```") ? "" : line).push_back('\n');
    return plain;
}

bool has_several_arrays(std::string_view line) {
    return line.find('"') != std::string_view::npos && std::ranges::count(line, '[') > 1;
}

class JsonListReader {
public:
    RangeList list;
    Diagnostics findings;

    /// `name` is the key that the value stands under, if any.
    void read(const Value& value, const std::string& name) {
        if (is_one_of(name,
                      "frames size resolution origin position offset scale pivot version date"))
            return;
        if (value.kind() == Kind::object) read_object(value, name);
        if (value.kind() == Kind::array) read_array(value, name);
        if (value.kind() == Kind::string) read_text(value, name);
    }

private:
    void read_object(const Value& object, const std::string& name) {
        const std::vector<Value>& members = object.members();
        const bool has_list = std::ranges::any_of(members, holds_the_list);
        const bool names_clips =
            name.empty() && !object.find("name") && std::ranges::any_of(members, is_named_array);
        if (!has_list && !names_clips && read_record(object, name)) return;

        const std::size_t first = list.ranges.size();
        for (const Value& member : members)
            if (!has_list || holds_the_list(member)) read(member, member.key());
        for (const Value& member : members) {
            const bool is_rate =
                label_named(member.key()).field == Field::fps && is_json_number(member);
            const bool is_unit =
                is_one_of(member.key(), "unit units") && member.kind() == Kind::string;
            for (std::size_t i = first; (is_rate || is_unit) && i < list.ranges.size(); ++i) {
                Range& range = list.ranges[i];
                if (is_rate && range.timeline_fps == 0) range.timeline_fps = member.number(0, 1e9);
                if (is_unit)
                    apply_unit(range, unit_named(member.string()).value_or(Unit::unstated));
            }
        }
    }

    /// {"name": "walk", "start": 31, "end": 60}, or with "frames": [31, 60].
    bool read_record(const Value& object, const std::string& name) {
        RangeRecord record;
        record.set({Field::name}, name, object.where());
        const bool is_vector = object.find("x") && object.find("y") && object.members().size() == 2;
        for (const Value& member : object.members()) {
            Label label = label_named(member.key());
            if (is_vector)
                label = {equals_ignoring_case(member.key(), "x") ? Field::first : Field::last};
            std::string text = scalar_text(member);
            if (label.field == Field::span && member.kind() == Kind::array &&
                member.elements().size() == 2)
                text = scalar_text(member.elements()[0]) + '-' + scalar_text(member.elements()[1]);
            // A clip may itself be called "start" or "end".
            const bool is_a_clip = member.kind() == Kind::string && label.field != Field::span &&
                                   label.field != Field::name && range_on_line(text);
            if (!is_a_clip) record.set(label, text, member.where());
        }
        std::optional<Range> range = record.finish();
        if (range) list.ranges.push_back(std::move(*range));
        const auto numbers = std::ranges::count_if(object.members(), is_json_number);
        if (!range && numbers > 1 && std::ranges::none_of(object.members(), is_json_container))
            warn(object, name, "is left out: its keys are not understood");
        return range.has_value();
    }

    /// [31, 60] under a name, ["walk", 31, 60], or a list of anything else.
    void read_array(const Value& array, const std::string& name) {
        const std::vector<Value>& elements = array.elements();
        const auto numbers = std::ranges::count_if(elements, spells_a_number);
        if (numbers == 0) {
            for (const Value& element : elements) read(element, "");
            return;
        }
        const auto first = std::ranges::find_if(elements, spells_a_number);
        if (numbers < 2 || numbers > 3 || !spells_a_number(first[1]))
            return warn(array, name, "is left out: a range has two numbers");
        if (numbers == 3) warn(array, name, "has a third number, which is ignored");
        RangeRecord record;
        record.set({Field::name}, name, array.where());
        record.set({Field::first}, scalar_text(first[0]), array.where());
        record.set({Field::last}, scalar_text(first[1]), array.where());
        for (const Value& element : elements) {
            if (element.kind() == Kind::boolean)
                record.set({Field::loop}, scalar_text(element), {});
            if (element.kind() == Kind::string && !spells_a_number(element) &&
                !record.has({Field::name}))
                record.set({Field::name}, element.string(), {});
        }
        list.ranges.push_back(*record.finish());
    }

    /// "31-60" under a name, or "walk 31-60".
    void read_text(const Value& value, const std::string& name) {
        if (!name.empty() && label_named(name).field == Field::remark) return;
        std::optional<Range> range = range_on_line(value.string());
        if (range && (name.empty() || range->name.empty())) {
            if (!name.empty()) range->name = name;
            range->where = value.where();
            list.ranges.push_back(std::move(*range));
        } else if (resembles_a_range(value.string())) {
            warn(value, name, "is left out: it is not FIRST-LAST");
        }
    }

    void warn(const Value& value, const std::string& name, std::string_view problem) {
        findings.warn("doubtful-range", value.where(),
                      fmt::format("{} {}", name.empty() ? "an entry" : quoted_line(name), problem),
                      R"(write "NAME": [FIRST, LAST], or give "name", "start" and "end")");
    }
};

}  // namespace

std::optional<RangeList> read_json_list(std::string_view text, Diagnostics& diagnostics) {
    const std::string plain = without_fences(text);
    std::string_view start = trim(plain);
    while (start.starts_with("//"))
        start = trim(start.substr(std::min(start.find('\n'), start.size())));
    if (!start.starts_with('{') && !start.starts_with('[')) return std::nullopt;
    Value root;
    try {
        root = json::parse(plain);
    } catch (const Error&) {
        // Lua's tables and INI's sections start alike, and loose JSON can be read line by line.
        if (std::ranges::any_of(split_lines(plain), has_several_arrays)) throw;
        return std::nullopt;
    }
    JsonListReader reader;
    reader.read(root, "");
    for (const Diagnostic& finding : reader.findings.all()) diagnostics.add(finding);
    return std::move(reader.list);
}

}  // namespace rigmill::ranges
