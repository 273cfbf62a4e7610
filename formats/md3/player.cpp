#include "formats/md3/player.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/reading.h"
#include "formats/md3/to_scene.h"
#include "lib/anim/timeline.h"
#include "lib/core/text.h"

namespace rigmill::md3 {
namespace {

// A part of the same level of detail as the job's file, or else of the full one.
Document read_part(const ReadJob& job, const std::string& part) {
    const std::string stem = path_to_utf8(job.path.stem());
    const std::string detail = stem.substr(std::min(stem.find('_'), stem.size()));
    if (equals_ignoring_case(stem, part + detail)) return read_document(job, job.path, job.bytes);

    std::optional<Path> path = find_ignoring_case(job.path.parent_path(), part + detail + ".md3");
    if (!path) path = find_ignoring_case(job.path.parent_path(), part + ".md3");
    if (!path) {
        throw Error("missing-file", {}, fmt::format("there is no {}.md3 beside this file", part),
                    "without --assemble it is read alone");
    }
    return job.diagnostics.about(path_to_utf8(*path), [&] {
        return read_document(job, *path, job.read_side_file(*path).bytes());
    });
}

const Range* range_named(const std::vector<Range>& ranges, std::string_view name) {
    const auto found = std::ranges::find(ranges, name, &Range::name);
    return found == ranges.end() ? nullptr : &*found;
}

// The legs or the torso.
struct Half {
    Half(const ReadJob& job, const std::string& part, std::string_view standing)
        : document(read_part(job, part)), ranges(clip_ranges_of(document, job.diagnostics)) {
        if (const Range* range = range_named(ranges, standing))
            rest_frame = static_cast<Index>(range->first);
        for (Range& range : ranges)  // Those that the list does not name are this half's alone.
            if (range.playback_fps == 0) range.name = part + '_' + range.name;
    }

    Index frame_count() const { return count_of(document.model.frames); }

    Document document;
    std::vector<Range> ranges;
    Index rest_frame = 0;
};

Index joint(const PlacedModel& parent, const char* part, const char* tag, const ReadJob& job) {
    const Index node = parent.tag_node(tag);
    if (node == no_index) {
        job.diagnostics.warn("unknown-node", {},
                             fmt::format("{}.md3 has no {} to hang the next part on", part, tag));
    }
    return node;
}

void add_player_clips(Scene& scene, const Half& lower, PlacedModel& legs, const Half& upper,
                      PlacedModel& torso) {
    std::vector<Range> all = upper.ranges;
    for (const Range& range : lower.ranges)
        if (!range_named(upper.ranges, range.name)) all.push_back(range);
    for (const Range& range : all) {
        Clip& clip = scene.clips.emplace_back(clip_for(range));
        if (const Range* own = range_named(lower.ranges, range.name))
            legs.animate(clip, frames_of(*own));
        if (const Range* own = range_named(upper.ranges, range.name))
            torso.animate(clip, frames_of(*own));
    }
}

// In the frames that animation.cfg counts. Each half stands still while only the other has any.
void add_player_timeline(Scene& scene, const Half& lower, PlacedModel& legs, const Half& upper,
                         PlacedModel& torso) {
    std::int64_t shared = lower.frame_count();
    std::int64_t offset = 0;
    if (const auto& list = lower.document.animations; list && list->config.is_player) {
        shared = std::min<std::int64_t>(shared, list->config.rows[ranges::first_torso_row].first);
        offset = std::clamp<std::int64_t>(legs_offset(list->config), 0, upper.frame_count());
    }
    std::vector<Index> legs_frames = quake::frame_sequence(0, lower.frame_count());
    legs_frames.insert(legs_frames.begin() + shared, offset, lower.rest_frame);
    std::vector<Index> torso_frames = quake::frame_sequence(0, upper.frame_count());
    const std::size_t length = std::max(legs_frames.size(), torso_frames.size());
    legs_frames.resize(length, lower.rest_frame);
    torso_frames.resize(length, upper.rest_frame);

    Clip& clip = scene.clips.emplace_back(clip_for({timeline_name}));
    legs.animate(clip, legs_frames);
    torso.animate(clip, torso_frames);
}

}  // namespace

Scene read_player(const ReadJob& job) {
    const Half lower(job, "lower", "LEGS_IDLE");
    const Half upper(job, "upper", "TORSO_STAND");
    Document head = read_part(job, "head");
    head.model.tags.resize(head.model.tag_count());  // The game shows only its first frame.
    head.model.frames.resize(1);
    for (Surface& surface : head.model.surfaces)
        surface.frame_count = std::min(surface.frame_count, 1);

    Scene scene;
    const auto place = [&](const Document& part, Index parent, Index rest_frame) {
        return PlacedModel(scene, part, parent, rest_frame, job.diagnostics, job.options.limits);
    };
    PlacedModel legs = place(lower.document, no_index, lower.rest_frame);
    PlacedModel torso =
        place(upper.document, joint(legs, "lower", "tag_torso", job), upper.rest_frame);
    place(head, joint(torso, "upper", "tag_head", job), 0);
    (job.options.whole_timeline ? add_player_timeline : add_player_clips)(scene, lower, legs, upper,
                                                                          torso);

    // Three documents are not one to write back to.
    for (Node& node : scene.nodes) node.origin = no_index;
    for (Mesh& mesh : scene.meshes) mesh.origin = no_index;
    describe(lower.document, "lower ", scene.source);
    describe(upper.document, "upper ", scene.source);
    return scene;
}

}  // namespace rigmill::md3
