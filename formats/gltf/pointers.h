#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/format.h"

// KHR_animation_pointer, by which a channel names what it animates with a JSON pointer.
namespace rigmill::gltf {

/// What a pointer names, by the file's own indices: a part of a node's transform, or a property.
struct PointerTarget {
    Index node = no_index;
    std::string_view path;  ///< For a node: "translation", "rotation" or "scale".
    AnimatedProperty property;
};

/// Nothing if a clip cannot animate that.
std::optional<PointerTarget> parse_pointer(std::string_view pointer);

/// Keeps track of where the writer puts the texture maps that clips move. A pointer is valid only
/// if the map's KHR_texture_transform object is there, even if it is empty.
class MovingMaps {
public:
    explicit MovingMaps(const WriteJob& job);

    bool moves(Index material, TextureMap::Role role) const;

    /// Whether the material, as its source file has it, has that object in each map that moves.
    bool can_carry_over(Index material) const;
    void note_carried_over(Index material);

    /// The map in that role was written with the object, as the member `key`.
    void note_written(Index material, TextureMap::Role role, std::string_view key);

    /// None if the map was not written, and several if it serves in several places.
    std::vector<std::string> pointers_to(const AnimatedProperty& property) const;

private:
    const WriteJob& job_;

    /// For each material and role, the paths from the material to where it was written.
    std::map<Index, std::map<TextureMap::Role, std::set<std::string_view>>> places_;
};

}  // namespace rigmill::gltf
