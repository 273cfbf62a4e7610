#include "lib/speech/perform.h"

#include <algorithm>
#include <cmath>

#include "lib/anim/sample.h"
#include "lib/core/random.h"

namespace rigmill::speech {
namespace {

/// A later key takes the place of one at the same time.
void put_key(Channel<MorphWeights>& keys, double time, const MorphWeights& weights) {
    if (!keys.empty() && keys.back().tick >= time) keys.pop_back();
    keys.push_back({time, weights});
}

Channel<MorphWeights> mouth_as_in_book(const Speech& speech, const Face& face, double end) {
    Channel<MorphWeights> keys{{0, face.mouths[silence]}};
    for (const Cue& cue : speech.cues)
        put_key(keys, std::round(cue.start), face.mouths[cue.said.sound]);
    put_key(keys, end, MorphWeights(keys.back().value));
    return keys;
}

/// A mouth that lasts until the next one starts.
struct Hold {
    double start = 0;
    Sound sound = silence;
};

/// Gaps become silence and diphthongs two holds. Neighbours that look alike become one, and those
/// of no length go. The last hold only marks the end.
std::vector<Hold> holds_of(const Speech& speech, const Face& face, double lead) {
    // The first part of a diphthong is the longer.
    constexpr double glide_from = 0.6;
    const double end = std::round(speech.length());
    std::vector<Hold> holds{{}};
    const auto begin = [&](double time, Sound sound) {
        // What would be pushed before the start is squeezed instead, so that no sound is lost.
        const double start = std::round(std::max(time - lead, time / 2));
        if (start >= end) return;
        if (holds.back().start == start) holds.pop_back();
        if (holds.empty() || face.mouths[holds.back().sound] != face.mouths[sound])
            holds.push_back({start, sound});
        else if (closes_lips(sound) && holds.back().sound != silence)
            holds.back().sound = sound;
    };
    for (const Cue& cue : speech.cues) {
        begin(cue.start, cue.said.sound);
        if (cue.said.glide != no_index)
            begin(cue.start + glide_from * (cue.end - cue.start), cue.said.glide);
        begin(cue.end, silence);
    }
    holds.push_back({end});
    return holds;
}

/// A p that is closed for less than a frame may never be drawn, so it borrows from its neighbours.
void widen_closures(std::vector<Hold>& holds) {
    constexpr double shortest = 70;  // Half of this is held, which is a frame at 30 a second.
    for (std::size_t i = 0; i + 1 < holds.size(); ++i) {
        const double wanted = std::ceil((shortest - (holds[i + 1].start - holds[i].start)) / 2);
        if (!closes_lips(holds[i].sound) || wanted <= 0) continue;
        const auto loan_from = [&](std::size_t lender) {
            return std::min(wanted,
                            std::floor((holds[lender + 1].start - holds[lender].start) / 3));
        };
        if (i > 0) holds[i].start -= loan_from(i - 1);
        if (i + 2 < holds.size()) holds[i + 1].start += loan_from(i + 1);
    }
}

/// A fade takes at most a quarter of the hold on either side, so every shape is reached in full.
Channel<MorphWeights> held_mouth(const Speech& speech, const Face& face, const Performance& how) {
    std::vector<Hold> holds = holds_of(speech, face, how.lead);
    widen_closures(holds);
    Channel<MorphWeights> keys{{0, face.mouths[holds[0].sound]}};
    for (std::size_t i = 1; i + 1 < holds.size(); ++i) {
        const double boundary = holds[i].start;
        const double shorter =
            std::min(boundary - holds[i - 1].start, holds[i + 1].start - boundary);
        const double reach = std::floor(std::min(how.fade, shorter / 2) / 2);
        put_key(keys, boundary - std::max(reach, 1.0), face.mouths[holds[i - 1].sound]);
        put_key(keys, boundary + reach, face.mouths[holds[i].sound]);
    }
    put_key(keys, holds.back().start, MorphWeights(keys.back().value));
    return keys;
}

Channel<MorphWeights> blinks_as_in_book(const MorphWeights& closed, double end) {
    constexpr int period = 3301;
    Channel<MorphWeights> keys{{0, {}}};
    for (int start = 3000; start < end; start += period)
        keys.insert(keys.end(), {{start + 0.0, {}}, {start + 150.0, closed}, {start + 300.0, {}}});
    const MorphWeights at_end = sample(keys, end);
    std::erase_if(keys, [&](const Key<MorphWeights>& key) { return key.tick > end; });
    put_key(keys, end, at_end);
    return keys;
}

/// Lids fall faster than they rise. No blink is cut off by the end, so clips can follow each other.
Channel<MorphWeights> random_blinks(const MorphWeights& closed, double end,
                                    const Performance& how) {
    constexpr double shut_at = 80;
    constexpr double opening_at = 120;
    constexpr double length = 280;
    // With the length mixed in, the speeches of one run do not all blink at the same moments.
    Random random(how.seed * 1'000'003 + static_cast<std::uint64_t>(end));
    const double interval = 60'000 / how.blinks_per_minute;
    Channel<MorphWeights> keys{{0, {}}};
    double start = std::ceil(std::min(interval, end - length) * random.between(0.2f, 0.8f));
    while (start > 0 && start + length <= end) {
        keys.insert(keys.end(), {{start, {}},
                                 {start + shut_at, closed},
                                 {start + opening_at, closed},
                                 {start + length, {}}});
        start += std::ceil(std::max(interval * random.between(0.5f, 1.5f), length + 1));
    }
    return keys;
}

}  // namespace

Channel<MorphWeights> perform(const Speech& speech, const Face& face, const Performance& how) {
    const double end = std::round(speech.length());
    Channel<MorphWeights> keys =
        how.as_in_book ? mouth_as_in_book(speech, face, end) : held_mouth(speech, face, how);
    if (how.blinks)
        keys = added(keys, how.as_in_book ? blinks_as_in_book(face.blink, end)
                                          : random_blinks(face.blink, end, how));
    for (Key<MorphWeights>& key : keys) key.value = added(std::move(key.value), how.expression);
    return keys;
}

}  // namespace rigmill::speech
