#include "formats/iwf/entities.h"

#include <fmt/core.h>

#include "formats/iwf/records.h"
#include "lib/core/encoding.h"
#include "lib/scene/axes.h"

namespace rigmill::iwf {

// The layouts are outside the unnamed namespace so that decode and encode find them.

template <class Fields>
void lay_out(Fields& /*fields*/, OtherEntity& /*other*/) {}

template <class Fields>
void lay_out(Fields& fields, LightEntity& light) {
    fields(light.kind, light.diffuse, light.specular, light.ambient, light.range, light.falloff,
           light.attenuation, light.inner_angle, light.outer_angle);
}

template <class Fields>
void lay_out(Fields& fields, SkyboxEntity& skybox) {
    fields(skybox.flags);
    for (std::string& image : skybox.images) fields.text(count16, image);
    if (!fields.at_end()) fields.text(count16, skybox.folder);
}

template <class Fields>
void lay_out(Fields& fields, ReferenceEntity& reference) {
    fields(reference.kind, reference.flags);
    if (reference.kind != ReferenceEntity::external_file) return;
    fields.text(count16, reference.file);
    if (fields.at_end()) return;  // A game needs no more, so other writers may stop here.
    fields(reference.editor_scale);
    fields.text(count16, reference.folder);
}

template <class Fields>
void lay_out(Fields& fields, TerrainEntity& terrain) {
    fields(terrain.kind);
    if (terrain.kind != TerrainEntity::plain_heightmap) return;
    fields(terrain.flags, terrain.columns, terrain.rows);
    fields.text(count16, terrain.heightmap);
    fields.text(count16, terrain.base_texture);
    fields.text(count16, terrain.detail_texture);
    fields(terrain.scale, terrain.detail_repeats);
}

template <class Fields>
void lay_out(Fields& fields, FogEntity& fog) {
    fields(fog.flags, fog.colour, fog.pixel_mode, fog.vertex_mode, fog.start, fog.end, fog.density);
}

template <class Fields>
void lay_out(Fields& fields, TreeProperties& tree) {
    const auto names = [&](std::vector<std::string>& list) {
        fields.length(count8, list, sizeof(count16));
        for (std::string& name : list) fields.text(count16, name);
    };
    const auto direction = [&](Vec3& ours) {
        Vec3 theirs = mirror_z(ours);
        fields(theirs);
        ours = mirror_z(theirs);
    };

    std::uint32_t flags = (tree.include_fronds ? 0x1u : 0) | (tree.include_wind ? 0x2u : 0) |
                          (tree.include_leaves ? 0x4u : 0);
    fields(flags);
    tree.include_fronds = (flags & 0x1) != 0;
    tree.include_wind = (flags & 0x2) != 0;
    tree.include_leaves = (flags & 0x4) != 0;

    fields.text(count16, tree.bark_texture);
    names(tree.frond_textures);
    names(tree.leaf_textures);
    fields(tree.seed, tree.max_iteration_count, tree.initial_branch_count);
    fields(tree.min_split_iteration, tree.max_split_iteration);
    fields(tree.min_split_size, tree.max_split_size);
    fields(tree.min_frond_create_iteration, tree.frond_create_chance);
    fields(tree.frond_min_size, tree.frond_max_size);
    fields(tree.two_split_chance, tree.three_split_chance, tree.four_split_chance,
           tree.split_end_chance);
    fields(tree.segment_deviation_chance, tree.segment_deviation_min_cone,
           tree.segment_deviation_max_cone, tree.segment_deviation_rotate);
    fields(tree.length_falloff_scale);
    fields(tree.split_deviation_min_cone, tree.split_deviation_max_cone,
           tree.split_deviation_rotate);
    fields(tree.segment_parent_weight, tree.segment_growth_weight);
    fields(tree.branch_resolution, tree.bone_resolution);
    fields(tree.texture_scale_u, tree.texture_scale_v);
    direction(tree.growth_direction);
    direction(tree.wind_direction);
    fields(tree.wind_strength, tree.initial_dimensions);
    direction(tree.initial_direction);
}

/// The data of a private chunk of our own inside a tree entity, which other programs skip.
struct TreeExtrasRecord {
    static constexpr ChunkType type{0x2000};
    static constexpr std::uint32_t known_version = 1;

