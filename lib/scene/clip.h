#pragma once

#include <compare>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "lib/scene/index.h"
#include "lib/scene/material.h"
#include "lib/scene/transform.h"

namespace rigmill {

/// Ticks are doubles so that whole ones stay exact and a cut may still fall between two.
template <class T>
struct Key {
    double tick = 0;
    T value{};

    bool operator==(const Key&) const = default;
};

/// Keys at strictly ascending ticks, none negative. Between two keys the value blends linearly,
/// and outside them the nearest key holds.
template <class T>
using Channel = std::vector<Key<T>>;

/// Which channels of a Track jump from value to value. Such a channel repeats its old value a
/// moment before each jump, so blending its keys linearly gives the right pose, and the mark only
/// tells edits and writers to keep the jumps sharp. On keys that glide it is ignored.
struct SteppedChannels {
    bool scale = false;
    bool rotation = false;
    bool translation = false;
    bool matrix = false;  ///< If the matrices glide, the three above say which parts of them jump.

    bool operator==(const SteppedChannels&) const = default;
};

/// The motion of one node: either matrices, or any of scale, rotation and translation. Keys
/// replace the node's rest transform, and a channel without keys takes its value from it.
struct Track {
    std::string node_name;  ///< Even if the scene has no such node, as in an animation-only file.
    Index node = no_index;
    Channel<Vec3> scale;
    Channel<Quat> rotation;
    Channel<Vec3> translation;
    Channel<Mat4> matrix;

    Index origin = no_index;  ///< See Source::document.
    SteppedChannels stepped;

    bool operator==(const Track&) const = default;
};

struct MorphWeight {
    Index target = 0;
    float weight = 1;

    bool operator==(const MorphWeight&) const = default;
};

/// The targets whose weight is not 0, in ascending order. A vertex frame is one target at 1.
using MorphWeights = std::vector<MorphWeight>;

struct MorphTrack {
    Index mesh = no_index;
    Channel<MorphWeights> weights;
    bool stepped = false;  ///< As for SteppedChannels.

    bool operator==(const MorphTrack&) const = default;
};

/// A value of a material or a camera that a clip can change.
struct AnimatedProperty {
    enum class Kind { uv_offset, uv_rotation, uv_scale, field_of_view };

    Kind kind = Kind::uv_offset;
    Index owner = no_index;  ///< The material, or for a field of view the camera.
    TextureMap::Role map = TextureMap::Role::diffuse;  ///< The material's first map in this role.

    bool is_of_camera() const { return kind == Kind::field_of_view; }
    // NOLINTNEXTLINE(modernize-use-nullptr): false alarm
    auto operator<=>(const AnimatedProperty&) const = default;
};

/// Keys that replace a property's own value. An angle is in x, in radians, and its y is 0.
struct PropertyTrack {
    AnimatedProperty property;
    Channel<Vec2> values;
    bool stepped = false;  ///< Each value holds until the next key. No key needs repeating.

    bool operator==(const PropertyTrack&) const = default;
};

/// A moment of a clip that a game is told of, such as a footstep. Its text is UTF-8.
struct ClipEvent {
    double tick = 0;
    std::string name;
    std::vector<std::pair<std::string, std::string>> data;  ///< Keys, which may repeat, and values.

    bool operator==(const ClipEvent&) const = default;
};

enum class Playback { unspecified, once, loop, ping_pong };

/// A named motion that runs from tick 0 to its last key. It has at most one track for a node, one
/// morph track for a mesh and one property track for a property.
struct Clip {
    std::string name;
    double ticks_per_second = 30;
    bool rate_is_assumed = false;  ///< The file has no tick rate, so this one is a convention.
    double ticks_per_frame = 0;    ///< The step that range lists count in; 0 if unknown.
    Playback playback = Playback::unspecified;
    std::vector<Track> tracks;
    std::vector<MorphTrack> morph_tracks;

    Index origin = no_index;  ///< See Source::document.
    std::vector<PropertyTrack> property_tracks;
    std::vector<ClipEvent> events;  ///< In order of tick. One after the last key adds no length.

    bool operator==(const Clip&) const = default;
};

/// Calls `visit(keys, stepped)` if it takes both, and otherwise `visit(keys)`.
template <class Keys, class Mark, class Visit>
void visit_channel(Keys& keys, Mark& stepped, Visit& visit) {
    if constexpr (std::is_invocable_v<Visit&, Keys&, Mark&>)
        visit(keys, stepped);
    else
        visit(keys);
}

/// Visits each channel of a Track or const Track.
template <class AnyTrack, class Visit>
void for_each_track_channel(AnyTrack& track, Visit&& visit) {
    visit_channel(track.scale, track.stepped.scale, visit);
    visit_channel(track.rotation, track.stepped.rotation, visit);
    visit_channel(track.translation, track.stepped.translation, visit);
    visit_channel(track.matrix, track.stepped.matrix, visit);
}

/// Visits each channel that poses a node or a mesh.
template <class AnyClip, class Visit>
void for_each_pose_channel(AnyClip& clip, Visit&& visit) {
    for (auto& track : clip.tracks) for_each_track_channel(track, visit);
    for (auto& track : clip.morph_tracks) visit_channel(track.weights, track.stepped, visit);
}

/// Visits every channel of a Clip or const Clip. To change keys, use map_channels.
template <class AnyClip, class Visit>
void for_each_channel(AnyClip& clip, Visit&& visit) {
    for_each_pose_channel(clip, visit);
    for (auto& track : clip.property_tracks) visit_channel(track.values, track.stepped, visit);
}

double last_tick(const Clip& clip);
double seconds_of(const Clip& clip);
std::size_t key_count(const Clip& clip);

/// Of all kinds: for nodes, meshes and properties.
std::size_t track_count(const Clip& clip);

/// Every tick that has a key, ascending and without repeats.
std::vector<double> key_ticks(const Track& track);
std::vector<double> key_ticks(const Clip& clip);

/// For readers: sorts keys by tick, and of several at one tick keeps the last. Returns whether
/// any were out of order or repeated.
bool sort_keys(Track& track);
bool sort_keys(MorphTrack& track);
bool sort_keys(Clip& clip);

}  // namespace rigmill
