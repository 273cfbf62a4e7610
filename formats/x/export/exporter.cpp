#include "formats/x/export/exporter.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/import/scene.h"

namespace rigmill::x {

Exporter::Exporter(const WriteJob& write_job, Document& document)
    : job(write_job),
      scene(write_job.scene),
      out(document),
      source(write_job.source_document<Document>()),
      mesh_objects(scene.meshes.size(), no_index),
      target_names(scene.meshes.size()) {
    Diagnostics already_reported;
    if (source) as_read = import_scene(*source, Locator(), job.options.limits, already_reported);
}

std::string Exporter::claim_name(UniqueNames& among, const std::string& name, std::string_view what,
                                 bool is_looked_up) const {
    const std::string utf8 = to_utf8(name, scene.source.codepage);
    std::string claimed = among.claim(legal_name(utf8, what));
    if (is_looked_up && !name.empty() && claimed != name)
        job.diagnostics.note(
            "renamed", {},
            fmt::format("some {} names were changed, to be unique and legal in .X", what),
            fmt::format("for example, '{}' is now '{}'", utf8, claimed));
    return claimed;
}

const Object* Exporter::origin(Index index, Meaning meaning) const {
    if (!source || index >= source->objects.size()) return nullptr;
    return source->objects[index].meaning() == meaning ? &source->objects[index] : nullptr;
}

void Exporter::carry_children(Index index, Meaning meaning,
                              std::initializer_list<Meaning> rewritten) {
    if (!origin(index, meaning)) return;
    for (const Index child : source->children(index)) {
        const Object& object = source->objects[child];
        if (object.kind != Object::Kind::reference &&
            std::ranges::count(rewritten, object.meaning()) == 0)
            out.copy(source->objects, child);
    }
}

}  // namespace rigmill::x
