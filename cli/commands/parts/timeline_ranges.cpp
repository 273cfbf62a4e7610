#include "cli/commands/parts/timeline_ranges.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "cli/frame/standard_streams.h"
#include "cli/frame/table.h"
#include "formats/common/codepage.h"
#include "formats/io.h"
#include "lib/anim/choose_clip.h"
#include "lib/anim/frames.h"
#include "lib/anim/timeline.h"
#include "lib/core/text.h"
#include "lib/cuts/find_clips.h"

namespace rigmill::cli {
namespace {

const char* words_for_cue(cuts::Cue cue) {
    switch (cue) {
        case cuts::Cue::gap_in_keys: return "a gap in the keys";
        case cuts::Cue::held_pose: return "a held pose";
        case cuts::Cue::jump: return "a jump";
        case cuts::Cue::return_to_pose: return "a return to a pose";
        default: return "";
    }
}

/// The first and last vertex frame that a clip shows, if it shows such frames.
std::optional<std::pair<Index, Index>> vertex_frames_shown(const Clip& clip) {
    if (clip.morph_tracks.empty() || clip.morph_tracks[0].weights.empty()) return std::nullopt;
    const Channel<MorphWeights>& keys = clip.morph_tracks[0].weights;
    if (keys.front().value.size() != 1 || keys.back().value.size() != 1) return std::nullopt;
    return std::pair(keys.front().value[0].target, keys.back().value[0].target);
}

/// A reader of vertex frames knows their names, or its game's list. It tells of them by the clips
/// that it makes when it is not asked for the whole timeline.
std::vector<ProposedClip> clips_that_file_names(const Scene& scene, const Clip& timeline,
                                                const Path& input, ReadOptions options) {
    if (!options.whole_timeline || options.assemble || is_standard_stream(input) ||
        scene.source.files.empty() || timeline.name != timeline_name ||
        vertex_frames_shown(timeline) != std::pair(Index{0}, Index(last_tick(timeline))))
        return {};
    options.whole_timeline = false;
    Diagnostics said_before;
    const Scene named = read_scene(path_from_utf8(scene.source.files[0]), said_before, options);
    // One name for all frames, or one for nearly each, tells nothing.
    if (named.clips.size() < 2 || 2.0 * count_of(named.clips) > last_tick(timeline) + 1) return {};

    std::vector<ProposedClip> clips;
    for (const Clip& clip : named.clips) {
        const auto frames = vertex_frames_shown(clip);
        if (!frames) return {};
        clips.push_back({{.name = to_utf8(clip.name, named.source.codepage),
                          .first = static_cast<double>(std::min(frames->first, frames->second)),
                          .last = static_cast<double>(std::max(frames->first, frames->second)),
                          .playback_fps = clip.rate_is_assumed ? 0 : clip.ticks_per_second,
                          .playback = clip.playback},
                         "its name"});
    }
    return clips;
}

std::vector<ProposedClip> clips_that_motion_shows(const Scene& scene, const Clip& timeline,
                                                  double frame, const Limits& limits) {
    std::vector<ProposedClip> clips;
    for (const cuts::FoundClip& found : cuts::find_clips(scene, timeline, frame, limits)) {
        // Only a name is certain.
        const double certainty = std::min(std::round(100.0 * found.certainty), 99.0) / 100;
        if (!clips.empty()) clips.back().confidence = std::min(clips.back().confidence, certainty);
        clips.push_back({{.name = fmt::format("clip{}", clips.size()),
                          .first = static_cast<double>(found.first),
                          .last = static_cast<double>(found.last),
                          .playback = found.loops ? Playback::loop : Playback::unspecified},
                         words_for_cue(found.cue),
                         certainty,
                         certainty});
    }
    return clips;
}

std::string frames_in_no_clip(const Proposal& proposal, double first_frame) {
    std::vector<std::string> stretches;
    double next = first_frame;
    const auto skip_to = [&](double frame) {
        if (frame == next + 1) stretches.push_back(fmt::format("{}", next));
        if (frame > next + 1) stretches.push_back(fmt::format("{}-{}", next, frame - 1));
    };
    for (const ProposedClip& clip : proposal.clips) {
        skip_to(clip.range.first);
        next = std::max(next, clip.range.last + 1);
    }
    skip_to(first_frame + proposal.frames);
    return join(stretches, ", ");
}

}  // namespace

void declare_first_frame(Flags& flags, SplitOptions& options) {
    flags.number("--first-frame", "N", options.first_frame, Numbers::any,
                 "The number of the frame at time 0 (default 0)");
}

void declare_frame_flags(Flags& flags, SplitOptions& options) {
    flags.number("--fps", "N", options.fps, Numbers::positive,
                 "Frames a second, if the keys do not show it");
    declare_first_frame(flags, options);
}

double ticks_in_frame(const Clip& clip, const SplitOptions& options) {
    if (options.fps > 0) return tick_rate_given_fps(clip, options.fps) / options.fps;
    if (const std::optional<double> evident = evident_frame_length(clip)) return *evident;
    throw Error("unknown-frame-rate", {}, "the keys do not show how long a frame is", "give --fps");
}

ranges::RangeList read_ranges(const Path& list, const Scene& scene, Context& context) {
    const std::string name = path_to_utf8(list);
    const FileContents file = context.read_file(list);
    const ranges::PlayerPart part =
        context.settings.read.assemble || scene.source.files.empty()
            ? ranges::PlayerPart::whole
            : ranges::player_part_named(path_from_utf8(scene.source.files.front()));
    ranges::RangeList read = context.diagnostics.about(name, [&] {
        Diagnostics said_by_the_reader;
        const int codepage = codepage_of(file.bytes(), context.settings.read, said_by_the_reader);
        return ranges::read_range_list(file.bytes(), codepage, part, context.diagnostics);
    });
    for (Range& range : read.ranges) range.where.file = name;
    return read;
}

std::vector<Range> Proposal::ranges() const {
    std::vector<Range> all;
    all.reserve(clips.size());
    for (const ProposedClip& clip : clips) all.push_back(clip.range);
    return all;
}

Proposal propose_clips(const Scene& scene, const Path& input, const SplitOptions& options,
                       Context& context) {
    const Clip& timeline = scene.clips[choose_clip(scene, options.clip)];
    const double frame = ticks_in_frame(timeline, options);
    Proposal proposal{whole_frames(timeline, frame),
                      tick_rate_given_fps(timeline, options.fps) / frame};
    if (frame == 1)
        proposal.clips = clips_that_file_names(scene, timeline, input, context.settings.read);
    if (proposal.clips.empty())
        proposal.clips =
            clips_that_motion_shows(scene, timeline, frame, context.settings.read.limits);
    for (ProposedClip& clip : proposal.clips) {
        clip.range.first += options.first_frame;
        clip.range.last += options.first_frame;
    }
    return proposal;
}

std::string proposal_table(const Proposal& proposal, const SplitOptions& options) {
    TableRows rows{{"clip", "frames", "loops", "sure", "cut before it by"}};
    for (const ProposedClip& clip : proposal.clips)
        rows.push_back({printable(clip.range.name),
                        fmt::format("{}-{}", clip.range.first, clip.range.last),
                        clip.range.playback == Playback::loop ? "yes" : "no",
                        *clip.cue ? fmt::format("{:.0f}%", 100 * clip.certainty) : "", clip.cue});
    const std::string unused = frames_in_no_clip(proposal, options.first_frame);
    return fmt::format("{} in {} at {:.6g} a second\n{}{}", counted(proposal.clips.size(), "clip"),
                       counted(static_cast<std::size_t>(proposal.frames), "frame"), proposal.fps,
                       format_table(rows, "lrlrl"),
                       unused.empty() ? "" : "frames in no clip: " + unused + '\n');
}

}  // namespace rigmill::cli
