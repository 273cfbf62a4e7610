#include "formats/3ds/tracks.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/gtc/quaternion.hpp>

#include "lib/anim/sample.h"
#include "lib/scene/finite_numbers.h"

namespace rigmill::tds {
namespace {

constexpr std::uint16_t track_repeats = 1;
constexpr std::uint16_t track_is_closed = 2;
constexpr std::size_t unused_in_track_header = 8;

// In the order of their bits in a key's mask.
constexpr std::array key_parameters{&SplineKey::tension, &SplineKey::continuity, &SplineKey::bias,
                                    &SplineKey::ease_to, &SplineKey::ease_from};
constexpr std::uint16_t key_has_continuity = 2;

bool holds_vectors(Id track) {
    return track == Id::position_track || track == Id::scale_track || track == Id::colour_track;
}

// The file's angles run clockwise.
glm::dvec3 turn_in_file(float angle, const Vec3& axis) {
    const double size = length(glm::dvec3(axis));
    return size > 0 ? glm::dvec3(axis) * (-angle / size) : glm::dvec3(0);
}

// Of several keys at one frame the last stays. Returns whether any were out of order.
bool sort_by_frame(std::vector<SplineKey>& keys) {
    if (std::ranges::adjacent_find(keys, std::greater_equal(), &SplineKey::frame) == keys.end())
        return false;
    std::ranges::stable_sort(keys, {}, &SplineKey::frame);
    const auto same = [](const SplineKey& a, const SplineKey& b) { return a.frame == b.frame; };
    keys.erase(keys.begin(), std::unique(keys.rbegin(), keys.rend(), same).base());
    return true;
}

template <class T, class WriteValue>
Chunk keys_chunk(Id id, const Channel<T>& keys, WriteValue write_value) {
    ByteWriter out;
    out.write_padded({}, sizeof(std::uint16_t) + unused_in_track_header);
    out.write(count_of(keys));
    for (std::size_t k = 0; k < keys.size(); ++k) {
        const bool beside_gap = (k > 0 && keys[k].tick - keys[k - 1].tick > 1) ||
                                (k + 1 < keys.size() && keys[k + 1].tick - keys[k].tick > 1);
        const bool needs_corner = beside_gap && keys.size() > 2;
        out.write(static_cast<std::int32_t>(keys[k].tick));
        out.write<std::uint16_t>(needs_corner ? key_has_continuity : 0);
        if (needs_corner) out.write(-1.0f);
        write_value(out, keys[k].value);
    }
    return {id, out.finish()};
}

}  // namespace

Spline TrackReader::read_keys(ByteReader& in, Id track) const {
    const FiniteNumbers finite(diagnostics_);
    constexpr std::size_t smallest_key = 10;
    Spline spline;
    spline.keys.resize(in.checked_count(in.read<std::uint32_t>("a track"), smallest_key, "keys"));
    glm::dquat rotation(1, 0, 0, 0);
    for (SplineKey& key : spline.keys) {
        key.frame = in.read<std::int32_t>("a key");
        const auto mask = in.read<std::uint16_t>("a key");
        for (std::size_t bit = 0; bit < key_parameters.size(); ++bit)
            if (mask >> bit & 1) key.*key_parameters[bit] = finite(in.read<float>("a key"));

        if (holds_vectors(track)) {
            key.value = finite(in.read<Vec3>("a key"));
        } else if (track == Id::rotation_track) {
            const float angle = finite(in.read<float>("a key"));
            const glm::dvec3 turn = turn_in_file(angle, finite(in.read<Vec3>("a key")));
            key.value = turn;
            key.rotation = rotation = rotation_by(turn) * rotation;
        } else {
            key.value.x = finite(in.read<float>("a key"));
        }
    }
    if (sort_by_frame(spline.keys))
        diagnostics_.warn("key-order", {},
                          "sorted keys that were out of order or at the same time");
    return spline;
}

void TrackReader::allow_keys(double count) {
    constexpr double numbers_in_a_key = 6;
    keys_so_far_ += count;
    limits_.check_elements(keys_so_far_ * numbers_in_a_key, "numbers in keys sampled from splines");
}

template <class T>
Channel<T> TrackReader::read(const Chunk* track,
                             Channel<T> (*sampled)(const Spline&, const AllowKeys&)) {
    if (!track) return {};
    ByteReader in = track->reader();
    const auto flags = in.read<std::uint16_t>("a track");
    in.take(unused_in_track_header, "a track");
    Spline spline = read_keys(in, track->id);
    spline.closed = (flags & track_is_closed) != 0;
    Channel<T> keys = sampled(spline, [this](double count) { allow_keys(count); });
    if (keys.empty()) return keys;

    const double first = keys.front().tick;
    const double last = keys.back().tick;
    if ((flags & track_repeats) != 0 && last > first && last < last_frame_) {
        allow_keys(last_frame_ - last);
        for (int i = 1; last + i <= last_frame_; ++i)
            keys.push_back({last + i, sample(keys, first + std::fmod(i, last - first))});
    }
    if (first < 0) {
        if (last > first) diagnostics_.warn("dropped", {}, "dropped the motion before frame 0");
        const Key<T> start{0, sample(keys, 0)};
        std::erase_if(keys, [](const Key<T>& key) { return key.tick <= 0; });
        keys.insert(keys.begin(), start);
    }
    return keys;
}

Channel<Vec3> TrackReader::vectors(const Chunk& node, Id track) {
    return read(node.find(track), sampled_vectors);
}

Channel<Quat> TrackReader::rotations(const Chunk& node) {
    return read(node.find(Id::rotation_track), sampled_rotations);
}

std::uint32_t track_key_count(const Chunk& track) {
    constexpr std::size_t at = sizeof(std::uint16_t) + unused_in_track_header;
    if (track.data.size() < at + sizeof(std::uint32_t)) return 0;
    return track.reader().at(at, "a track").read<std::uint32_t>();
}

Chunk track_chunk(Id id, const Channel<Vec3>& keys) {
    return keys_chunk(id, keys, [&](ByteWriter& out, const Vec3& value) {
        if (holds_vectors(id))
            out.write(value);
        else
            out.write(value.x);
    });
}

Chunk track_chunk(const Channel<Quat>& keys) {
    // Each turn starts from where a reader will have got to, so that rounding does not pile up.
    glm::dquat reached(1, 0, 0, 0);
    return keys_chunk(Id::rotation_track, keys, [&](ByteWriter& out, const Quat& value) {
        const glm::dvec3 turn = turn_of(glm::dquat(unit(value)) * conjugate(reached));
        const auto angle = static_cast<float>(length(turn));
        const Vec3 axis = angle > 0 ? Vec3(-normalize(turn)) : Vec3(0, 0, 1);
        out.write(angle);
        out.write(axis);
        reached = rotation_by(turn_in_file(angle, axis)) * reached;
    });
}

}  // namespace rigmill::tds
