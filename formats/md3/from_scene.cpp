#include "formats/md3/from_scene.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/writing.h"
#include "formats/md3/clip_list.h"
#include "formats/md3/surfaces.h"
#include "lib/anim/deform.h"
#include "lib/core/parallel.h"
#include "lib/core/text.h"

namespace rigmill::md3 {
namespace {

constexpr float most_steps = 32767;

// What packing one frame found.
struct FrameFindings {
    Box box;
    float worst_distance = 0;
    float reach = 0;  // The largest coordinate that does not fit, or 0.
    Index source_frame = no_index;
    bool unchanged = true;
};

Vertex pack_vertex(const Vec3& position, const Vec3& normal, const Vertex* old,
                   FrameFindings& found) {
    Vertex vertex{};
    for (int axis = 0; axis < 3; ++axis) {
        const float steps = std::floor(position[axis] * steps_per_unit + 0.5f);
        if (steps >= -most_steps - 1 && steps <= most_steps)
            vertex.steps[axis] = static_cast<std::int16_t>(steps);
        else
            found.reach =
                std::max(found.reach, std::isnan(steps) ? INFINITY : std::abs(position[axis]));
    }
    // Several pairs of angles give one direction, so the old pair is worth keeping.
    const bool same_normal = old && distance(old->normal.direction(), normal) < 1e-5f;
    vertex.normal = same_normal ? old->normal : Normal::nearest_to(normal);
    found.box.add(vertex.position());
    found.worst_distance = std::max(found.worst_distance, distance(vertex.position(), position));
    found.unchanged = found.unchanged && old && old->steps == vertex.steps;
    return vertex;
}

FrameFindings pack_vertices(Model& model, const std::vector<SurfaceSource>& sources,
                            const VertexFrames& frames, Index frame, const Pose& pose) {
    FrameFindings found;
    MorphTarget shape;
    for (std::size_t s = 0; s < sources.size(); ++s) {
        const SurfaceSource& from = sources[s];
        const VertexFrames::Part& part = frames.parts()[from.part];
        if (s == 0 || from.part != sources[s - 1].part) shape = frames.shape(part, pose);
        found.source_frame = from.old ? quake::likely_source_frame(part, pose) : no_index;
        const Vertex* old = found.source_frame == no_index
                                ? nullptr
                                : from.old->vertices_in(found.source_frame).data();

        Vertex* out = &model.surfaces[s].vertices[frame * from.positions.size()];
        for (const Index v : from.positions) {
            *out++ =
                pack_vertex(quake::y_up_to_z_up(shape.positions[v]),
                            quake::y_up_to_z_up(shape.normals[v]), old ? old + v : nullptr, found);
        }
    }
    return found;
}

Frame frame_record(const FrameFindings& found, const Frame* old, const std::string& name) {
    if (old && found.unchanged) return *old;
    Frame frame{.name = old ? old->name : FixedText<16>::of(name)};
    if (found.box.empty()) return frame;
    frame.low = found.box.low;
    frame.high = found.box.high;
    frame.radius = length(max(abs(frame.low), abs(frame.high)));
    return frame;
}

std::vector<Index> tag_nodes(const Scene& scene, const Document* source) {
    std::vector<Index> nodes;
    for (Index n = 0; n < count_of(scene.nodes); ++n) {
        const Node& node = scene.nodes[n];
        if (quake::is_tag(node) || (source && node.origin < source->model.tag_count()))
            nodes.push_back(n);
    }
    return nodes;
}

Tag pack_tag(const Node& node, const Mat4& world, const Document* source, Index source_frame) {
    const Mat4 matrix = quake::y_up_to_z_up(world);
    Tag tag{FixedText<64>::of(node.name), Vec3(matrix[3]), Mat3(matrix)};
    if (!source || source_frame >= source->model.frames.size() ||
        node.origin >= source->model.tag_count())
        return tag;
    const Tag& old = source->model.tag(source_frame, node.origin);
    if (old.name.text() == node.name) tag.name = old.name;
    if (Mat3(old.matrix()) == tag.axes) tag.axes = old.axes;
    if (old.origin == tag.origin) tag.origin = old.origin;  // down to the sign of a zero
    return tag;
}

void require_within_range(const std::vector<FrameFindings>& findings) {
    const float reach = std::ranges::max(findings, {}, &FrameFindings::reach).reach;
    if (reach == 0) return;
    // Two digits, and on the safe side.
    const float fitting = most_steps / steps_per_unit / reach * 0.95f;
    throw Error("format-limit", {},
                fmt::format("a vertex is {:g} units out along an axis; MD3's limit is 512", reach),
                fmt::format("--scale {:.2g} makes the model fit", fitting));
}

void pack_frames(Model& model, const WriteJob& job, const VertexFrames& frames,
                 const std::vector<SurfaceSource>& sources, const Document* source) {
    const std::size_t count = frames.frame_count();
    const std::vector<Index> tags = tag_nodes(job.scene, source);
    if (sources.empty() && tags.empty())
        throw Error("format-limit", {}, "an MD3 needs a triangle or a tag, and there is neither");
    for (Surface& surface : model.surfaces) {
        surface.frame_count = static_cast<std::int32_t>(count);
        surface.vertices.resize(count * surface.uvs.size());
    }
    job.options.limits.check_elements(
        static_cast<double>(count * tags.size() * sizeof(Tag)) / sizeof(Vertex),
        "vertices' worth of tags");
    model.tags.resize(count * tags.size());
    model.frames.resize(count);

    const std::vector<std::string> names = quake::frame_names(job.scene, frames.plan());
    std::vector<FrameFindings> findings(count);
    std::vector<float> distances(count);
    parallel_for(count, [&](std::size_t f) {
        const Pose pose = frames.pose(static_cast<Index>(f));
        findings[f] = pack_vertices(model, sources, frames, static_cast<Index>(f), pose);
        distances[f] = findings[f].worst_distance;
        const Index old = findings[f].source_frame;
        const bool was_there = source && old < source->model.frames.size();
        model.frames[f] =
            frame_record(findings[f], was_there ? &source->model.frames[old] : nullptr, names[f]);
        for (std::size_t t = 0; t < tags.size(); ++t)
            model.tags[f * tags.size() + t] =
                pack_tag(job.scene.nodes[tags[t]], pose.world[tags[t]], source, old);
    });
    require_within_range(findings);
    quake::report_rounding(job, distances, model_size(job.scene), "1/64 of a unit",
                           "--scale makes the model larger, and the rounding finer by comparison");
}

}  // namespace

Document from_scene(const WriteJob& job, const Document* source) {
    const Scene& scene = job.scene;
    const FrameTiming timing{job.options.fps, usual_fps, gets_animation_config(scene, source)};
    const VertexFrames frames(scene, plan_frames(scene, timing, job.options.limits), {},
                              job.options.limits);
    Document document;
    Model& model = document.model;
    if (source) {
        const Model& old = source->model;
        model = {old.name,    old.flags,   old.skin_count,           {}, {}, {},
                 old.offsets, old.trailer, old.size_includes_trailer};
    } else if (job.is_source_format && !scene.source.unmodelled.empty()) {
        job.dropped(join(scene.source.unmodelled, ", "), "they belong to the player's parts");
    }
    pack_frames(model, job, frames, build_surfaces(document, job, frames, source), source);
    quake::report_baking(job, frames);
    document.animations = list_clips(job, quake::clip_ranges(scene, frames.plan()), source);

    quake::check_game_limit(job, "Quake III", model.frames.size(), 1024, "frames",
                            "a lower --fps gives fewer");
    quake::check_game_limit(job, "Quake III", model.surfaces.size(), 32, "surfaces");
    quake::check_game_limit(job, "Quake III", model.tag_count(), 16, "tags");
    return document;
}

}  // namespace rigmill::md3
