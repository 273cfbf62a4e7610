#include "formats/mdl/skeleton.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "formats/common/quake/reading.h"
#include "lib/core/names.h"

namespace rigmill::mdl {
namespace {

using ChannelOffsets = std::array<std::uint16_t, channel_count>;

// About x first, then y, then z.
Quat from_angles(float x, float y, float z) {
    return {Vec3(x, y, z)};
}

// A channel is runs of frames. Each stores a value for its first few, and the last of them holds.
void decode_runs(ByteReader in, std::span<std::int16_t> values) {
    while (!values.empty()) {
        const Location where{.offset = in.offset()};
        const std::size_t stored = in.read<std::uint8_t>("an animation channel");
        const std::size_t span = in.read<std::uint8_t>("an animation channel");
        if (stored == 0 || span == 0) throw Error("wrong-count", where, "a run of keys is empty");
        const std::string_view data =
            in.take(stored * sizeof(std::int16_t), "an animation channel");
        const std::size_t frames = std::min(span, values.size());
        for (std::size_t i = 0; i < frames; ++i)
            std::memcpy(&values[i], &data[std::min(i, stored - 1) * 2], sizeof(std::int16_t));
        values = values.subspan(frames);
    }
}

// Leaves out keys between equal neighbours: most channels of most bones never move.
template <class T>
void add_key(Channel<T>& keys, std::size_t frame, const T& value) {
    const std::size_t size = keys.size();
    if (size >= 2 && keys[size - 1].value == value && keys[size - 2].value == value)
        keys.pop_back();
    keys.push_back({static_cast<double>(frame), value});
}

// `record` starts at the bone's channel offsets, which count from there.
Track read_track(const ByteReader& record, const BoneRecord& bone, std::size_t frames,
                 std::int32_t pinned_axes) {
    const auto offsets = ByteReader(record).read<ChannelOffsets>("a bone's animation");
    std::vector<std::int16_t> raw(channel_count * frames);
    for (std::size_t c = 0; c < channel_count; ++c) {
        if (offsets[c] != 0)
            decode_runs(record.at(offsets[c], "an animation channel"),
                        std::span(raw).subspan(c * frames, frames));
    }
    Track track;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        const auto value = [&](std::size_t c) {
            if (pinned_axes >> c & 1) return 0.0f;
            return bone.defaults[c] + static_cast<float>(raw[c * frames + frame]) * bone.scales[c];
        };
        const Quat rotation = from_angles(value(3), value(4), value(5));
        add_key(track.translation, frame, Vec3(value(0), value(1), value(2)));
        add_key(track.rotation, frame,
                frame == 0 ? rotation : on_side_of(rotation, track.rotation.back().value));
    }
    return track;
}

void add_sequence(Scene& scene, const Sequence& sequence, ByteReader records,
                  std::span<const BoneRecord> bones, UniqueNames& names, Budget& budget) {
    constexpr std::int32_t translation_bits = 7;
    constexpr double cost_of_a_track = 64;
    const std::size_t frames = std::max(sequence.frames, 1);
    const std::size_t blends = std::max(sequence.blends, 1);
    budget.spend(static_cast<double>(blends) * static_cast<double>(bones.size() + 1) *
                 (static_cast<double>(frames) * channel_count + cost_of_a_track));

    const bool has_rate = std::isfinite(sequence.fps) && sequence.fps > 0;
    const std::string label = sequence.label.text().empty() ? "sequence" : sequence.label.text();
    for (std::size_t blend = 0; blend < blends; ++blend) {
        Clip clip = quake::clip_of_frames(
            names.claim(blends == 1 ? label : fmt::format("{}_blend{}", label, blend)),
            has_rate ? sequence.fps : 30,
            sequence.flags & Sequence::looping ? Playback::loop : Playback::once);
        clip.rate_is_assumed = !has_rate;
        for (Index b = 0; b < count_of(bones); ++b) {
            const bool is_motion_bone = b == static_cast<Index>(sequence.motion_bone);
            Track track = read_track(records, bones[b], frames,
                                     is_motion_bone ? sequence.motion_type & translation_bits : 0);
            track.node_name = scene.nodes[b].name;
            track.node = b;
            clip.tracks.push_back(std::move(track));
            records = records.at(sizeof(ChannelOffsets), "a bone's animation");
        }
        scene.clips.push_back(std::move(clip));
    }
}

}  // namespace

