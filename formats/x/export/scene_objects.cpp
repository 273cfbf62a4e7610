#include "formats/x/export/scene_objects.h"

#include <algorithm>
#include <map>

#include "formats/x/export/parts.h"
#include "formats/x/export/stored_clips.h"
#include "formats/x/export/uv_objects.h"
#include "lib/core/text.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::x {
namespace {

bool is_part_of_animation(Meaning meaning) {
    return meaning == Meaning::animation_set || meaning == Meaning::animation ||
           meaning == Meaning::ticks_per_second || meaning == Meaning::morph_set ||
           meaning == Meaning::uv_animation;
}

/// Whether the file's frames and meshes still serve, and tracks can name their frames in it.
bool model_is_unchanged(const Exporter& exporter) {
    const Scene& scene = exporter.scene;
    const SceneChanges& changes = exporter.changes;
    if (!exporter.source || !changes.nodes.are_unchanged() || !changes.meshes.are_unchanged() ||
        !changes.materials.are_in_place())
        return false;
    if (changes.clips.are_unchanged()) return true;
    if (!source_names_moving_materials(exporter)) return false;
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
    return true;
}

std::unordered_map<Index, const Material*> changed_materials(const Exporter& exporter) {
    std::unordered_map<Index, const Material*> changed;
    const std::vector<Material>& materials = exporter.scene.materials;
    for (Index i = 0; i < count_of(materials); ++i)
        if (!exporter.material_is_unchanged(i)) changed[materials[i].origin] = &materials[i];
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
    for (const Material& material : exporter.changes.as_read.materials)
        exporter.material_names.push_back(material.name);
    for (std::size_t i = 0; i < scene.meshes.size(); ++i) {
        exporter.mesh_objects[i] = new_indices[scene.meshes[i].origin];
        for (const MorphTarget& target : scene.meshes[i].targets)
            exporter.target_names[i].push_back(target.name);
    }
}

/// Copies the source's top-level objects that the scene lacks: those that must come before the
/// model, or else the others.
void carry_top_level(Exporter& exporter, bool before_model) {
    if (!exporter.source) return;
    for (const Index index : exporter.source->children(no_index)) {
        const Object& object = exporter.source->objects[index];
        const Meaning meaning = object.meaning();
        const bool leads = object.kind != Object::Kind::data || meaning == Meaning::header ||
                           exporter.is_needed_by_model(object);
        const bool is_modelled = is_part_of_animation(meaning) || meaning == Meaning::frame ||
                                 meaning == Meaning::mesh || meaning == Meaning::material ||
                                 meaning == Meaning::morph_poses ||
                                 object.kind == Object::Kind::reference;
        if (!is_modelled && leads == before_model)
            exporter.out.copy(exporter.source->objects, index);
    }
}

/// How many foreign objects of each type there are. Those in animation go with their clips.
std::map<std::string, std::size_t> foreign_objects_in(const std::vector<Object>& objects) {
    std::map<std::string, std::size_t> counts;
    for (Index i = 0; i < count_of(objects);) {
        const Object& object = objects[i];
        if (object.is_foreign()) ++counts[object.type_name];
        i = object.is_foreign() || is_part_of_animation(object.meaning()) ? object.end : i + 1;
    }
    return counts;
}

void report_lost_objects(const Exporter& exporter) {
    if (!exporter.source) return;
    std::map<std::string, std::size_t> written = foreign_objects_in(exporter.out.objects());
    std::vector<std::string> lost;
    for (const auto& [type, count] : foreign_objects_in(exporter.source->objects))
        if (written[type] < count) lost.push_back(type);
    if (!lost.empty())
        exporter.job.dropped(join(lost, ", ") + " objects",
                             "what held them was changed or removed");
}

}  // namespace

Document export_scene(const WriteJob& job) {
    Document document;
    Exporter exporter(job, document);
    std::vector<std::optional<Mesh>> prepared(job.scene.meshes.size());
    if (model_is_unchanged(exporter)) {
        const bool animation_is_unchanged = exporter.changes.clips.are_unchanged();
        copy_source(exporter, animation_is_unchanged);
        if (animation_is_unchanged) return document;
    } else {
        carry_top_level(exporter, true);
        prepared = export_model(exporter);
        carry_top_level(exporter, false);
        report_lost_objects(exporter);
    }
    const std::vector<std::string> clip_names = clip_names_for(job, exporter.spelling);
    export_animation(exporter, clip_names);
    export_morphs(exporter, prepared, clip_names);
    export_uv_animation(exporter, clip_names);
    return document;
}

}  // namespace rigmill::x
