#pragma once

#include <vector>

#include "cli/frame/context.h"
#include "lib/speech/speech.h"

namespace rigmill::cli {

/// What a file of any kind says, named after the file. `tier` is for a TextGrid.
std::vector<speech::Speech> read_speeches(const Path& path, const std::string& tier,
                                          Context& context);

bool is_named_like_a_recording(const Path& path);

/// An .lwv file's phonemes as .X, or its sound as .wav. `ipa_table` may be empty.
void convert_recording(const Path& input, const Path& output, const Path& ipa_table,
                       Context& context);

}  // namespace rigmill::cli