    std::uint32_t version = known_version;
    TreeExtras extras;
};

template <class Fields>
void lay_out(Fields& fields, TreeExtrasRecord& record) {
    static_assert(sizeof(TreeExtras) == 44, "a new field needs a place here, and a new version");
    fields(record.version);
    if (record.version != TreeExtrasRecord::known_version)
        throw Error("unsupported-version", {}, "its extras are from a newer rigmill");
    TreeExtras& extras = record.extras;
    fields(extras.branch_thickness, extras.branch_length, extras.branch_steps, extras.droop,
           extras.root_flare, extras.twig_resolution, extras.tip_fronds, extras.fronds_per_step,
           extras.frond_droop, extras.wind_seconds, extras.max_bones, extras.branch_levels);
}

namespace {

struct EntityKind {
    std::uint16_t type;
    std::string_view author;
    EntityContent (*decode)(ByteReader payload);
};

template <class Content>
EntityContent decode_as(ByteReader payload) {
    return decode<Content>(payload, "its payload");
}

// In the order of EntityContent, after OtherEntity.
constexpr EntityKind entity_kinds[] = {
    {0x0010, "", decode_as<LightEntity>},
    {0x0202, giles_author, decode_as<SkyboxEntity>},
    {0x0203, giles_author, decode_as<ReferenceEntity>},
    {0x0201, giles_author, decode_as<TerrainEntity>},
    {0x0204, giles_author, decode_as<FogEntity>},
    {0x0205, giles_author, decode_as<TreeProperties>},
};

EntityContent content_of(const EntityRecord& record, std::string_view author) {
    // Games take a light by its type alone, and pass over an entity without a payload.
    for (const EntityKind& kind : entity_kinds) {
        if (kind.type == record.type && (kind.author.empty() || kind.author == author) &&
            !record.payload.empty())
            return kind.decode(ByteReader(record.payload));
    }
    return OtherEntity{record.type};
}

template <class Work>
void warn_if_unreadable(const Entity& entity, const Chunk& chunk, Diagnostics& diagnostics,
                        Work work) {
    try {
        work();
    } catch (const Error& error) {
        diagnostics.warn(
            "bad-entity", at_offset(chunk.offset),
            fmt::format("entity '{}' is not understood: {}", to_utf8(entity.name), error.what()));
    }
}

void replace_known_fields(Chunk& chunk, const std::string& known) {
    auto record = decode<EntityRecord>(chunk.reader(), "an entity");
    record.payload.replace(0, known.size(), known);
    chunk.data = encode(record);
}

}  // namespace

std::vector<Entity> read_entities(const Document& document, Diagnostics& diagnostics) {
    const std::vector<bool> members = level_members(document);
    std::vector<Entity> entities;
    std::vector<Index> entity_of_chunk(document.chunks.size(), no_index);
    for (Index i = 0; i < count_of(document.chunks); ++i) {
        const Chunk& chunk = document.chunks[i];
        if (members[i] && chunk.is(ChunkType::entity)) {
            const auto record = decode<EntityRecord>(chunk.reader(), "an entity");
            Entity entity{record.name, mirror_z(record.matrix), OtherEntity{record.type}, i};
            warn_if_unreadable(entity, chunk, diagnostics,
                               [&] { entity.content = content_of(record, chunk.author); });
            entity_of_chunk[i] = append(entities, std::move(entity));
        } else if (chunk.type == TreeExtrasRecord::type && chunk.author == our_author &&
                   chunk.parent != no_index && entity_of_chunk[chunk.parent] != no_index) {
            Entity& entity = entities[entity_of_chunk[chunk.parent]];
            warn_if_unreadable(entity, chunk, diagnostics, [&] {
                if (auto* tree = std::get_if<TreeProperties>(&entity.content))
                    tree->extras = decode<TreeExtrasRecord>(chunk.reader(), "its extras").extras;
            });
        }
    }
    return entities;
}

void add_entity(Document& document, const Entity& entity, Index parent) {
    const auto* other = std::get_if<OtherEntity>(&entity.content);
    const EntityKind kind =
        other ? EntityKind{other->type} : entity_kinds[entity.content.index() - 1];
    const EntityRecord record{
        .type = kind.type,
        .name = entity.name,
        .matrix = mirror_z(entity.world),
        .payload = std::visit([](const auto& content) { return encode(content); }, entity.content)};
    const Index chunk = append(
        document.chunks, {ChunkType::entity, parent, std::string(kind.author), encode(record)});

    const auto* tree = std::get_if<TreeProperties>(&entity.content);
    if (tree && tree->extras != TreeExtras{}) {
        document.chunks.push_back({TreeExtrasRecord::type, chunk, std::string(our_author),
                                   encode(TreeExtrasRecord{.extras = tree->extras})});
    }
}

void replace_light(Chunk& chunk, const LightEntity& light) {
    replace_known_fields(chunk, encode(light));
}

void replace_fog(Chunk& chunk, const FogEntity& fog) {
    replace_known_fields(chunk, encode(fog));
}

}  // namespace rigmill::iwf
