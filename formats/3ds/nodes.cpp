#include "formats/3ds/nodes.h"

#include <cmath>
#include <unordered_map>

#include <fmt/core.h>

#include "formats/3ds/aim.h"
#include "formats/3ds/tracks.h"
#include "lib/scene/axes.h"

namespace rigmill::tds {
namespace {

template <class T, class Convert>
Channel<T> converted_keys(Channel<T> keys, const T& otherwise, Convert convert) {
    if (keys.empty()) keys.push_back({0, otherwise});
    for (Key<T>& key : keys) key.value = convert(key.value);
    return keys;
}

// The revision and the scene's name, which come before the length.
std::string_view start_of_header(const Chunk& header) {
    ByteReader in = header.reader();
    in.take(sizeof(std::uint16_t), "the keyframer's header");
    in.read_terminated("the scene's name");
    return std::string_view(header.data).substr(0, header.data.size() - in.remaining());
}

}  // namespace

std::vector<NodeRecord> read_nodes(const Chunk& keyframer, Diagnostics& diagnostics) {
    std::vector<NodeRecord> records;
    std::vector<std::uint16_t> parent_ids;
    std::unordered_map<std::uint16_t, Index> by_id;
    for (Index origin = 0; origin < count_of(keyframer.children); ++origin) {
        const Chunk& chunk = keyframer.children[origin];
        if (!is_node(chunk.id)) continue;
        NodeRecord record{&chunk, origin,
                          chunk.value_of(Id::node_id, static_cast<std::uint16_t>(records.size()))};
        std::uint16_t parent = no_parent;
        if (const Chunk* header = chunk.find(Id::node_header)) {
            ByteReader in = header->reader();
            record.object = in.read_terminated("a node's name");
            in.take(2 * sizeof(std::uint16_t), "a node's flags");
            parent = in.read<std::uint16_t>("a node's parent");
        }
        if (const Chunk* instance = chunk.find(Id::instance_name))
            record.instance = instance->text();
        parent_ids.push_back(parent);
        by_id.try_emplace(record.id, count_of(records));
        records.push_back(std::move(record));
    }
    for (Index i = 0; i < count_of(records); ++i) {
        if (parent_ids[i] == no_parent) continue;
        const auto found = by_id.find(parent_ids[i]);
        if (found != by_id.end() && found->second != i)
            records[i].parent = found->second;
        else
            diagnostics.warn("unknown-node", at_offset(records[i].chunk->offset),
                             "a node's parent is missing or is itself, so it becomes a root");
    }
    return records;
}

std::int32_t stated_last_frame(const Chunk& keyframer) {
    const Chunk* header = keyframer.find(Id::keyframer_header);
    if (!header) return 0;
    ByteReader in = header->reader();
    in.take(start_of_header(*header).size());
    return in.remaining() < sizeof(std::int32_t) ? 0 : in.read<std::int32_t>();
}

void set_last_frame(Chunk& keyframer, std::int32_t frame) {
    constexpr std::uint16_t revision = 5;
    if (!keyframer.find(Id::keyframer_header))
        keyframer.children.insert(keyframer.children.begin(),
                                  chunk_of(Id::keyframer_header, revision, '\0'));
    Chunk& header = *keyframer.find(Id::keyframer_header);
    header.data = std::string(start_of_header(header)) + chunk_of({}, frame).data;
    keyframer.set(chunk_of(Id::active_frames, std::int32_t{0}, frame));
    keyframer.set(chunk_of(Id::current_frame, std::int32_t{0}));
}

Chunk node_chunk(Id kind, std::size_t id, std::string_view object, std::uint16_t parent) {
    if (id >= no_parent)
        throw Error("format-limit", {},
                    fmt::format("the model has more than the {} nodes that 3DS holds", no_parent),
                    "a format such as .x or .glb holds more");
    Chunk header = text_chunk(Id::node_header, object);
    header.data += chunk_of({}, std::uint32_t{0}, parent).data;
    return parent_chunk(kind, {chunk_of(Id::node_id, static_cast<std::uint16_t>(id)), header});
}

void set_transform_tracks(Chunk& node, const Track& track, const Srt& rest) {
    const AxisMap to_file = z_up_to_y_up.inverse();
    node.set(track_chunk(Id::position_track,
                         converted_keys(track.translation, rest.translation, to_file)));
    if (node.id != Id::mesh_node) return;
    node.set(track_chunk(converted_keys(track.rotation, rest.rotation, to_file)));
    const auto scale_to_file = [&](const Vec3& scale) { return to_file.of_scale(scale); };
    node.set(track_chunk(Id::scale_track, converted_keys(track.scale, rest.scale, scale_to_file)));
}

void set_roll_track(Chunk& node, const Channel<Mat4>& axes) {
    Channel<Vec3> rolls;
    float roll = 0;
    for (const Key<Mat4>& key : axes) {
        roll += std::remainder(aim_of(Mat4(Mat3(key.value)), 1).roll - roll, 360.0f);
        rolls.push_back({key.tick, {roll, 0, 0}});
    }
    node.set(track_chunk(Id::roll_track, without_holds(rolls)));
}

}  // namespace rigmill::tds
