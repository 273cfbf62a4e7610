#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/core/encoding.h"
#include "lib/speech/face.h"

namespace rigmill::speech {

struct SpeechOptions {
    double frames_per_second = 0;  ///< Of Moho's switch data. 0: the usual 24, with a note.
    std::string tier;              ///< Of a TextGrid, if it is not clear which.
    int codepage = western_codepage;
};

/// Reads an .lwv file, Rhubarb's TSV, JSON or XML, Moho's switch data or a Praat TextGrid, and
/// tells them apart by their content. Throws an Error that names the place.
Speech read_speech(std::string_view file, const SpeechOptions& options, Diagnostics& diagnostics);

/// Reads lines of "SHAPE = TARGET[:WEIGHT], ...". `name` is the file's, for messages.
std::vector<MappedShape> read_shape_map(std::string_view file, const std::string& name,
                                        int codepage = western_codepage);

}  // namespace rigmill::speech
