#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/options.h"
#include "lib/speech/speech.h"

// The PhonemeSequence objects of Jim Adams's "Advanced Animation with DirectX".
namespace rigmill::x {

/// One for each sequence of an .X file. Throws an Error if it has none.
std::vector<speech::Speech> read_phoneme_sequences(std::string_view file, const Limits& limits,
                                                   Diagnostics& diagnostics);

/// An .X file with one sequence. It has no place for the second part of a diphthong.
std::string write_phoneme_sequence(std::span<const speech::Phoneme> phonemes, XEncoding encoding);

}  // namespace rigmill::x
