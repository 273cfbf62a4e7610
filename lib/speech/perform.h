#pragma once

#include <cstdint>

#include "lib/speech/face.h"

namespace rigmill::speech {

struct Performance {
    /// Show each shape at its start and fade it at once, and blink by the clock, as the book does.
    /// The times below then have no effect.
    bool as_in_book = false;
    double lead = 50;  ///< By how many milliseconds the lips are ahead of the sound.
    double fade = 60;  ///< The milliseconds that one shape takes to become the next, at most.

    bool blinks = false;
    double blinks_per_minute = 15;
    std::uint64_t seed = 0;

    MorphWeights expression;  ///< Added throughout.
};

/// The face's weights at whole milliseconds, from 0 to the end of the speech.
Channel<MorphWeights> perform(const Speech& speech, const Face& face, const Performance& how);

}  // namespace rigmill::speech
