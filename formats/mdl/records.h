#pragma once

#include <array>
#include <cstdint>

#include "formats/common/quake/records.h"

// The records of a Half-Life model, as they are on disk.
namespace rigmill::mdl {

/// A count of records and their offset in the file.
struct Table {
    std::int32_t count, offset;
};

struct Header {
    // Flags of Xash3D's.
    static constexpr std::uint32_t has_bone_poses = 1u << 30;
    static constexpr std::uint32_t has_weights = 1u << 31;

    std::array<char, 4> signature;
    std::int32_t version;
    FixedText<64> name;
    std::int32_t file_size;
    std::array<Vec3, 5> eye_and_boxes;
    std::uint32_t flags;
    Table bones, controllers, hit_boxes, sequences, sequence_groups, textures;
    std::int32_t pixels_offset;
    std::int32_t skin_slots, skin_families, skin_table_offset;
    Table body_parts, attachments;
    std::array<std::int32_t, 4> sounds;
    Table transitions;
};

/// Translation along x, y and z, and then rotation about them.
constexpr std::size_t channel_count = 6;

struct BoneRecord {
    FixedText<32> name;
    std::int32_t parent;
    std::int32_t flags;
    std::array<std::int32_t, channel_count> controllers;
    std::array<float, channel_count> defaults;
    std::array<float, channel_count>
        scales;  ///< Of the numbers that sequences add to the defaults.
};

/// In Xash3D, one of these for each bone may follow the bones.
struct BonePose {
    std::array<Vec4, 3> model_to_bone;  ///< The rows of a matrix.
    Vec4 alignment;
    std::int32_t
        procedure;  ///< Not 0 if the game moves the bone by a rule, as it does a jiggling one.
    std::array<std::int32_t, 15> unused;
};

/// Xash3D's blend of bones for a vertex.
struct VertexWeights {
    static constexpr std::uint8_t no_bone = 0xFF;

    std::array<std::uint8_t, 4> weights;
    std::array<std::uint8_t, 4> bones;
};

struct Attachment {
    FixedText<32> name;
    std::int32_t type;
    std::int32_t bone;
    Vec3 origin;
    std::array<Vec3, 3> unused;
};

struct SequenceGroup {
    FixedText<32> label;
    FixedText<64> file_name;
    std::int32_t unused;
    std::int32_t offset;  ///< Added to those of the first group's sequences.
};

struct Sequence {
    static constexpr std::int32_t looping = 1;

    FixedText<32> label;
    float fps;
    std::int32_t flags;
    std::int32_t activity, activity_weight;
    Table events;
    std::int32_t frames;
    Table pivots;
    std::int32_t motion_type, motion_bone;
    Vec3 linear_movement;
    std::array<std::int32_t, 2> unused;
    std::array<Vec3, 2> box;
    std::int32_t blends;
    std::int32_t animation_offset;  ///< In its group's file.
    std::array<std::int32_t, 7> blend_parameters;
    std::int32_t group;
    std::array<std::int32_t, 4> transition;
};

struct BodyPart {
    FixedText<64> name;
    std::int32_t model_count;
    std::int32_t base;  ///< What its next model adds to the body number.
    std::int32_t models_offset;
};

/// One of the alternatives of a body part. Positions and normals are in their bone's space, or in
/// the model's if they have weights.
struct BodyModel {
    FixedText<64> name;
    std::int32_t type;
    float radius;
    Table meshes;
    std::int32_t position_count, position_bones_offset, positions_offset;
    std::int32_t normal_count, normal_bones_offset, normals_offset;
    std::int32_t position_weights_offset, normal_weights_offset;
};

struct MeshRecord {
    std::int32_t triangle_count;
    std::int32_t commands_offset;
    std::int32_t skin_slot;
    Table normals;
};

/// Of a strip or fan.
struct Corner {
    std::uint16_t position, normal;
    std::int16_t s, t;
};

struct TextureRecord {
    static constexpr std::int32_t chrome = 0x02;
    static constexpr std::int32_t full_bright = 0x04;
    static constexpr std::int32_t additive = 0x20;
    static constexpr std::int32_t masked = 0x40;
    /// Xash3D's: its corners have UVs in 16-bit floats, not texels.
    static constexpr std::int32_t float_uvs = INT32_MIN;

    FixedText<64> name;
    std::int32_t flags;
    std::int32_t width, height;
    std::int32_t pixels_offset;  ///< The palette follows them.
};

static_assert(sizeof(Header) == 244 && sizeof(BoneRecord) == 112 && sizeof(Attachment) == 88 &&
              sizeof(SequenceGroup) == 104 && sizeof(Sequence) == 176 && sizeof(BodyPart) == 76 &&
              sizeof(BodyModel) == 112 && sizeof(MeshRecord) == 20 && sizeof(TextureRecord) == 80 &&
              sizeof(BonePose) == 128);

}  // namespace rigmill::mdl
