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
      spelling(write_job),
      mesh_objects(scene.meshes.size(), no_index),
      target_names(scene.meshes.size()) {
    Diagnostics already_reported;
    if (source) as_read = import_scene(*source, Locator(), job.options.limits, already_reported);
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
