#include "formats/x/export/scene_objects.h"

#include <algorithm>

#include "formats/x/export/parts.h"
#include "formats/x/export/stored_clips.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

bool is_part_of_animation(Meaning meaning) {
    return meaning == Meaning::animation_set || meaning == Meaning::animation ||
           meaning == Meaning::ticks_per_second || meaning == Meaning::morph_set;
}

/// Whether the file's frames and meshes still serve, and tracks can name their frames in it.
bool model_is_unchanged(const Exporter& exporter) {
    const Scene& scene = exporter.scene;
    const Scene& as_read = exporter.as_read;
    if (!exporter.source || scene.nodes != as_read.nodes ||
        !std::ranges::equal(scene.materials, as_read.materials, {}, &Material::origin,
                            &Material::origin))
        return false;
    if (scene.clips == as_read.clips) return scene.meshes == as_read.meshes;
    const NodesByName nodes(scene);
    for (const Clip& clip : scene.clips) {
        for (const Track& track : clip.tracks) {
            const std::string* name =
                track.node == no_index ? nullptr : &scene.nodes[track.node].name;
            if (name && (name->empty() || nodes.find(*name) != track.node)) return false;
        }
        for (const MorphTrack& track : clip.morph_tracks)
            if (scene.meshes[track.mesh].name.empty()) return false;
    }
    return scene.meshes == as_read.meshes;
}

std::unordered_map<Index, const Material*> changed_materials(const Exporter& exporter) {
    std::unordered_map<Index, const Material*> changed;
    for (std::size_t i = 0; i < exporter.scene.materials.size(); ++i) {
        const Material& material = exporter.scene.materials[i];
        const auto has_new_name = [&](const TextureMap& map) {
            return exporter.job.texture_names[map.texture] !=
                   exporter.as_read.textures[map.texture].name;
        };
        if (material != exporter.as_read.materials[i] ||
            std::ranges::any_of(material.maps, has_new_name))
            changed[material.origin] = &material;
    }
    return changed;
}

/// Copies the source, with changed materials written anew and perhaps without its animation.
void copy_source(Exporter& exporter, bool with_animation) {
    const Scene& scene = exporter.scene;
    const std::vector<Object>& objects = exporter.source->objects;
    const auto materials = changed_materials(exporter);
    std::vector<Index> new_indices(objects.size(), no_index);
    std::vector<Index> ends;
    for (Index i = 0; i < count_of(objects);) {
        const Object& object = objects[i];
        new_indices[i] = count_of(exporter.out.objects());
        if (const auto changed = materials.find(i); changed != materials.end()) {
            export_material(exporter, *changed->second, object.name);
            i = object.end;
        } else if (!with_animation && ends.empty() && is_part_of_animation(object.meaning())) {
            i = object.end;
        } else {
            if (!with_animation && object.kind == Object::Kind::data && !object.name.empty())
                exporter.names.claim(object.name);
            exporter.out.open(object);
            ends.push_back(object.end);
            ++i;
        }
        for (; !ends.empty() && ends.back() == i; ends.pop_back()) exporter.out.close();
    }

    for (const Node& node : scene.nodes) exporter.node_names.push_back(node.name);
    for (std::size_t i = 0; i < scene.meshes.size(); ++i) {
        exporter.mesh_objects[i] = new_indices[scene.meshes[i].origin];
        for (const MorphTarget& target : scene.meshes[i].targets)
            exporter.target_names[i].push_back(target.name);
    }
}

/// Copies the source's declarations, or else its other top-level objects that the scene lacks.
void carry_top_level(Exporter& exporter, bool declarations) {
    if (!exporter.source) return;
    for (const Index index : exporter.source->children(no_index)) {
        const Object& object = exporter.source->objects[index];
        const Meaning meaning = object.meaning();
        const bool leads = object.kind != Object::Kind::data || meaning == Meaning::header;
        const bool is_modelled = is_part_of_animation(meaning) || meaning == Meaning::frame ||
                                 meaning == Meaning::mesh || meaning == Meaning::material ||
                                 meaning == Meaning::morph_poses ||
                                 object.kind == Object::Kind::reference;
        if (!is_modelled && leads == declarations)
            exporter.out.copy(exporter.source->objects, index);
    }
}

}  // namespace

Document export_scene(const WriteJob& job) {
    Document document;
    Exporter exporter(job, document);
    std::vector<std::optional<Mesh>> prepared(job.scene.meshes.size());
    if (model_is_unchanged(exporter)) {
        const bool animation_is_unchanged = job.scene.clips == exporter.as_read.clips;
        copy_source(exporter, animation_is_unchanged);
        if (animation_is_unchanged) return document;
    } else {
        carry_top_level(exporter, true);
        prepared = export_model(exporter);
        carry_top_level(exporter, false);
    }
    const std::vector<std::string> clip_names = clip_names_for(job, exporter.spelling);
    export_animation(exporter, clip_names);
    export_morphs(exporter, prepared, clip_names);
    return document;
}

}  // namespace rigmill::x
