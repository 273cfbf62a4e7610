#include "formats/md2/to_scene.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/quake/reading.h"
#include "formats/md2/clips.h"
#include "formats/md2/normals.h"
#include "lib/anim/timeline.h"
#include "lib/mesh/normals.h"
#include "lib/scene/axes.h"

namespace rigmill::md2 {
namespace {

Mesh triangles_of(const Document& document, Diagnostics& diagnostics) {
    const auto all_below = [](const std::array<std::uint16_t, 3>& indices, std::size_t count) {
        return std::ranges::max(indices) < count;
    };
    Mesh mesh{.name = "mesh", .origin = 0};
    Attribute<Vec2> uvs;
    for (const Texel texel : document.texels) uvs.values.push_back(document.uv_of(texel));
    for (const Triangle& triangle : document.triangles) {
        if (!all_below(triangle.vertices, document.frames[0].vertices.size())) {
            diagnostics.warn("bad-index", {},
                             "left out a triangle that uses a vertex that does not exist");
            continue;
        }
        const bool mapped = all_below(triangle.texels, uvs.values.size());
        if (!mapped && !uvs.empty())
            diagnostics.warn("bad-index", {}, "a triangle's texture coordinates do not exist");
        for (const int corner : {0, 2, 1}) {
            mesh.corners.push_back(triangle.vertices[corner]);
            uvs.indices.push_back(mapped ? triangle.texels[corner] : 0);
        }
        mesh.face_sizes.push_back(3);
    }
    if (uvs.empty() || mesh.corners.empty()) return mesh;

    mesh.uv_sets.push_back(std::move(uvs));
    if (document.skin_width <= 0 || document.skin_height <= 0) {
        diagnostics.warn("bad-header", at_offset(8),
                         "the skin has no size, so it is taken to be 256 texels across");
    }
    return mesh;
}

MorphTarget shape_of(const Frame& frame, const Mesh& mesh, Diagnostics& diagnostics) {
    if (!quake::is_finite(frame.scale * 255.0f + frame.translation)) {
        throw Error("not-finite", {},
                    fmt::format("frame '{}' has a scale or a position that is not finite",
                                printable(frame.name.text())));
    }
    const std::size_t count = frame.vertices.size();
    MorphTarget shape{frame.name.text(), std::vector<Vec3>(count), std::vector<Vec3>(count)};
    for (std::size_t v = 0; v < count; ++v) shape.positions[v] = z_up_to_y_up(frame.position(v));

    const std::span<const Vec3> table = normal_table();
    std::vector<Vec3> computed;
    for (std::size_t v = 0; v < count; ++v) {
        const std::size_t normal = frame.vertices[v].normal;
        if (normal >= table.size() && computed.empty()) {
            diagnostics.warn("bad-index", {}, "recomputed normals that are not in the table");
            computed = smooth_normals(mesh, shape.positions);
        }
        shape.normals[v] = normal < table.size() ? z_up_to_y_up(table[normal]) : computed[v];
    }
    return shape;
}

std::vector<Clip> clips_of(const Document& document) {
    const std::vector<NamedRun> runs =
        document.whole_timeline
            ? std::vector<NamedRun>{{timeline_name, 0, count_of(document.frames)}}
            : runs_from_names(frame_names_of(document));
    std::vector<Clip> clips;
    for (const NamedRun& run : runs) {
        Clip& clip = clips.emplace_back(quake::clip_of_frames(run.name, usual_fps, run.playback));
        clip.rate_is_assumed = true;
        clip.morph_tracks = {
            quake::track_of_frames(0, quake::frame_sequence(run.first, run.count))};
    }
    return clips;
}

void describe(const Document& document, Source& source) {
    source.details = {
        {"frames", std::to_string(document.frames.size())},
        {"skin size", fmt::format("{}x{}", document.skin_width, document.skin_height)}};
    for (std::size_t i = 0; i < document.skins.size(); ++i)
        source.details.emplace_back(fmt::format("skin {}", i), document.skins[i].text());
    if (document.skins.size() > 1)
        source.unmodelled.emplace_back("the skins that --skin did not pick");
    if (document.trailer.find_first_not_of('\0') != std::string::npos)
        source.unmodelled.emplace_back("the data after the last section");
}

}  // namespace

Scene to_scene(const Document& document, Diagnostics& diagnostics) {
    Scene scene;
    Mesh mesh = triangles_of(document, diagnostics);
    for (const Frame& frame : document.frames)
        mesh.targets.push_back(shape_of(frame, mesh, diagnostics));
    mesh.positions = mesh.targets[0].positions;
    mesh.normals.values = mesh.targets[0].normals;
    if (!document.shown_skin.empty()) {
        const Index material = quake::add_skin_material(scene, document.shown_skin);
        mesh.face_materials.assign(mesh.face_sizes.size(), material);
    }
    if (document.frames.size() > 1)
        scene.clips = clips_of(document);
    else
        mesh.targets.clear();

    scene.nodes.push_back({.name = "model", .meshes = {append(scene.meshes, std::move(mesh))}});
    describe(document, scene.source);
    return scene;
}

std::vector<std::string> frame_names_of(const Document& document) {
    std::vector<std::string> names;
    names.reserve(document.frames.size());
    for (const Frame& frame : document.frames) names.push_back(frame.name.text());
    return names;
}

}  // namespace rigmill::md2
