#include "formats/md3/to_scene.h"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "formats/common/quake/reading.h"
#include "lib/anim/timeline.h"
#include "lib/core/text.h"
#include "lib/scene/axes.h"

namespace rigmill::md3 {
namespace {

// A key or a morph target takes the memory of about so many vertices.
constexpr double elements_per_key = 8;

MorphTarget shape_of(const Surface& surface, Index frame) {
    MorphTarget shape{.name = fmt::format("frame{}", frame)};
    shape.positions.reserve(surface.uvs.size());
    shape.normals.reserve(surface.uvs.size());
    for (const Vertex& vertex : surface.vertices_in(frame)) {
        shape.positions.push_back(z_up_to_y_up(vertex.position()));
        shape.normals.push_back(z_up_to_y_up(vertex.normal.direction()));
    }
    return shape;
}

Mesh triangles_of(const Surface& surface, Diagnostics& diagnostics) {
    Mesh mesh{.name = surface.name.text(), .uv_sets = {{surface.uvs}}};
    for (const Triangle& triangle : surface.triangles) {
        if (std::ranges::max(triangle) >= surface.uvs.size() || surface.vertices.empty()) {
            diagnostics.warn("bad-index", {},
                             "left out a triangle that uses a vertex that does not exist");
            continue;
        }
        mesh.corners.insert(mesh.corners.end(), {triangle[0], triangle[2], triangle[1]});
        mesh.face_sizes.push_back(3);
    }
    for (Vec2& uv : mesh.uv_sets[0].values) {
        if (quake::is_finite(Vec3(uv, 0))) continue;
        diagnostics.warn("not-finite", {}, "a texture coordinate is not finite, and is taken as 0");
        uv = Vec2(0);
    }
    return mesh;
}

void add_unlisted_frames(std::vector<Range>& ranges, Index frame_count) {
    std::vector<std::pair<double, double>> listed{{frame_count, frame_count}};
    for (const Range& range : ranges) listed.emplace_back(range.first, range.last);
    std::ranges::sort(listed);
    double next = 0;
    for (const auto& [first, last] : listed) {
        if (first > next)
            ranges.push_back({fmt::format("frames_{}_{}", next, first - 1), next, first - 1});
        next = std::max(next, last + 1);
    }
}

}  // namespace

std::vector<Range> clip_ranges_of(const Document& document, Diagnostics& diagnostics) {
    const Index frame_count = count_of(document.model.frames);
    const double last_frame = frame_count - 1;
    if (frame_count == 1) return {};
    if (!document.animations) return {{timeline_name, 0, last_frame}};

    std::vector<Range> ranges;
    for (Range& range : ranges_of(document.animations->config, document.animations->part)) {
        const bool absent = range.first < 0 || range.first > last_frame;
        if (absent || range.last > last_frame) {
            diagnostics.warn("bad-range", {},
                             fmt::format("{} is listed as frames {} to {}, but the last is {}; {}",
                                         printable(range.name), range.first, range.last, last_frame,
                                         absent ? "it is left out" : "it is cut short"));
        }
        range.last = std::min(range.last, last_frame);
        if (!absent) ranges.push_back(std::move(range));
    }
    add_unlisted_frames(ranges, frame_count);
    return ranges;
}

std::vector<Index> frames_of(const Range& range) {
    return quake::frame_sequence(static_cast<Index>(range.first),
                                 static_cast<Index>(range.last - range.first) + 1, range.reversed);
}

Clip clip_for(const Range& range) {
    const bool has_rate = range.playback_fps > 0;
    Clip clip = quake::clip_of_frames(range.name, has_rate ? range.playback_fps : usual_fps,
                                      range.playback);
    clip.rate_is_assumed = !has_rate;
    return clip;
}

PlacedModel::PlacedModel(Scene& scene, const Document& document, Index parent, Index rest_frame,
                         Diagnostics& diagnostics, const Limits& limits)
    : scene_(scene), document_(document), limits_(limits) {
    for (const Surface& surface : document.model.surfaces) {
        spend((static_cast<double>(surface.uvs.size()) + elements_per_key) *
              count_of(document.model.frames));
    }
    add_surfaces(parent, rest_frame, diagnostics);
    add_tags(parent, rest_frame, diagnostics);
}

void PlacedModel::spend(double elements) {
    limits_.check_elements(elements_ += elements, "vertices and keys in all frames");
}

void PlacedModel::add_surfaces(Index parent, Index rest_frame, Diagnostics& diagnostics) {
    const Model& model = document_.model;
    const Index frame_count = count_of(model.frames);
    std::unordered_map<std::string, Index> materials;
    for (Index m = 0; m < count_of(scene_.materials); ++m) materials[scene_.textures[m].name] = m;

    for (Index s = 0; s < count_of(model.surfaces); ++s) {
        const Surface& surface = model.surfaces[s];
        Mesh mesh = triangles_of(surface, diagnostics);
        if (mesh.corners.empty()) continue;
        if (static_cast<Index>(surface.frame_count) != frame_count) {
            diagnostics.warn("wrong-count", {},
                             fmt::format("surface '{}' has {} frames, and the model {}",
                                         printable(mesh.name), surface.frame_count, frame_count));
        }
        MorphTarget rest = shape_of(surface, rest_frame);
        mesh.positions = std::move(rest.positions);
        mesh.normals.values = std::move(rest.normals);
        for (Index frame = 0; frame < frame_count && frame_count > 1; ++frame)
            mesh.targets.push_back(shape_of(surface, frame));
        mesh.origin = s;

        if (const std::string& shader = document_.shown_shaders[s]; !shader.empty()) {
            const auto [material, is_new] = materials.try_emplace(shader);
            if (is_new) material->second = quake::add_skin_material(scene_, shader);
            mesh.face_materials.assign(mesh.face_sizes.size(), material->second);
        }
        meshes_.push_back(append(scene_.meshes, std::move(mesh)));
        scene_.nodes.push_back(
            {.name = surface.name.text(), .parent = parent, .meshes = {meshes_.back()}});
    }
}

void PlacedModel::add_tags(Index parent, Index rest_frame, Diagnostics& diagnostics) {
    const Model& model = document_.model;
    if (!std::ranges::all_of(model.tags, &Tag::is_finite))
        diagnostics.warn("not-finite", {}, "a tag is not finite, and is put at the origin");
    for (Index t = 0; t < model.tag_count(); ++t) {
        Node node{.name = model.tag(0, t).name.text(),
                  .parent = parent,
                  .rest = z_up_to_y_up(model.tag(rest_frame, t).matrix()),
                  .origin = t};
        const bool is_joint = parent != no_index && scene_.nodes[parent].name == node.name;
        tag_nodes_.push_back(is_joint ? no_index : append(scene_.nodes, std::move(node)));
    }
}

Index PlacedModel::tag_node(std::string_view name) const {
    for (const Index node : tag_nodes_)
        if (node != no_index && equals_ignoring_case(scene_.nodes[node].name, name)) return node;
    return no_index;
}

void PlacedModel::animate(Clip& clip, std::span<const Index> frames) {
    if (document_.model.frames.size() == 1) return;
    spend(static_cast<double>(frames.size() * (meshes_.size() + tag_nodes_.size() + 1)) *
          elements_per_key);
    for (const Index mesh : meshes_)
        clip.morph_tracks.push_back(quake::track_of_frames(mesh, frames));
    for (Index t = 0; t < count_of(tag_nodes_); ++t) {
        if (tag_nodes_[t] == no_index) continue;
        Track track{.node_name = scene_.nodes[tag_nodes_[t]].name, .node = tag_nodes_[t]};
        for (const Index frame : frames) {
            track.matrix.push_back({static_cast<double>(track.matrix.size()),
                                    z_up_to_y_up(document_.model.tag(frame, t).matrix())});
        }
        clip.tracks.push_back(std::move(track));
    }
}

void describe(const Document& document, const std::string& label, Source& source) {
    const auto unmodelled = [&](bool present, const char* what) {
        if (present && std::ranges::count(source.unmodelled, what) == 0)
            source.unmodelled.emplace_back(what);
    };
    const Model& model = document.model;
    source.details.emplace_back(label + "frames", std::to_string(model.frames.size()));
    std::vector<std::string> skins;
    for (const Skin& skin : document.skins) skins.push_back(skin.name);
    if (!skins.empty()) source.details.emplace_back(label + "skins", join(skins, ", "));

    const auto has_choice = [](const Surface& surface) { return surface.shaders.size() > 1; };
    unmodelled(skins.size() > 1 || std::ranges::any_of(model.surfaces, has_choice),
               "the skins that --skin did not pick");
    unmodelled(model.trailer.find_first_not_of('\0') != std::string::npos,
               "the data after the last section");
    if (!document.animations) return;
    const ranges::AnimationConfig& config = document.animations->config;
    const auto loops_part = [](const ranges::AnimationRow& row) {
        return row.looping > 0 && row.looping < std::abs(row.count);
    };
    unmodelled(std::ranges::any_of(config.rows, loops_part), "loops that start within a clip");
    unmodelled(!config.settings.empty(), "the game's settings in the .cfg file");
}

Scene to_scene(const Document& document, Diagnostics& diagnostics, const Limits& limits) {
    Scene scene;
    PlacedModel placed(scene, document, no_index, 0, diagnostics, limits);
    std::vector<Range> ranges = clip_ranges_of(document, diagnostics);
    if (document.whole_timeline && !ranges.empty())
        ranges = {{timeline_name, 0, count_of(document.model.frames) - 1.0}};
    for (const Range& range : ranges)
        placed.animate(scene.clips.emplace_back(clip_for(range)), frames_of(range));
    describe(document, "", scene.source);
    return scene;
}

}  // namespace rigmill::md3
