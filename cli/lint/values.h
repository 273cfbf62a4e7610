#pragma once

#include <optional>
#include <string>

#include "cli/lint/ini_report.h"
#include "formats/side/act/vocabulary.h"

// Each of these checks one value, and returns what its author meant by it.
namespace rigmill::lint {

struct Text {
    std::string value;  ///< In UTF-8.
    Spot spot;
    bool is_reported = false;
};

Text check_text(IniReport& report, Spot value, std::size_t longest = act::longest_name);

/// The place of a mode's word among `words`. An unknown word is reported, and gives the place of
/// the word that it is near to, if there is one.
std::optional<std::size_t> check_word(IniReport& report, Spot value, act::Words words);

/// The number, or nothing if the value draws a finding.
std::optional<double> check_real(IniReport& report, Spot value);

/// The count, or nothing if the value draws a finding. One with no number in it is reported under
/// `rule`.
std::optional<Index> check_count(IniReport& report, Spot value, std::string_view rule,
                                 std::string_view consequence);

}  // namespace rigmill::lint
