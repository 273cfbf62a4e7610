#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/speech/sounds.h"

namespace rigmill::speech {

/// No time is later than this, which is a day. All times here are milliseconds.
constexpr double latest_time = 24 * 3600 * 1000.0;

/// A stretch of one sound. A file that names mouth shapes gives the sound that is typical of each.
struct Cue {
    double start = 0;
    double end = 0;
    Utterance said;

    bool operator==(const Cue&) const = default;
};

struct Speech {
    std::vector<Cue> cues;  ///< Neither starts nor ends descend. Gaps are silent.
    std::string name;       ///< Only where a file holds several.

    double length() const { return cues.empty() ? 0 : cues.back().end; }
};

/// An entry as .lwv files and PhonemeSequence objects have it.
struct Phoneme {
    std::uint32_t code = 0;  ///< An IPA code point, or what a table made of it.
    std::uint32_t start = 0;
    std::uint32_t end = 0;
    std::uint32_t second_code = 0;  ///< Of a diphthong; otherwise 0.

    bool operator==(const Phoneme&) const = default;
};

/// Appends a cue. Throws an Error at `where` if its times are out of range or out of order.
void add_cue(Speech& speech, const Cue& cue, const Location& where);

/// Codes are the numbers of sounds if all are small enough for that, and otherwise code points.
Speech speech_of(std::span<const Phoneme> phonemes, Diagnostics& diagnostics);

/// Warns once of labels that are no known sound. Throws an Error if most of `total` are such.
void report_unknown_sounds(std::vector<std::string> labels, std::size_t total,
                           const Location& where, Diagnostics& diagnostics);

}  // namespace rigmill::speech