std::vector<BoneRecord> read_bones(Scene& scene, const StudioFile& file) {
    std::vector<BoneRecord> bones = file.read<BoneRecord>(file.header.bones, "bones");
    for (const BoneRecord& bone : bones) {
        const Location where =
            at_offset(file.header.bones.offset + scene.nodes.size() * sizeof(bone));
        const std::string name = bone.name.text();
        if (bone.parent >= 0 && static_cast<Index>(bone.parent) >= scene.nodes.size()) {
            throw Error("cyclic-hierarchy", where,
                        fmt::format("bone '{}' does not come after its parent", printable(name)));
        }
        for (std::size_t c = 0; c < channel_count; ++c) {
            if (std::isfinite(std::abs(bone.defaults[c]) + std::abs(bone.scales[c]) * 32768))
                continue;
            throw Error("not-finite", where,
                        fmt::format("bone '{}' is not finite", printable(name)));
        }
        const std::array<float, channel_count>& at = bone.defaults;
        scene.nodes.push_back(
            {.name = name,
             .parent = bone.parent < 0 ? no_index : static_cast<Index>(bone.parent),
             .rest = Srt{.rotation = from_angles(at[3], at[4], at[5]),
                         .translation = {at[0], at[1], at[2]}}});
    }
    UniqueNames names;
    for (Node& node : scene.nodes) node.name = names.claim(node.name.empty() ? "bone" : node.name);
    return bones;
}

void read_attachments(Scene& scene, const StudioFile& file, std::size_t bone_count,
                      Diagnostics& diagnostics) {
    const auto attachments = file.read<Attachment>(file.header.attachments, "attachments");
    for (std::size_t i = 0; i < attachments.size(); ++i) {
        const Attachment& attachment = attachments[i];
        if (static_cast<Index>(attachment.bone) >= bone_count ||
            !quake::is_finite(attachment.origin)) {
            diagnostics.warn("bad-index", {},
                             fmt::format("left out attachment {}, which is on no bone", i));
            continue;
        }
        const std::string name = attachment.name.text();
        scene.nodes.push_back({.name = name.empty() ? fmt::format("attachment{}", i) : name,
                               .parent = static_cast<Index>(attachment.bone),
                               .rest = Srt{.translation = attachment.origin}});
    }
}

void read_sequences(Scene& scene, const ReadJob& job, const StudioFile& file,
                    std::span<const BoneRecord> bones, Budget& budget) {
    const auto groups = file.read<SequenceGroup>(file.header.sequence_groups, "sequence groups");
    const auto sequences = file.read<Sequence>(file.header.sequences, "sequences");
    std::map<std::int32_t, std::optional<Companion>> companions;
    UniqueNames names;
    for (const Sequence& sequence : sequences) {
        const auto add_from = [&](const ByteReader& bytes, std::int64_t start) {
            add_sequence(scene, sequence, bytes.at(start + sequence.animation_offset, "a sequence"),
                         bones, names, budget);
        };
        if (sequence.group == 0) {
            add_from(file.bytes, groups.empty() ? 0 : groups[0].offset);
            continue;
        }
        if (static_cast<Index>(sequence.group) >= groups.size()) {
            job.diagnostics.warn("bad-index", {}, "left out a sequence whose group does not exist");
            continue;
        }
        const auto [entry, is_new] = companions.try_emplace(sequence.group);
        std::optional<Companion>& companion = entry->second;
        if (is_new)
            companion =
                read_companion(job, fmt::format("{:02}", sequence.group), "the sequences in it");
        if (companion)
            job.diagnostics.about(companion->path,
                                  [&] { add_from(ByteReader(companion->contents.bytes()), 0); });
    }

    if (std::ranges::any_of(sequences, [](const Sequence& s) { return s.events.count > 0; }))
        scene.source.unmodelled.emplace_back("sequence events");
    if (std::ranges::any_of(sequences,
                            [](const Sequence& s) { return s.linear_movement != Vec3(0); }))
        scene.source.unmodelled.emplace_back("the distance that sequences travel");
}

}  // namespace rigmill::mdl
