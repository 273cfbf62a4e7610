#include "formats/x/export/exporter.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/import/scene.h"

namespace rigmill::x {
namespace {

Scene read_again(const Document* source, const Limits& limits) {
    Diagnostics said_before;
    return source ? import_scene(*source, Locator(), limits, said_before) : Scene();
}

}  // namespace

Exporter::Exporter(const WriteJob& write_job, Document& document)
    : job(write_job),
      scene(write_job.scene),
      out(document),
      source(write_job.source_document<Document>()),
      changes(scene, read_again(source, job.options.limits)),
      spelling(write_job),
      repeated_frames(scene.nodes.size(), no_index),
      mesh_objects(scene.meshes.size(), no_index),
      target_names(scene.meshes.size()) {
    if (!source) return;
    for (const Object& object : source->objects) {
        if (object.name.empty()) continue;
        if (object.kind == Object::Kind::reference) referred_names_.insert(object.name);
        if (object.is_foreign()) foreign_names_.insert(object.name);
    }
    for (const Object& object : source->objects)
        if (object.meaning() != Meaning::none) foreign_names_.erase(object.name);
}

std::string claim_name(const WriteJob& job, const NameSpelling& spelling, UniqueNames& among,
                       const std::string& name, std::string_view what, bool is_looked_up) {
    std::string claimed = among.claim(spelling.spell(name, what));
    const std::string before = to_utf8(name, job.scene.source.codepage);
    const std::string after = to_utf8(claimed, job.scene.source.codepage);
    if (!is_looked_up || name.empty() || after == before) return claimed;
    if (spelling.loses_script(name))
        job.diagnostics.note(
            "renamed", {},
            fmt::format("some {} names were changed, as strict parsers take only ASCII in text",
                        what),
            fmt::format("for example, '{}' is now '{}'; --encoding bin keeps them", before, after));
    else
        job.diagnostics.note(
            "renamed", {},
            fmt::format("some {} names were changed, to be unique and legal in .X", what),
            fmt::format("for example, '{}' is now '{}'", before, after));
    return claimed;
}

const Object* origin_in(const Document* source, Index index, Meaning meaning) {
    if (!source || index >= source->objects.size()) return nullptr;
    return source->objects[index].meaning() == meaning ? &source->objects[index] : nullptr;
}

const Mesh* Exporter::mesh_as_read(Index mesh) const {
    const Index before = changes.meshes.index_before(mesh);
    return before == no_index ? nullptr : &changes.as_read.meshes[before];
}

bool Exporter::material_is_unchanged(Index material) const {
    const auto keeps_name = [&](const TextureMap& map) {
        return job.texture_names[map.texture] == changes.as_read.textures[map.texture].name;
    };
    return changes.materials[material] == Change::none &&
           std::ranges::all_of(scene.materials[material].maps, keeps_name);
}

bool Exporter::can_carry(const Object& object) const {
    return object.kind != Object::Kind::reference || foreign_names_.contains(object.name);
}

void Exporter::carry_children(Index index, Meaning meaning,
                              std::initializer_list<Meaning> rewritten) {
    if (!origin(index, meaning)) return;
    for (const Index child : source->children(index)) {
        const Object& object = source->objects[child];
        if (can_carry(object) && std::ranges::count(rewritten, object.meaning()) == 0)
            out.copy(source->objects, child);
    }
}

}  // namespace rigmill::x
