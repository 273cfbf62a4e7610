#include "formats/side/speech/text_grid.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/name_key.h"

namespace rigmill::speech {
namespace {

/// Both forms are the same run of quoted strings and of numbers that stand alone. All else is
/// there for people.
class GridScanner {
public:
    /// A title above the header is passed over.
    explicit GridScanner(std::string_view text) : rest_(text) {
        while (!rest_.empty() && !rest_.starts_with(text_grid_signature)) advance();
    }

    Location where() const { return at_line(line_); }

    std::string string(const char* what) {
        if (skip_to_value(what)) throw unexpected(what);
        const Location start = where();
        std::string text;
        for (advance(); !rest_.empty(); advance()) {
            if (rest_.front() == '"') {
                advance();
                if (!rest_.starts_with('"')) return text;
            }
            text += rest_.front();
        }
        throw Error("truncated", start, fmt::format("{} has no closing quote", what));
    }

    double number(const char* what) {
        const std::optional<double> value = skip_to_value(what);
        if (!value) throw unexpected(what);
        rest_.remove_prefix(word().size());
        return *value;
    }

    /// Of things that each take some bytes, so that it cannot be more than those that are left.
    std::size_t count(const char* what) {
        const double value = number(what);
        if (value < 0 || value != std::floor(value) || value > static_cast<double>(rest_.size()))
            throw Error("wrong-count", where(), fmt::format("{} cannot be {:g}", what, value));
        return static_cast<std::size_t>(value);
    }

    /// Whether a value is left.
    bool has_more() {
        while (!rest_.empty() && rest_.front() != '"' && !number_in(word())) skip_filler();
        return !rest_.empty();
    }

private:
    static std::optional<double> number_in(std::string_view word) {
        std::string text(word);
        std::ranges::replace(text, ',', '.');
        return parse_number(text);
    }

    std::string_view word() const { return rest_.substr(0, rest_.find_first_of(" \t\r\n\"=!")); }

    void advance() {
        if (rest_.front() == '\n' || (rest_.front() == '\r' && !rest_.starts_with("\r\n"))) ++line_;
        rest_.remove_prefix(1);
    }

    void skip_filler() {
        if (rest_.front() == '!')
            rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
        else if (word().empty())
            advance();
        else
            rest_.remove_prefix(word().size());
    }

    /// Returns the number that comes next, or nothing if a string does.
    std::optional<double> skip_to_value(const char* what) {
        if (!has_more())
            throw Error("truncated", where(), fmt::format("the file ends before {}", what));
        return number_in(word());
    }

    Error unexpected(const char* what) const {
        return {"bad-speech", where(),
                fmt::format("expected {}, not a {}", what, word().empty() ? "string" : "number")};
    }

    std::string_view rest_;
    std::size_t line_ = 1;
};

struct Interval {
    double start = 0;
    double end = 0;
    std::string label;
    Location where;
};

struct Tier {
    std::string name;
    Location where;
    std::vector<Interval> intervals;
};

/// Those of intervals. Tiers of points are passed over.
std::vector<Tier> read_tiers(std::string_view text) {
    GridScanner scanner(text);
    scanner.string("the file's type");
    if (const std::string kind = scanner.string("the object's class"); kind != "TextGrid")
        throw Error("bad-speech", scanner.where(),
                    fmt::format("this is a Praat {}, not a TextGrid", printable(kind)));
    scanner.number("the start time");
    scanner.number("the end time");
    std::vector<Tier> tiers;
    for (std::size_t left = scanner.count("the number of tiers"); left > 0; --left) {
        const bool has_intervals = scanner.string("a tier's class") == "IntervalTier";
        Tier tier{scanner.string("a tier's name"), scanner.where()};
        scanner.number("a tier's start time");
        scanner.number("a tier's end time");
        for (std::size_t items = scanner.count("a tier's size"); items > 0; --items) {
            const double start = scanner.number("a time");
            const Location where = scanner.where();
            const double end = has_intervals ? scanner.number("an interval's end") : start;
            tier.intervals.push_back({start, end, scanner.string("a label"), where});
        }
        if (has_intervals) tiers.push_back(std::move(tier));
    }
    if (scanner.has_more())
        throw Error("wrong-count", scanner.where(), "there is more than the tiers' sizes allow");
    return tiers;
}

bool is_named_for_phones(std::string_view name) {
    const std::string key = name_key(name);
    for (const char* word : {"phones", "phone", "phonemes", "phoneme"})
        if (key.ends_with(word)) return true;
    return false;
}

const Tier& choose_tier(const std::vector<Tier>& tiers, std::string_view wanted) {
    if (tiers.empty()) throw Error("bad-speech", {}, "the TextGrid has no tier of intervals");
    if (tiers.size() == 1 && wanted.empty()) return tiers.front();
    std::vector<const Tier*> fitting;
    std::vector<std::string> names;
    for (const Tier& tier : tiers) {
        names.push_back(fmt::format("'{}'", printable(tier.name)));
        if (wanted.empty() ? is_named_for_phones(tier.name)
                           : equals_ignoring_case(tier.name, wanted))
            fitting.push_back(&tier);
    }
    if (fitting.size() == 1) return *fitting.front();
    throw Error("bad-speech", {},
                fmt::format("{} named '{}'", fitting.empty() ? "no tier is" : "several tiers are",
                            wanted.empty() ? "phones" : printable(wanted)),
                "--tier chooses among " + join(names, ", "));
}

}  // namespace

Speech read_text_grid(std::string_view text, std::string_view tier, Diagnostics& diagnostics) {
    const std::vector<Tier> tiers = read_tiers(text);
    const Tier& chosen = choose_tier(tiers, tier);
    Speech speech;
    std::vector<std::string> unknown;
    std::size_t spoken = 0;
    for (const Interval& interval : chosen.intervals) {
        const std::optional<Utterance> said = utterance_of(interval.label);
        if (!said) unknown.push_back(interval.label);
        if (said != Utterance{silence}) ++spoken;
        add_cue(
            speech,
            {1000 * interval.start, 1000 * interval.end, said.value_or(Utterance{plain_consonant})},
            interval.where);
    }
    report_unknown_sounds(std::move(unknown), spoken, chosen.where, diagnostics);
    return speech;
}

}  // namespace rigmill::speech
