#pragma once

#include <string_view>

#include "lib/speech/speech.h"

// Files that list mouth shapes. `text` is UTF-8, and each throws an Error with a line.
namespace rigmill::speech {

/// Rhubarb Lip Sync's three forms.
Speech read_rhubarb_tsv(std::string_view text);
Speech read_rhubarb_json(std::string_view text);
Speech read_rhubarb_xml(std::string_view text);

/// Moho's switch data, as Papagayo and Rhubarb write it. The file does not say its frame rate.
Speech read_moho(std::string_view text, double frames_per_second);

}  // namespace rigmill::speech
