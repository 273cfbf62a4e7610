#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/3ds/document.h"

// The keyframer's nodes.
namespace rigmill::tds {

/// The object name of a node that has no object.
constexpr std::string_view dummy_name = "$$$DUMMY";
constexpr std::uint16_t no_parent = 0xFFFF;

/// What a scene's node is called that stands for the target of a camera or spotlight.
inline std::string target_name(const std::string& owner) {
    return owner + ".Target";
}

struct NodeRecord {
    const Chunk* chunk = nullptr;
    Index origin = no_index;  ///< Among the keyframer's children.
    std::uint16_t id = 0;
    std::string object;
    std::string instance;
    Index parent = no_index;  ///< Into the records.
};

/// The nodes in file order. One whose parent is missing, or is itself, becomes a root.
std::vector<NodeRecord> read_nodes(const Chunk& keyframer, Diagnostics& diagnostics);

/// The length of the timeline that the keyframer states.
std::int32_t stated_last_frame(const Chunk& keyframer);
void set_last_frame(Chunk& keyframer, std::int32_t frame);

/// A node without tracks. Throws if `id` is beyond the format's limit.
Chunk node_chunk(Id kind, std::size_t id, std::string_view object,
                 std::uint16_t parent = no_parent);

/// Gives a node such tracks as its kind has. `track` is in our axes, with components at whole
/// ticks, and `rest` stands for its channels without keys.
void set_transform_tracks(Chunk& node, const Track& track, const Srt& rest);

/// Gives a camera's or spotlight's node the roll of these axes, which are in the file's world.
void set_roll_track(Chunk& node, const Channel<Mat4>& axes);

}  // namespace rigmill::tds
