#include <fmt/core.h>

#include "formats/side/ranges/record.h"
#include "formats/side/ranges/spellings.h"
#include "formats/syntax/xml/reader.h"
#include "lib/core/text.h"

namespace rigmill::ranges {
namespace {

/// Attributes, and elements that hold only text, both count as properties of the element around.
class XmlListReader final : public xml::Visitor {
public:
    RangeList list;

    void open(const xml::Element& element) override {
        scopes_.push_back({.first_range = list.ranges.size()});
        for (const xml::Attribute& attribute : element.attributes)
            set_property(attribute.name, attribute.value, element.line);
    }

    void close(const xml::Element& element) override {
        const Scope scope = std::move(scopes_.back());
        scopes_.pop_back();
        if (std::optional<Range> range = scope.record.finish()) {
            list.ranges.push_back(std::move(*range));
        } else if (list.ranges.size() > scope.first_range && !scope.name.empty()) {
            name_source(scope.name, element.line);
        }
        const bool says_more = scope.fps > 0 || scope.adds_loop_frame;
        for (std::size_t i = scope.first_range; says_more && i < list.ranges.size(); ++i) {
            if (list.ranges[i].timeline_fps == 0) list.ranges[i].timeline_fps = scope.fps;
            list.ranges[i].close_loop |= scope.adds_loop_frame;
        }
        const std::string_view text = trim(element.text);
        if (!text.empty()) set_property(element.name, text, element.line);
    }

private:
    struct Scope {
        RangeRecord record;
        std::string name;
        double fps = 0;
        bool adds_loop_frame = false;
        std::size_t first_range = 0;  ///< Those from here on lie within it.
    };

    void name_source(const std::string& name, std::size_t line) {
        if (!list.source_clip.empty() && list.source_clip != name)
            throw Error("bad-range", at_line(line),
                        fmt::format("the list is for both '{}' and '{}'", list.source_clip, name),
                        "split one clip at a time, each by a list of its own");
        list.source_clip = name;
    }

    void set_property(std::string_view key, std::string_view value, std::size_t line) {
        Scope& scope = scopes_.back();
        const Label label = label_named(key);
        if (label.field == Field::fps || equals_ignoring_case(key, "TicksPerSecond"))
            scope.fps = parse_number(value).value_or(0);
        else if (equals_ignoring_case(key, "AddLoopFrame"))
            scope.adds_loop_frame = equals_ignoring_case(value, "true") || value == "1";
        else if (equals_ignoring_case(key, "index"))
            scope.name = fmt::format("#{}", value);
        else
            scope.record.set(label, value, at_line(line));
        if (label.field == Field::name) scope.name = value;
    }

    std::vector<Scope> scopes_ = std::vector<Scope>(1);
};

}  // namespace

std::optional<RangeList> read_xml_list(std::string_view text) {
    if (!xml::has_elements(text)) return std::nullopt;
    XmlListReader reader;
    xml::read(text, reader);
    return reader.list.ranges.empty() ? std::nullopt : std::optional(reader.list);
}

}  // namespace rigmill::ranges
