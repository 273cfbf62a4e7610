#include "formats/side/speech/shape_lists.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "formats/syntax/json/reader.h"
#include "formats/syntax/xml/reader.h"
#include "lib/core/text.h"
#include "lib/speech/shapes.h"

namespace rigmill::speech {
namespace {

/// In seconds.
struct ShapeCue {
    double start = 0;
    double end = 0;
    std::string shape;
    Location where;
};

Speech speech_of_shapes(std::span<const ShapeCue> cues) {
    std::vector<std::string> names;
    names.reserve(cues.size());
    for (const ShapeCue& cue : cues) names.push_back(cue.shape);
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    const ShapeSet set = likely_set(names);

    Speech speech;
    for (const ShapeCue& cue : cues) {
        const std::optional<Sound> sound = typical_sound(cue.shape, set);
        if (!sound)
            throw Error("unknown-sound", cue.where,
                        fmt::format("'{}' is not one of {}", printable(cue.shape), title_of(set)));
        add_cue(speech, {1000 * cue.start, 1000 * cue.end, {*sound}}, cue.where);
    }
    return speech;
}

/// Without the quotes and empty cells that a spreadsheet adds. A comma parts cells only if nothing
/// else does, since it may be a decimal one.
std::vector<std::string> cells_of(std::string_view row) {
    std::string line(trim(row.substr(0, row.find('#'))));
    std::ranges::replace_if(
        line, [](char c) { return c == '"' || c == ';' || c == '|'; }, ' ');
    const bool has_blanks = split_words(line).size() > 1;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] != ',') continue;
        const bool is_decimal =
            has_blanks && i > 0 && is_digit(line[i - 1]) && is_digit(line[i + 1]);
        line[i] = is_decimal ? '.' : ' ';
    }
    const std::vector<std::string_view> words = split_words(line);
    return {words.begin(), words.end()};
}

/// Rows of a number, which goes into `start`, and a shape. Titles may come before the first.
std::vector<ShapeCue> read_rows(std::string_view text, const char* expected) {
    std::vector<ShapeCue> rows;
    std::size_t line = 0;
    for (const std::string_view row : split_lines(text)) {
        const std::vector<std::string> cells = cells_of(row);
        ++line;
        if (cells.empty()) continue;
        const std::optional<double> number = parse_number(cells[0]);
        const bool is_title =
            rows.empty() && !number && !(cells.size() == 2 && is_digit(cells[0].front()));
        if (is_title) continue;
        if (!number || cells.size() != 2)
            throw Error(
                "bad-speech", at_line(line),
                fmt::format("expected {}, not '{}'", expected, printable(trim(row).substr(0, 40))));
        rows.push_back({*number, *number, cells[1], at_line(line)});
    }
    return rows;
}

void end_each_at_next(std::vector<ShapeCue>& cues) {
    for (std::size_t i = 0; i + 1 < cues.size(); ++i)
        cues[i].end = std::max(cues[i].start, cues[i + 1].start);
}

class MouthCueReader final : public xml::Visitor {
public:
    std::vector<ShapeCue> cues;

    void open(const xml::Element& /*element*/) override {}
    void close(const xml::Element& element) override {
        if (equals_ignoring_case(element.name, "mouthCue"))
            cues.push_back({seconds_in(element, "start"), seconds_in(element, "end"),
                            std::string(trim(element.text)), at_line(element.line)});
    }

private:
    static double seconds_in(const xml::Element& element, std::string_view name) {
        for (const xml::Attribute& attribute : element.attributes)
            if (equals_ignoring_case(attribute.name, name))
                if (const auto seconds = parse_number(trim(attribute.value))) return *seconds;
        throw Error("bad-speech", at_line(element.line),
                    fmt::format("a mouthCue needs a number of seconds as its '{}'", name));
    }
};

}  // namespace

Speech read_rhubarb_tsv(std::string_view text) {
    std::vector<ShapeCue> cues = read_rows(text, "a time in seconds and a mouth shape");
    end_each_at_next(cues);
    return speech_of_shapes(cues);
}

Speech read_rhubarb_json(std::string_view text) {
    const json::Value root = json::parse(text);
    std::vector<ShapeCue> cues;
    for (const json::Value& cue : root.at("mouthCues").elements())
        cues.push_back({cue.at("start").number(), cue.at("end").number(),
                        std::string(trim(cue.at("value").string())), cue.where()});
    return speech_of_shapes(cues);
}

Speech read_rhubarb_xml(std::string_view text) {
    MouthCueReader reader;
    xml::read(text, reader);
    return speech_of_shapes(reader.cues);
}

Speech read_moho(std::string_view text, double frames_per_second) {
    // Papagayo repeats frames and now and then steps back. The later line wins.
    std::map<double, ShapeCue> by_frame;
    for (ShapeCue& row : read_rows(text, "a frame and a mouth shape")) {
        const double frame = std::max(row.start, 1.0);
        row.start = row.end = (frame - 1) / frames_per_second;
        by_frame[frame] = std::move(row);
    }
    std::vector<ShapeCue> cues;
    cues.reserve(by_frame.size());
    for (auto& [frame, cue] : by_frame) cues.push_back(std::move(cue));
    end_each_at_next(cues);
    Speech speech = speech_of_shapes(cues);
    // A rest at the end only marks it. Any other shape gets its frame.
    if (!cues.empty() && speech.cues.back().said.sound != silence) {
        cues.back().end += 1 / frames_per_second;
        return speech_of_shapes(cues);
    }
    return speech;
}

}  // namespace rigmill::speech
