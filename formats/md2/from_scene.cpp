#include "formats/md2/from_scene.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/reading.h"
#include "formats/common/quake/writing.h"
#include "formats/common/write_ranges.h"
#include "formats/md2/clips.h"
#include "formats/md2/gl_commands.h"
#include "formats/md2/pack_frame.h"
#include "formats/md2/surface.h"
#include "formats/md2/to_scene.h"
#include "formats/md2/weld.h"
#include "lib/anim/deform.h"
#include "lib/anim/timeline.h"
#include "lib/core/parallel.h"
#include "lib/core/text.h"

namespace rigmill::md2 {
namespace {

std::size_t vertex_count(const VertexPicks& picks) {
    std::size_t count = 0;
    for (const std::vector<Index>& part : picks) count += part.size();
    return count;
}

// Hard edges cost vertices, so they are the first thing to go.
VertexFrames bake_within_limit(const WriteJob& job) {
    const Limits& limits = job.options.limits;
    const FramePlan plan = plan_frames(job.scene, {job.options.fps, usual_fps}, limits);
    std::size_t count = 0;
    for (const bool hard_edges : {true, false}) {
        VertexFrames frames(job.scene, plan,
                            {.split_at_uv_seams = false, .split_at_hard_edges = hard_edges},
                            limits);
        count = vertex_count(used_vertices(frames));
        if (count == 0)
            throw Error("format-limit", {},
                        "an MD2 needs at least one triangle, and there is none");
        if (count > most_vertices) continue;
        if (!hard_edges) {
            job.dropped("hard edges",
                        fmt::format("they need more than MD2's {} vertices", most_vertices));
        }
        return frames;
    }
    throw Error("format-limit", {},
                fmt::format("there are {} vertices; MD2's limit is {}", count, most_vertices),
                "an MD2 is one mesh, but -o NAME.md3 cuts the model into surfaces");
}

MorphTarget shape_in_file_axes(const VertexFrames& frames, const VertexPicks& picks,
                               const Pose& pose) {
    MorphTarget whole;
    for (std::size_t p = 0; p < picks.size(); ++p) {
        const MorphTarget part = frames.shape(frames.parts()[p], pose);
        for (const Index v : picks[p]) {
            whole.positions.push_back(quake::y_up_to_z_up(part.positions[v]));
            whole.normals.push_back(quake::y_up_to_z_up(part.normals[v]));
        }
    }
    // A frame stores the distance between its furthest vertices, and a reader adds to that.
    const auto has_room = [](const Vec3& position) { return quake::is_finite(position * 4.0f); };
    if (!std::ranges::all_of(whole.positions, has_room)) {
        throw Error("format-limit", {}, "a posed vertex is beyond the range of a float",
                    "--scale makes the model smaller");
    }
    return whole;
}

// Each frame has the name of the source's frame that it shows, if any.
void pack_frames(Document& document, const WriteJob& job, const VertexFrames& frames,
                 const VertexPicks& picks, const Document* source) {
    document.frames.resize(frames.frame_count());
    std::vector<float> distances(frames.frame_count());
    parallel_for(frames.frame_count(), [&](std::size_t f) {
        const Pose pose = frames.pose(static_cast<Index>(f));
        const Index old = quake::likely_source_frame(frames.parts()[0], pose);
        const Frame* was = source && old < source->frames.size() ? &source->frames[old] : nullptr;
        PackedFrame packed = pack_frame(shape_in_file_axes(frames, picks, pose), was);
        if (was) packed.frame.name = was->name;
        document.frames[f] = std::move(packed.frame);
        distances[f] = packed.worst_distance;
    });
    quake::report_rounding(job, distances, model_size(job.scene), "256 steps across each frame");
}

bool spells(const NamedRun& run, const Range& range) {
    return run.name == range.name && run.first == range.first &&
           run.first + run.count - 1 == range.last;
}

// The old names stay wherever they still spell the same clips.
void name_frames(Document& document, const Scene& scene, const FramePlan& plan,
                 const std::vector<Range>& ranges) {
    const std::vector<std::string> old_names = frame_names_of(document);
    const bool all_named = std::ranges::none_of(old_names, &std::string::empty);
    const bool no_clips = ranges.empty() || (ranges.size() == 1 && ranges[0].name == timeline_name);
    if (all_named && no_clips) return;
    if (std::ranges::equal(runs_from_names(old_names), ranges, spells)) return;

    const std::vector<std::string> names = quake::frame_names(scene, plan);
    for (std::size_t f = 0; f < names.size(); ++f)
        document.frames[f].name = FixedText<16>::of(names[f]);
}

bool names_say_all(const Document& document, const std::vector<Range>& ranges) {
    const auto says_all = [](const NamedRun& run, const Range& range) {
        return spells(run, range) && range.playback_fps == usual_fps &&
               (range.playback == Playback::unspecified || range.playback == run.playback);
    };
    return std::ranges::equal(runs_from_names(frame_names_of(document)), ranges, says_all);
}

void check_quake2_limits(const WriteJob& job, const Document& document) {
    constexpr std::string_view game = "Quake II";
    quake::check_game_limit(job, game, document.frames[0].vertices.size(), 2048, "vertices");
    quake::check_game_limit(job, game, document.triangles.size(), 4096, "triangles");
    quake::check_game_limit(job, game, document.frames.size(), 512, "frames",
                            "a lower --fps gives fewer");
    quake::check_game_limit(job, game, std::max(document.skin_height, 0), 480, "rows in its skin");
}

}  // namespace

Document from_scene(const WriteJob& job, const Document* source) {
    const VertexFrames frames = bake_within_limit(job);
    quake::report_baking(job, frames);
    if (const std::size_t tags = std::ranges::count_if(job.scene.nodes, quake::is_tag))
        job.dropped(counted(tags, "tag"), "MD2 has no place for that");

    Document document;
    if (source) {
        document.offsets = source->offsets;
        document.trailer = source->trailer;
        document.size_includes_trailer = source->size_includes_trailer;
    }
    VertexPicks picks = used_vertices(frames);
    const bool has_old_triangles = build_surface(document, job, frames, picks, source);
    pack_frames(document, job, frames, picks, source);
    if (!has_old_triangles) {
        weld_vertices(document);
        document.gl_commands = make_gl_commands(document);
    }

    const std::vector<Range> clips = quake::clip_ranges(job.scene, frames.plan());
    name_frames(document, job.scene, frames.plan(), clips);
    if (!clips.empty() && (!source || !names_say_all(document, clips)))
        ranges::add_range_list(job, clips);
    check_quake2_limits(job, document);
    return document;
}

}  // namespace rigmill::md2
