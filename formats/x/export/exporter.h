#pragma once

#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "formats/common/changes.h"
#include "formats/common/format.h"
#include "formats/x/document.h"
#include "formats/x/export/names.h"
#include "formats/x/export/spelling.h"
#include "lib/core/names.h"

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
    SceneChanges changes;    ///< Since `source` was read.

    NameSpelling spelling;
    /// References go to the first object of a name, so all that they may name share one set.
    UniqueNames names;
    std::vector<std::string> node_names;
    std::vector<std::string> material_names;
    std::vector<Index> repeated_frames;                  ///< See instances.h.
    std::vector<bool> was_mirrored;                      ///< For each mesh as it was read.
    std::vector<Index> mesh_objects;                     ///< The first of each mesh in `out`.
    std::vector<std::vector<std::string>> target_names;  ///< Per mesh.

    std::string claim_name(UniqueNames& among, const std::string& name, std::string_view what,
                           bool is_looked_up) const {
        return x::claim_name(job, spelling, among, name, what, is_looked_up);
    }
    const Object* origin(Index index, Meaning meaning) const {
        return origin_in(source, index, meaning);
    }

    /// The scene's mesh as it was read, or null if it was added.
    const Mesh* mesh_as_read(Index mesh) const;

    /// Whether its object in the source still serves, with the names of its textures.
    bool material_is_unchanged(Index material) const;

    bool is_repeated_frame(Index node) const {
        return node != no_index && repeated_frames[node] != no_index;
    }

    const std::string& name_of(const Bone& bone) const {
        return bone.node == no_index ? bone.name : node_names[bone.node];
    }

    /// Whether the source has a reference with that name.
    bool is_referred_to(std::string_view name) const { return referred_names_.contains(name); }

    /// Whether a carried reference names it, so that it must be written before the model.
    bool is_needed_by_model(const Object& object) const {
        return is_referred_to(object.name) && foreign_names_.contains(object.name);
    }

    /// Anything but a reference to something that the scene holds, and that is written from there.
    bool can_carry(const Object& object) const;

    /// Copies the children of the source's object that can be carried, but for those of the
    /// meanings that are written anew.
    void carry_children(Index index, Meaning meaning, std::initializer_list<Meaning> rewritten);

private:
    std::unordered_set<std::string_view> referred_names_;
    std::unordered_set<std::string_view> foreign_names_;  // Those that no modelled object shares.
};

}  // namespace rigmill::x
