#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/speech/speech.h"

// Microsoft Agent's .lwv: a WAV file that is followed by the times of its words and phonemes.
namespace rigmill::speech {

struct Recording {
    std::string_view wav;  ///< The chunks of the sound, in the bytes that were read.
    std::vector<Phoneme> phonemes;
};

bool is_riff(std::string_view bytes);

/// Throws an Error with an offset if it is damaged, or is a plain WAV file.
Recording read_lwv(std::string_view bytes);

/// The sound alone, as a file.
std::string wav_file(const Recording& recording);

/// Replaces each code point by its entry in an .ipa file, which is an array of 32-bit numbers.
/// Notes the sounds that this makes silent.
void apply_ipa_table(std::vector<Phoneme>& phonemes, std::string_view table,
                     Diagnostics& diagnostics);

}  // namespace rigmill::speech
