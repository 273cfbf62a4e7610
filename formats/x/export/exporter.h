#pragma once

#include <unordered_map>

#include "formats/common/format.h"
#include "formats/x/document.h"
#include "formats/x/export/names.h"
#include "formats/x/export/spelling.h"

namespace rigmill::x {

/// A legal and unique name. A change is noted if programs find `what` by its name.
std::string claim_name(const WriteJob& job, const NameSpelling& spelling, UniqueNames& among,
                       const std::string& name, std::string_view what, bool is_looked_up);

/// The object that a part of the scene came from, if it is of that meaning; else null.
const Object* origin_in(const Document* source, Index index, Meaning meaning);

/// What the parts of the export share: the document being built, and the one that was read.
struct Exporter {
    Exporter(const WriteJob& write_job, Document& document);

    const WriteJob& job;
    const Scene& scene;
    DocumentBuilder out;

    const Document* source;  ///< Null unless the scene came from .X.
    Scene as_read;           ///< What `source` means, to tell what has changed since.

    NameSpelling spelling;
    /// References go to the first object of a name, so all that they may name share one set.
    UniqueNames names;
    std::vector<std::string> node_names;
    std::vector<std::string> material_names;
    std::string default_material_name;
    std::vector<Index> mesh_objects;                     ///< The first of each mesh in `out`.
    std::vector<std::vector<std::string>> target_names;  ///< Per mesh.

    std::string claim_name(UniqueNames& among, const std::string& name, std::string_view what,
                           bool is_looked_up) const {
        return x::claim_name(job, spelling, among, name, what, is_looked_up);
    }
    const Object* origin(Index index, Meaning meaning) const {
        return origin_in(source, index, meaning);
    }

    /// Copies the children of the source's object, but for references and those of the meanings
    /// that are written anew.
    void carry_children(Index index, Meaning meaning, std::initializer_list<Meaning> rewritten);
};

}  // namespace rigmill::x
