#include "formats/md2/clips.h"

#include <algorithm>

#include "lib/core/names.h"
#include "lib/core/text.h"

namespace rigmill::md2 {
namespace {

struct FrameName {
    std::string_view stem;
    std::int64_t number = 0;  // 16 characters cannot overflow it
};

FrameName split_frame_name(std::string_view name) {
    name = trim(name);
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    FrameName parts{name.substr(0, digits)};
    for (const char c : name.substr(digits)) parts.number = parts.number * 10 + (c - '0');
    return parts;
}

// A run's numbers go up by one, unless its exporter took every nth frame or did not number them.
Index length_of_run(std::span<const FrameName> frames) {
    constexpr std::int64_t longest_step = 10;
    Index length = 1;
    for (; length < frames.size() && frames[length].stem == frames[0].stem; ++length) {
        const std::int64_t step = frames[length].number - frames[length - 1].number;
        const bool steady =
            step == frames[1].number - frames[0].number && step >= 0 && step <= longest_step;
        if (step != 1 && !steady) break;
    }
    return length;
}

// "pain201" is the first frame of pain2.
std::string name_of_run(const FrameName& first) {
    std::string name(first.stem.substr(0, first.stem.find_last_not_of("_-. ") + 1));
    if (name.empty()) name = "frames";
    if (first.number >= 100 && first.number < 1000 && first.number % 100 <= 1)
        name += std::to_string(first.number / 100);
    return name;
}

// The game finds a player's clips by position, so some models number the three pains and the three
// deaths straight through.
std::vector<Index> player_variants(const NamedRun& run, std::size_t frames) {
    constexpr std::size_t player_frames = 198;
    if (frames < player_frames) return {};
    if (run.first == 54 && run.count == 12 && starts_with_ignoring_case(run.name, "pain"))
        return {4, 4, 4};
    if (run.first == 178 && run.count == 20 && starts_with_ignoring_case(run.name, "de"))
        return {6, 6, 8};
    return {};
}

Playback usual_playback(const std::string& name) {
    constexpr std::string_view looping[] = {"stand",  "idle",    "run",   "walk",
                                            "crstnd", "crstand", "crwalk"};
    return std::ranges::count(looping, to_lower(name)) > 0 ? Playback::loop : Playback::unspecified;
}

}  // namespace

std::vector<NamedRun> runs_from_names(std::span<const std::string> frame_names) {
    std::vector<FrameName> frames;
    frames.reserve(frame_names.size());
    for (const std::string& name : frame_names) frames.push_back(split_frame_name(name));

    std::vector<NamedRun> runs;
    UniqueNames names;
    for (Index first = 0; first < frames.size();) {
        const NamedRun run{name_of_run(frames[first]), first,
                           length_of_run(std::span(frames).subspan(first))};
        std::vector<Index> lengths = player_variants(run, frames.size());
        if (lengths.empty()) lengths = {run.count};
        for (std::size_t i = 0; i < lengths.size(); first += lengths[i++]) {
            const std::string variant = lengths.size() > 1 ? std::to_string(i + 1) : "";
            runs.push_back(
                {names.claim(run.name + variant), first, lengths[i], usual_playback(run.name)});
        }
    }
    return runs;
}

}  // namespace rigmill::md2
