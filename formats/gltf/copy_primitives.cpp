#include "formats/gltf/read.h"
#include "formats/gltf/write.h"

namespace rigmill::gltf {
namespace {

void copy_attributes(Output& out, const Element& attributes) {
    out.json.begin_object();
    for (const auto& [name, reference] : attributes.members())
        if (reference)
            out.json.field(name, out.copier.copy(reference, BufferBuilder::Use::vertices));
    out.json.end();
}

void copy_primitive(Output& out, const Element& primitive) {
    json::Writer& json = out.json;
    json.key("attributes");
    copy_attributes(out, primitive["attributes"]);
    if (primitive["indices"])
        json.field("indices", out.copier.copy(primitive["indices"], BufferBuilder::Use::indices));
    copy_member(json, primitive, "mode");
    write_index(json, "material", out.carried.material_now(primitive["material"]));
    if (primitive["targets"].size() == 0) return;
    json.key("targets").begin_array();
    for (const Element& target : primitive["targets"].items()) copy_attributes(out, target);
    json.end();
}

}  // namespace

bool copy_primitives(Output& out, const Layout::Mesh& placed) {
    if (!out.carried.keeps_mesh(placed.source) || placed.is_mirrored ||
        placed.loose_joint != no_index)
        return false;
    const Mesh& mesh = out.job.scene.meshes[placed.source];
    write_objects(out.json, "primitives",
                  primitives_with_positions(out.carried.item("meshes", mesh.origin)),
                  [&](const Element& p) { copy_primitive(out, p); });

    // The copied attributes may be small integers, which only this extension allows.
    if (out.carried.lists_extension("extensionsUsed", quantization_extension))
        out.extensions.emplace(quantization_extension);
    return true;
}

}  // namespace rigmill::gltf
