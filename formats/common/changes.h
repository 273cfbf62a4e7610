#pragma once

#include <vector>

#include "lib/scene/scene.h"

// What has become of each part of a scene since it was read. A writer derives the scene from its
// source document again and asks this, so operations need not mark what they change.
namespace rigmill {

/// In ascending order of how little of the source still serves.
enum class Change {
    none,
    values,    ///< Other names or numbers, in the same arrangement.
    topology,  ///< Other faces or weighted vertices; another parent or other meshes; other pixels.
    added
};

/// One of the scene's arrays, beside the same array as it was read.
class PartChanges {
public:
    Change operator[](std::size_t part) const { return changes_[part]; }

    /// The index that a part had when it was read, or no_index if it was added.
    Index index_before(Index part) const { return part == no_index ? part : before_[part]; }

    /// The index that a part has now, or no_index if it was removed.
    Index index_now(Index before) const { return before == no_index ? before : now_[before]; }

    /// Whether none was added, removed or put elsewhere.
    bool are_in_place() const { return are_in_place_; }

    /// Whether they are in place, and none has changed by more than that.
    bool are_within(Change most) const;

    bool are_unchanged() const { return are_within(Change::none); }

private:
    friend struct SceneChanges;

    /// Parts are the same if they have the same origin; those without one, at the same index.
    void match(const std::vector<Index>& origins, const std::vector<Index>& origins_before);

    std::vector<Change> changes_;
    std::vector<Index> before_;
    std::vector<Index> now_;
    bool are_in_place_ = true;
};

/// A part that only refers to its neighbours by other indices is unchanged, and so is a texture
/// that has been found on disk.
struct SceneChanges {
    /// For a scene from another format, `scene_as_read` is empty and every part is added.
    SceneChanges(const Scene& scene, Scene scene_as_read);

    Scene as_read;
    PartChanges nodes;
    PartChanges meshes;
    PartChanges materials;
    PartChanges textures;
    PartChanges cameras;
    PartChanges lights;
    PartChanges clips;
    bool fog_is_unchanged;

    /// All but the clips and the textures, whose names every writer renews.
    bool model_is_unchanged() const;

    bool is_unchanged() const;
};

}  // namespace rigmill
