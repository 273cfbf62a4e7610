#include "formats/x/export/material_placer.h"

#include <algorithm>
#include <utility>

#include "formats/x/export/parts.h"
#include "lib/anim/uv_motion.h"

namespace rigmill::x {
namespace {

bool needs_default_material(const Mesh& mesh) {
    const auto bare = static_cast<std::size_t>(std::ranges::count(mesh.face_materials, no_index));
    return bare > 0 && bare < mesh.face_materials.size();
}

bool stands_for_material(const Object& child_of_list) {
    return child_of_list.kind == Object::Kind::reference ||
           child_of_list.meaning() == Meaning::material;
}

}  // namespace

MaterialPlacer::MaterialPlacer(Exporter& exporter)
    : exporter_(exporter), is_written_(exporter.scene.materials.size()) {
    const Scene& scene = exporter.scene;
    const std::vector<Material>& as_read = exporter.changes.as_read.materials;
    for (Index i = 0; i < count_of(as_read); ++i) {
        of_object_[as_read[i].origin] = i;
        if (as_read[i].name.empty()) continue;
        const auto [first, is_new] = of_name_.try_emplace(as_read[i].name, i);
        if (as_read[i].origin < as_read[first->second].origin) first->second = i;
    }
    // Every pose of a morph repeats its mesh's list.
    const bool has_morphs =
        std::ranges::any_of(scene.meshes, [](const Mesh& m) { return !m.targets.empty(); });
    const std::vector<Index> top_level =
        exporter.source ? exporter.source->children(no_index) : std::vector<Index>();

    for (Index i = 0; i < count_of(scene.materials); ++i) {
        const Material& material = scene.materials[i];
        const Index before = exporter.changes.materials.index_before(i);
        const bool has_old_name = before != no_index && as_read[before].name == material.name;
        const bool is_found_by_name =
            has_old_name && !material.name.empty() && of_name_.at(material.name) == before;
        const bool needs_a_name = !is_found_by_name && is_moving(scene, i);
        lies_in_mesh_.push_back(has_old_name && !has_morphs && !needs_a_name &&
                                !std::ranges::binary_search(top_level, material.origin) &&
                                !(is_found_by_name && exporter.is_referred_to(material.name)));
        if (is_found_by_name) exporter.names.claim(material.name);
        names_.push_back(is_found_by_name || lies_in_mesh_[i] ? material.name : "");
    }
    for (Index i = 0; i < count_of(scene.materials); ++i) {
        if (lies_in_mesh_[i]) continue;
        if (names_[i].empty())
            names_[i] =
                exporter.claim_name(exporter.names, scene.materials[i].name, "material", false);
        write(i);
    }
    exporter.material_names = names_;
    if (std::ranges::any_of(scene.meshes, needs_default_material)) {
        default_name_ = exporter.names.claim("default");
        export_material(exporter, {}, default_name_);
    }
}

void MaterialPlacer::write(Index material) {
    const Material& own = exporter_.scene.materials[material];
    if (exporter_.material_is_unchanged(material) && names_[material] == own.name)
        exporter_.out.copy(exporter_.source->objects, own.origin);
    else
        export_material(exporter_, own, names_[material]);
    is_written_[material] = true;
}

void MaterialPlacer::use(Index material) {
    if (material != no_index && lies_in_mesh_[material])
        write(material);
    else
        exporter_.out.add_reference(material == no_index ? default_name_ : names_[material]);
}

void MaterialPlacer::write_list(const Mesh& mesh) {
    if (std::ranges::all_of(mesh.face_materials, [](Index m) { return m == no_index; })) return;
    std::vector<Index> used;
    std::unordered_map<Index, Index> slots;
    Values values{.integers = {0, count_of(mesh.face_materials)}};
    for (const Index material : mesh.face_materials) {
        const auto [slot, is_new] = slots.try_emplace(material, count_of(used));
        if (is_new) used.push_back(material);
        values.integers.push_back(slot->second);
    }
    values.integers[0] = count_of(used);
    exporter_.out.open(Meaning::material_list, {}, std::move(values));
    for (const Index material : used) use(material);
    exporter_.out.close();
}

Index MaterialPlacer::material_meant_by(Index child) const {
    const Object& object = exporter_.source->objects[child];
    const auto now = [&](const auto& table, const auto& key) {
        const auto found = table.find(key);
        return found == table.end() ? no_index
                                    : exporter_.changes.materials.index_now(found->second);
    };
    if (object.kind != Object::Kind::reference) return now(of_object_, child);
    return object.guid ? no_index : now(of_name_, object.name);
}

bool MaterialPlacer::can_copy_list(Index list) const {
    return std::ranges::all_of(exporter_.source->children(list), [&](Index child) {
        return !stands_for_material(exporter_.source->objects[child]) ||
               material_meant_by(child) != no_index;
    });
}

void MaterialPlacer::copy_list(Index list) {
    const std::vector<Object>& objects = exporter_.source->objects;
    exporter_.out.open(objects[list]);
    for (const Index child : exporter_.source->children(list)) {
        const Index material = material_meant_by(child);
        if (material != no_index)
            use(material);
        else if (!stands_for_material(objects[child]))
            exporter_.out.copy(objects, child);
    }
    exporter_.out.close();
}

void MaterialPlacer::finish() {
    for (Index i = 0; i < count_of(is_written_); ++i)
        if (!is_written_[i]) write(i);
}

}  // namespace rigmill::x
