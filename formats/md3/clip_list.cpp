#include "formats/md3/clip_list.h"

#include <algorithm>

#include "formats/common/quake/reading.h"
#include "formats/common/write_ranges.h"
#include "lib/anim/timeline.h"
#include "lib/core/text.h"

namespace rigmill::md3 {
namespace {

using ranges::AnimationConfig;
using ranges::AnimationRow;
using ranges::first_legs_row;
using ranges::first_torso_row;

template <class Named>
const Named* named(const std::vector<Named>& all, std::string_view name) {
    const auto found = std::ranges::find_if(
        all, [&](const Named& each) { return equals_ignoring_case(each.name, name); });
    return found == all.end() ? nullptr : &*found;
}

// The part of a player for whose every row there is a clip.
template <class Named>
std::optional<ranges::PlayerPart> part_with_clips(const std::vector<Named>& clips) {
    const auto has_rows = [&](std::size_t first, std::size_t end) {
        return std::ranges::all_of(ranges::player_row_names().subspan(first, end - first),
                                   [&](std::string_view row) { return named(clips, row); });
    };
    const bool torso = has_rows(first_torso_row, first_legs_row);
    const bool legs = has_rows(first_legs_row, ranges::player_rows);
    if (!has_rows(0, first_torso_row) || (!torso && !legs)) return {};
    if (torso && legs) return ranges::PlayerPart::whole;
    return legs ? ranges::PlayerPart::lower : ranges::PlayerPart::upper;
}

const AnimationConfig* old_config(const Document* source, bool of_player) {
    const bool has_one =
        source && source->animations && source->animations->config.is_player == of_player;
    return has_one ? &source->animations->config : nullptr;
}

void set_row(AnimationRow& row, const Range& clip, int offset) {
    const int count = static_cast<int>(clip.last - clip.first) + 1;
    if (clip.playback != Playback::loop)
        row.looping = 0;
    else if (row.looping <= 0 || std::abs(row.count) != count)
        row.looping = count;
    row.first = static_cast<int>(clip.first) + offset;
    row.count = clip.reversed ? -count : count;
    row.fps = clip.playback_fps;
}

AnimationConfig named_rows(const AnimationConfig& old, const std::vector<Range>& clips) {
    AnimationConfig config{old.settings};
    for (std::size_t i = 0; i < clips.size(); ++i) {
        const bool was_there = i < old.rows.size() && old.rows[i].name == clips[i].name;
        config.rows.push_back(was_there ? old.rows[i] : AnimationRow{clips[i].name});
        set_row(config.rows.back(), clips[i], 0);
    }
    return config;
}

// The frame at which a half's own clips start. The game needs it to be the same in both halves.
int own_start(const std::vector<Range>& clips, ranges::PlayerPart part) {
    const std::size_t row = part == ranges::PlayerPart::lower ? first_legs_row : first_torso_row;
    return static_cast<int>(named(clips, ranges::player_row_names()[row])->first);
}

AnimationConfig player_rows_for(const WriteJob& job, const std::vector<Range>& clips,
                                ranges::PlayerPart part, const AnimationConfig* old) {
    const int start = own_start(clips, part);
    const bool is_half = part != ranges::PlayerPart::whole;
    const bool other_half_fits = old && old->rows[first_torso_row].first == start;
    AnimationConfig config = old ? *old : AnimationConfig{.is_player = true};
    if (!other_half_fits) config.rows.clear();
    if (is_half && !other_half_fits) {
        job.diagnostics.warn("half-player", {},
                             "the .cfg file has only placeholders for the other half of the player",
                             "copy those rows from the list that is written with the other half");
    }

    const std::span<const std::string_view> names = ranges::player_row_names();
    const int offset = other_half_fits && part == ranges::PlayerPart::lower ? legs_offset(*old) : 0;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Range* clip = named(clips, names[i]);
        if (i == config.rows.size() && (clip || i < ranges::player_rows))
            config.rows.push_back({.name = std::string(names[i]), .first = start});
        if (clip && i < config.rows.size())
            set_row(config.rows[i], *clip, i < first_torso_row ? 0 : offset);
    }
    return config;
}

std::optional<Animations> animations_for(const WriteJob& job, const std::vector<Range>& clips,
                                         const Document* source) {
    Animations list{.named_after_model = true};
    const std::optional<ranges::PlayerPart> part = part_with_clips(clips);
    const AnimationConfig* old = old_config(source, part.has_value());
    if (part) {
        list.config = player_rows_for(job, clips, *part, old);
        // Only a half in its place may replace the list that all models in a folder share.
        list.named_after_model =
            *part == ranges::PlayerPart::whole || *part != ranges::player_part_named(job.path);
    } else if (old && !clips.empty()) {
        list.config = named_rows(*old, clips);
    } else {
        return {};
    }
    if (old && list.config == *old) return source->animations;
    if (old) list.shared_name = source->animations->shared_name;
    list.file = print_animation_config(list.config);
    return list;
}

}  // namespace

bool gets_animation_config(const Scene& scene, const Document* source) {
    return part_with_clips(scene.clips) || old_config(source, false);
}

std::optional<Animations> list_clips(const WriteJob& job, const std::vector<Range>& clips,
                                     const Document* source) {
    std::optional<Animations> list = animations_for(job, clips, source);
    const auto is_told = [&](const Range& clip) {
        if (list) return !list->config.is_player || named(list->config.rows, clip.name);
        return clip.name == timeline_name && clip.playback_fps == usual_fps;
    };
    if (!std::ranges::all_of(clips, is_told)) ranges::add_range_list(job, clips);
    if (!list && source && source->animations && !source->animations->config.settings.empty())
        job.dropped("the game's settings in the .cfg file",
                    "the clips are no longer those it lists");
    return list;
}

}  // namespace rigmill::md3
