#include "lib/speech/speech.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::speech {

void add_cue(Speech& speech, const Cue& cue, const Location& where) {
    const auto refusal = [&](const char* problem) {
        return Error("bad-speech", where,
                     fmt::format("the sound from {:g} s to {:g} s {}", cue.start / 1000,
                                 cue.end / 1000, problem));
    };
    if (cue.start < 0 || cue.end > latest_time) throw refusal("is not within 0 and 24 hours");
    if (cue.end < cue.start) throw refusal("ends before it starts");
    if (!speech.cues.empty()) {
        Cue& before = speech.cues.back();
        if (cue.start < before.start) throw refusal("starts before the one ahead of it");
        before.end = std::min(before.end, cue.start);
    }
    speech.cues.push_back(cue);
}

Speech speech_of(std::span<const Phoneme> phonemes, Diagnostics& diagnostics) {
    const bool are_numbers = std::ranges::all_of(
        phonemes, [](const Phoneme& phoneme) { return phoneme.code < sound_count; });
    Speech speech;
    std::vector<std::string> unknown;
    for (const Phoneme& phoneme : phonemes) {
        const std::optional<Utterance> said =
            are_numbers ? Utterance{phoneme.code} : utterance_of(phoneme.code, phoneme.second_code);
        if (!said) unknown.push_back(fmt::format("{:#06x}", phoneme.code));
        add_cue(speech,
                {static_cast<double>(phoneme.start), static_cast<double>(phoneme.end),
                 said.value_or(Utterance{plain_consonant})},
                {});
    }
    report_unknown_sounds(std::move(unknown), phonemes.size(), {}, diagnostics);
    return speech;
}

void report_unknown_sounds(std::vector<std::string> labels, std::size_t total,
                           const Location& where, Diagnostics& diagnostics) {
    constexpr std::size_t most_listed = 8;
    if (labels.empty()) return;
    const bool are_most = 2 * labels.size() > total;
    std::ranges::sort(labels);
    labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
    const std::string listed = printable(join_first(labels, most_listed));
    if (are_most)
        throw Error("unknown-sound", where,
                    "most labels are no sounds of ARPAbet or IPA: " + listed);
    diagnostics.warn("unknown-sound", where, "unknown sounds get the mouth of a t: " + listed);
}

}  // namespace rigmill::speech
