#pragma once

#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "cli/lint/ini_report.h"
#include "lib/scene/index.h"

// An INI file as its author meant it. Lint reports each slip once and then goes by the intention,
// which is what keeps one cause from giving many findings.
namespace rigmill::lint {

/// A heading and the lines up to the next. A heading that lacks its ']' starts a block too.
struct Block {
    const ini::Line* heading = nullptr;  ///< Null for the lines before the first.
    std::string_view name;
    std::span<const ini::Line> lines;

    bool is_unclosed() const { return heading->kind != ini::Line::Kind::section; }
    Spot spot() const { return {heading, name}; }
};

/// The first block is the one without a heading.
std::vector<Block> blocks_of(IniReport& report);

void report_repeated_block(IniReport& report, const Block& repeat, const Block& first);

/// A section or key that the game asks for: a pattern of formats/side/act/vocabulary.h, and its
/// numbers.
struct Slot {
    std::string_view pattern;
    Index item = no_index;
    Index part = no_index;

    std::string spelt() const;
    bool operator<(const Slot& other) const {
        return std::tie(item, part, pattern) < std::tie(other.item, other.part, other.pattern);
    }
};

struct Meant {
    /// `punctuation`: the letters and numbers are right, so there is no doubt what was meant.
    enum class Spelling { exact, punctuation, misspelt };

    Slot slot;
    Spelling spelling = Spelling::exact;
};

/// The slot that a name stands for, or was probably meant to.
std::optional<Meant> interpret(std::string_view name, std::span<const std::string_view> patterns);

/// The letters alone, in lower case.
std::string letters_of(std::string_view text);

/// How the numbered items that are present fit a count.
struct Tally {
    std::vector<Index> counted;
    std::vector<Index> uncounted;
    std::vector<std::pair<Index, Index>> gaps;  ///< The first and last of each run that is absent.
    bool is_off_by_one = false;  ///< All are there, numbered from the wrong start. Each is counted.
};

/// `present` ascends. Without a `count`, which is then a finding of its own, all are counted.
Tally tally(std::span<const Index> present, Index first, std::optional<Index> count);

/// "Action2", or "Action2 to Action5".
std::string spell_run(std::string_view pattern, std::pair<Index, Index> run);

}  // namespace rigmill::lint
