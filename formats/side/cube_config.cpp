#include "formats/side/cube_config.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::cube {
namespace {

struct Word {
    std::string_view text;
    Location where;
};

/// Takes words off the line up to a semicolon, a comment or its end. `at` moves past them.
std::vector<Word> take_command(std::string_view line, std::size_t line_number, std::size_t& at) {
    std::vector<Word> words;
    while ((at = line.find_first_not_of(" \t", at)) < line.size()) {
        if (line.substr(at).starts_with("//")) break;
        if (line[at] == ';') {
            ++at;
            return words;
        }
        const bool is_quoted = line[at] == '"';
        const std::size_t start = at + (is_quoted ? 1 : 0);
        std::string_view text = line.substr(start);
        text = text.substr(0, text.find_first_of(is_quoted ? "\"" : " \t;"));
        if (!is_quoted) text = text.substr(0, text.find("//"));
        words.push_back({text, at_line(line_number, at + 1)});
        at = start + text.size() + (is_quoted ? 1 : 0);
    }
    at = line.size();
    return words;
}

/// "skin" for md2skin and md3skin. Empty for a command of another family.
std::string_view model_verb(std::string_view command) {
    return command.starts_with("md2") || command.starts_with("md3") ? command.substr(3) : "";
}

class ConfigParser {
public:
    void run(const std::vector<Word>& words) {
        words_ = &words;
        const std::string command = to_lower(words[0].text);
        const std::string_view verb = model_verb(command);
        if (verb == "load") config.parts.push_back({text(1, "a file")});
        if (verb == "skin") add_skin({text(1, "a surface"), text(2, "an image")});
        if (verb == "anim") add_range();
        if (command == "mdlalphablend") config.look.blends = number(1, "0 or 1", 0) != 0;
        if (command == "mdlcullface") config.look.two_sided = number(1, "0 or 1", 0) == 0;
        if (command == "mdlalphatest") {
            // Later games of the family give a fraction.
            const double given = std::min(number(1, "a percentage", 0), 100.0);
            config.look.alpha_cutoff = static_cast<float>(given < 1 ? given : given / 100);
        }
    }

    Config config;

private:
    Part& part() {
        return config.parts.empty() ? config.parts.emplace_back() : config.parts.back();
    }

    void add_skin(SurfaceSkin skin) { part().skins.push_back(std::move(skin)); }

    void add_range() {
        Range range{text(1, "a name"), std::floor(number(2, "a first frame", 0))};
        range.last = range.first + std::floor(number(3, "a count of frames", 1)) - 1;
        range.unit = RangeUnit::frames;
        range.where = words_->front().where;
        if (words_->size() > 4) range.playback_fps = number(4, "a frame rate", 0);
        part().ranges.push_back(std::move(range));
    }

    std::string text(std::size_t i, const char* what) const {
        if (i >= words_->size() || (*words_)[i].text.empty()) throw lack(i, what);
        return std::string((*words_)[i].text);
    }

    double number(std::size_t i, const char* what, double least) const {
        constexpr double most = 1e9;
        const std::optional<double> value = parse_number(text(i, what));
        if (!value || *value < least || *value > most) throw lack(i, what);
        return *value;
    }

    Error lack(std::size_t i, const char* what) const {
        const Word& command = words_->front();
        if (i >= words_->size())
            return {"bad-setting", command.where, fmt::format("{} needs {}", command.text, what)};
        const Word& word = (*words_)[i];
        return {"bad-setting", word.where,
                fmt::format("{} needs {}, not '{}'", command.text, what, printable(word.text))};
    }

    const std::vector<Word>* words_ = nullptr;
};

}  // namespace

Config parse_config(std::string_view file, Diagnostics& diagnostics) {
    std::string storage;
    ConfigParser parser;
    std::size_t line_number = 0;
    for (const std::string_view line : split_lines(plain_text(file, storage))) {
        ++line_number;
        for (std::size_t at = 0; at < line.size();) {
            const std::vector<Word> words = take_command(line, line_number, at);
            try {
                if (!words.empty()) parser.run(words);
            } catch (const Error& error) {
                diagnostics.warn(error.diagnostic().rule, error.diagnostic().where,
                                 fmt::format("{}; it is passed over", error.what()));
            }
        }
    }
    return std::move(parser.config);
}

bool is_config(std::string_view text) {
    return std::ranges::any_of(split_lines(text), [](std::string_view line) {
        line = trim(line);
        const std::string command = to_lower(line.substr(0, line.find_first_of(" \t")));
        return model_verb(command) == "anim" || model_verb(command) == "load";
    });
}

std::vector<Range> ranges_of(const Config& config, Diagnostics& diagnostics) {
    const auto are_alike = [](const Range& a, const Range& b) {
        return a.name == b.name && a.first == b.first && a.last == b.last;
    };
    std::vector<Range> ranges;
    for (const Part& part : config.parts) {
        if (ranges.empty()) ranges = part.ranges;
        if (!part.ranges.empty() && !std::ranges::equal(part.ranges, ranges, are_alike))
            diagnostics.warn(
                "doubtful-range", part.ranges.front().where,
                fmt::format("the ranges of '{}' are passed over, since they differ from "
                            "those of an earlier part",
                            printable(part.model)));
    }
    return ranges;
}

std::string image_for(const Part& part, std::string_view surface) {
    std::string image;
    for (const SurfaceSkin& skin : part.skins)
        if (skin.surface == "*" || equals_ignoring_case(skin.surface, surface)) image = skin.image;
    return image;
}

}  // namespace rigmill::cube
