#include <algorithm>

#include <fmt/core.h>

#include "formats/side/ranges/spellings.h"
#include "lib/core/text.h"

// Just enough XML for these lists, in which attributes and elements that hold only text both count
// as properties of the element around them.
namespace rigmill::ranges {
namespace {

std::string without_entities(std::string_view text) {
    constexpr std::pair<std::string_view, char> entities[] = {
        {"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}};
    std::string plain;
    while (!text.empty()) {
        const auto* entity =
            std::ranges::find_if(entities, [&](auto& e) { return text.starts_with(e.first); });
        const bool found = entity != std::end(entities);
        plain += found ? entity->second : text[0];
        text.remove_prefix(found ? entity->first.size() : 1);
    }
    return plain;
}

class XmlListReader {
public:
    explicit XmlListReader(std::string_view text) : rest_(text), open_(1) {}

    RangeList read() {
        for (std::string_view text = take_through("<"); !rest_.empty(); text = take_through("<")) {
            if (rest_.starts_with("!--"))
                take_through("-->");
            else if (rest_[0] == '?' || rest_[0] == '!')
                take_through(">");
            else if (rest_[0] == '/')
                close_element(text, take_through(">"));
            else
                open_element(take_through(">"));
        }
        if (open_.size() > 1)
            throw Error("truncated", at_line(line_),
                        fmt::format("the file ends within <{}>", open_.back().tag));
        return std::move(list_);
    }

private:
    struct Element {
        std::string_view tag;
        RangeRecord record;
        std::string name;
        double fps = 0;
        bool adds_loop_frame = false;
        std::size_t first_range = 0;  ///< Those from here on lie within it.
    };

    std::string_view take_through(std::string_view end) {
        const std::string_view before = rest_.substr(0, rest_.find(end));
        rest_.remove_prefix(std::min(rest_.size(), before.size() + end.size()));
        line_ += static_cast<std::size_t>(std::ranges::count(before, '\n'));
        return before;
    }

    void open_element(std::string_view tag) {
        const bool is_empty = tag.ends_with('/');
        const std::string_view name = tag.substr(0, tag.find_first_of(" \t\r\n/"));
        open_.push_back({.tag = name, .first_range = list_.ranges.size()});
        for (tag.remove_prefix(name.size());;) {
            const std::size_t quote = tag.find_first_of("\"'");
            const std::size_t end =
                quote == std::string_view::npos ? quote : tag.find(tag[quote], quote + 1);
            if (end == std::string_view::npos) break;
            set_property(trim(tag.substr(0, tag.find('='))),
                         tag.substr(quote + 1, end - quote - 1));
            tag.remove_prefix(end + 1);
        }
        if (is_empty) close_element("", "");
    }

    void close_element(std::string_view text, std::string_view end_tag) {
        if (open_.size() == 1)
            throw Error("syntax", at_line(line_), fmt::format("<{}> closes nothing", end_tag));
        const Element element = std::move(open_.back());
        open_.pop_back();
        if (std::optional<Range> range = element.record.finish()) {
            list_.ranges.push_back(std::move(*range));
        } else if (list_.ranges.size() > element.first_range && !element.name.empty()) {
            name_source(element.name);
        }
        const bool says_more = element.fps > 0 || element.adds_loop_frame;
        for (std::size_t i = element.first_range; says_more && i < list_.ranges.size(); ++i) {
            if (list_.ranges[i].timeline_fps == 0) list_.ranges[i].timeline_fps = element.fps;
            list_.ranges[i].close_loop |= element.adds_loop_frame;
        }
        if (!trim(text).empty()) set_property(element.tag, trim(text));
    }

    void name_source(const std::string& name) {
        if (!list_.source_clip.empty() && list_.source_clip != name)
            throw Error("bad-range", at_line(line_),
                        fmt::format("the list is for both '{}' and '{}'", list_.source_clip, name),
                        "split one clip at a time, each by a list of its own");
        list_.source_clip = name;
    }

    void set_property(std::string_view key, std::string_view value) {
        Element& element = open_.back();
        const Field field = field_named(key);
        if (field == Field::fps || equals_ignoring_case(key, "TicksPerSecond"))
            element.fps = parse_number(value).value_or(0);
        else if (equals_ignoring_case(key, "AddLoopFrame"))
            element.adds_loop_frame = equals_ignoring_case(value, "true") || value == "1";
        else if (equals_ignoring_case(key, "index"))
            element.name = fmt::format("#{}", value);
        else
            element.record.set(field, without_entities(value), at_line(line_));
        if (field == Field::name) element.name = without_entities(value);
    }

    std::string_view rest_;
    std::size_t line_ = 1;
    std::vector<Element> open_;
    RangeList list_;
};

}  // namespace

std::optional<RangeList> read_xml_list(std::string_view text) {
    if (text.find("</") == std::string_view::npos && text.find("/>") == std::string_view::npos)
        return std::nullopt;
    RangeList list = XmlListReader(text).read();
    return list.ranges.empty() ? std::nullopt : std::optional(list);
}

}  // namespace rigmill::ranges
