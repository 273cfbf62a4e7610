#include "formats/common/features.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/common/format.h"
#include "lib/core/text.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

template <class Part, class Test>
bool any(const std::vector<Part>& parts, Test test) {
    return std::any_of(parts.begin(), parts.end(), test);
}

bool has_map_placement(const TextureMap& map) {
    return map.scale != Vec2(1) || map.offset != Vec2(0) || map.wrap != TextureMap::Wrap::repeat;
}

bool has_further_maps(const Material& material) {
    return material.maps.size() > (material.map(TextureMap::Role::diffuse) ? 1u : 0u);
}

bool has_colours(const Material& material) {
    return material.diffuse != Vec4(1) || material.specular != Vec3(0) ||
           material.emissive != Vec3(0);
}

struct Presence {
    Feature feature;
    const char* what;
    bool present;
};

std::vector<Presence> survey(const Scene& s) {
    using enum Feature;
    const auto mesh = [&](auto test) { return any(s.meshes, test); };
    const auto material = [&](auto test) { return any(s.materials, test); };
    const auto clip = [&](auto test) { return any(s.clips, test); };
    const auto is_no_polygon = [](Index size) { return size < 3; };
    return {
        {hierarchy, "the node hierarchy",
         any(s.nodes, [](auto& n) { return n.parent != no_index; })},
        {skin, "bones and weights", mesh([](auto& m) { return !m.bones.empty(); })},
        {node_animation, "node animation", clip([](auto& c) { return !c.tracks.empty(); })},
        {morph_targets, "morph targets", mesh([](auto& m) { return !m.targets.empty(); })},
        {morph_animation, "vertex animation",
         clip([](auto& c) { return !c.morph_tracks.empty(); })},
        {property_animation, "moving textures and fields of view",
         clip([](auto& c) { return !c.property_tracks.empty(); })},
        {events, "the events of clips", clip([](auto& c) { return !c.events.empty(); })},
        {lines_and_points, "lines and points",
         mesh([&](auto& m) { return any(m.face_sizes, is_no_polygon); })},
        {normals, "normals", mesh([](auto& m) { return !m.normals.empty(); })},
        {further_uv_sets, "UV sets after the first",
         mesh([](auto& m) { return m.uv_sets.size() > 1; })},
        {vertex_colours, "vertex colours", mesh([](auto& m) { return !m.colours.empty(); })},
        {vertex_data, "tangents and other vertex data",
         mesh([](auto& m) { return !m.vertex_data.empty(); })},
        {material_colours, "material colours", material(has_colours)},
        {ambient_colour, "ambient colours", material([](auto& m) { return m.ambient != Vec3(0); })},
        {two_sided, "the two-sided flag of materials",
         material([](auto& m) { return m.two_sided; })},
        {further_maps, "texture maps other than the diffuse one", material(has_further_maps)},
        {map_placement, "the scale, offset and wrapping of texture maps",
         material([](auto& m) { return any(m.maps, has_map_placement); })},
        {cameras, "cameras", !s.cameras.empty()},
        {lights, "lights", !s.lights.empty()},
        {fog, "fog", s.fog.has_value()},
    };
}

}  // namespace

void WriteJob::dropped(std::string_view what, std::string_view why, std::string hint) const {
    diagnostics.warn("dropped", {}, fmt::format("dropped {}: {}", what, why), std::move(hint));
}

void report_dropped_features(const Format& format, const WriteJob& job) {
    const Scene& scene = job.scene;
    const std::string why = fmt::format("{} has no place for that", format.title);
    for (const Presence& presence : survey(scene))
        if (presence.present && !format.keeps.has(presence.feature))
            job.dropped(presence.what, why);
    const bool animates =
        format.keeps.has(Feature::node_animation) || format.keeps.has(Feature::morph_animation);
    if (animates && !format.keeps.has(Feature::steps) && any(scene.clips, has_jumps))
        job.dropped("the sharpness of stepped keys",
                    fmt::format("{} glides from frame to frame", format.title));
    if (scene.source.format != format.name && !scene.source.unmodelled.empty())
        job.dropped(join(scene.source.unmodelled, ", "), "only the input's own format keeps that");

    // A hint that players are free to ignore is no reason for --strict to refuse.
    const auto has_hint = [](const Clip& c) { return c.playback != Playback::unspecified; };
    if (any(scene.clips, has_hint) && !format.keeps.has(Feature::playback))
        job.diagnostics.note("dropped", {}, fmt::format("dropped which clips loop: {}", why));
}

}  // namespace rigmill
