#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "lib/scene/index.h"

// The sounds of speech, as far as a mouth tells them apart.
namespace rigmill::speech {

/// Numbered as in Jim Adams's "Advanced Animation with DirectX".
using Sound = Index;
constexpr Sound sound_count = 38;
constexpr Sound silence = 0;
constexpr Sound plain_consonant = 29;  ///< A t.

/// One sound, or a diphthong.
struct Utterance {
    Sound sound = silence;
    Sound glide = no_index;  ///< What the sound turns into.

    bool operator==(const Utterance&) const = default;
};

/// In ARPAbet, such as "AA".
std::string_view name_of(Sound sound);

/// By its ARPAbet name, in any letter case.
std::optional<Sound> sound_named(std::string_view name);

/// Whether the lips must meet, as for p, b and m.
bool closes_lips(Sound sound);

/// By IPA code points, of which the second may be 0.
std::optional<Utterance> utterance_of(std::uint32_t code, std::uint32_t second_code);

/// By an aligner's label in UTF-8: ARPAbet with any stress, IPA with any diacritics, or a word for
/// a pause.
std::optional<Utterance> utterance_of(std::string_view label);

}  // namespace rigmill::speech
