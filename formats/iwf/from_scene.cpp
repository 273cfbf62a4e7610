#include "formats/iwf/from_scene.h"

#include <algorithm>
#include <utility>

#include "formats/common/changes.h"
#include "formats/iwf/fog.h"
#include "formats/iwf/lights.h"
#include "formats/iwf/materials.h"
#include "formats/iwf/meshes.h"
#include "formats/iwf/to_scene.h"
#include "lib/anim/deform.h"
#include "lib/scene/axes.h"
#include "lib/scene/bounds.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::iwf {
namespace {

Document source_or_blank(const WriteJob& job) {
    const auto* source = job.source_document<Document>();
    return source ? *source : Document();
}

LevelContents contents_read_again(const Document& document) {
    Diagnostics said_before;
    return read_contents(document, said_before);
}

// For each node, whether there is anything to write below it.
std::vector<bool> has_contents_below(const Scene& scene) {
    std::vector<bool> lit(scene.nodes.size());
    for (const Light& light : scene.lights) lit[light.node] = true;
    std::vector<bool> below(scene.nodes.size());
    for (Index i = count_of(scene.nodes); i-- > 0;) {
        const Node& node = scene.nodes[i];
        if (node.parent != no_index && (below[i] || lit[i] || !node.meshes.empty()))
            below[node.parent] = true;
    }
    return below;
}

// Edits a copy of the source document, or an empty one. Each group, mesh and entity of it is
// stale until a node claims it, and what is still stale at the end is removed.
class DocumentEditor {
public:
    explicit DocumentEditor(const WriteJob& job)
        : job_(job),
          scene_(job.scene),
          pose_(rest_pose(job.scene)),
          document_(source_or_blank(job)),
          old_(contents_read_again(document_)),
          changes_(scene_, std::move(old_.scene)) {
        stale_ = level_members(document_);
        old_entities_.resize(stale_.size());
        for (const Entity& entity : old_.entities) old_entities_[entity.chunk] = &entity;
    }

    Document edit() {
        write_tables();
        const std::vector<bool> needs_group = has_contents_below(scene_);
        for (Index node = 0; node < count_of(scene_.nodes); ++node)
            write_node(node, needs_group[node]);
        for (const Light& light : scene_.lights) write_light(light);
        write_fog();
        remove_stale_chunks();
        return std::move(document_);
    }

private:
    void write_tables() {
        tables_are_kept_ = job_.source_document<Document>() && changes_.materials.are_unchanged() &&
                           changes_.textures.are_within(Change::values);
        Index first_texture = 0;
        for (Index i = 0; i < count_of(document_.chunks); ++i) {
            Chunk& chunk = document_.chunks[i];
            const bool is_textures = chunk.is(ChunkType::textures);
            if (chunk.parent != no_index || !(is_textures || chunk.is(ChunkType::materials)))
                continue;
            stale_[i] = !tables_are_kept_;
            if (tables_are_kept_ && is_textures) rename_textures(chunk, first_texture);
        }
        looks_ = old_.looks;
        if (tables_are_kept_) return;

        MaterialTables tables = tables_for(scene_, job_.texture_names);
        looks_ = std::move(tables.looks);
        if (!scene_.textures.empty())
            add_chunk(ChunkType::textures, no_index, encode(std::move(tables.textures)));
        add_chunk(ChunkType::materials, no_index, encode(std::move(tables.materials)));
    }

    void rename_textures(Chunk& chunk, Index& next) const {
        auto table = decode<Table<TextureRecord>>(chunk.reader(), "the textures");
        for (TextureRecord& entry : table.entries) {
            if (entry.image.empty()) entry.name = job_.texture_names[next];
            ++next;
        }
        chunk.data = encode(std::move(table));
    }

    Index add_chunk(ChunkType type, Index parent, std::string data) {
        return append(document_.chunks, {type, parent, "", std::move(data)});
    }

    std::string fitted(const std::string& name) const {
        if (name.size() > longest_name)
            job_.dropped("the ends of long names", "IWF has room for 255 bytes");
        return name.substr(0, longest_name);
    }

    // The node's own chunk, if it has one and no other node took that.
    Index claim(const Node& node, Index group) {
        const Index chunk = node.origin;
        if (chunk >= stale_.size() || !stale_[chunk] || old_.node_of_chunk[chunk] == no_index)
            return no_index;
        stale_[chunk] = false;
        document_.chunks[chunk].parent = group;
        return chunk;
    }

    void write_node(Index index, bool needs_group) {
        const Node& node = scene_.nodes[index];
        Index group = node.parent == no_index ? no_index : group_of_node_[node.parent];
        const Index own = claim(node, group);
        const ChunkType type = own == no_index ? ChunkType{} : document_.chunks[own].type;

        if (type == ChunkType::group) {
            auto record = decode<GroupRecord>(document_.chunks[own].reader(), "a group");
            record.name = fitted(node.name);
            document_.chunks[own].data = encode(record);
            group = own;
        } else if (type == ChunkType::entity) {
            move_entity(own, node.name, pose_.world[index]);
        } else if (own == no_index && needs_group) {
            group = add_chunk(ChunkType::group, group, encode(GroupRecord{fitted(node.name)}));
        }
        group_of_node_.push_back(group);
        chunk_of_node_.push_back(own);

        MeshRecord record;
        if (type == ChunkType::mesh) {
            record = decode<MeshRecord>(document_.chunks[own].reader(), "a mesh");
            record.name = fitted(node.name);
            document_.chunks[own].data = encode(record);
            if (has_old_meshes(index, own)) return;
            stale_[own] = true;
        }
        for (const Index mesh : node.meshes) write_mesh({index, mesh}, record.style, group);
    }

    bool has_old_meshes(Index node, Index chunk) const {
        const Node& old = changes_.as_read.nodes[old_.node_of_chunk[chunk]];
        const auto same_mesh = [&](Index now, Index then) {
            return changes_.meshes[now] == Change::none &&
                   changes_.meshes.index_before(now) == then;
        };
        return tables_are_kept_ && pose_.world[node] == to_matrix(old.rest) &&
               std::ranges::equal(scene_.nodes[node].meshes, old.meshes, same_mesh);
    }

    void write_mesh(MeshInstance instance, std::uint32_t style, Index group) {
        const Geometry geometry = to_geometry(posed_mesh(scene_, instance, pose_), looks_);
        if (geometry.surfaces.empty()) return;
        const Box box = box_around(geometry.positions);
        const std::string& name = scene_.nodes[instance.node].name;
        const MeshRecord record{
            .name = fitted(name.empty() ? scene_.meshes[instance.mesh].name : name),
            .low = box.low,
            .high = box.high,
            .style = style};
        add_geometry(document_, add_chunk(ChunkType::mesh, group, encode(record)), geometry);
    }

    void move_entity(Index chunk, const std::string& name, const Mat4& world) {
        const Entity& old = *old_entities_[chunk];
        auto record = decode<EntityRecord>(document_.chunks[chunk].reader(), "an entity");
        record.name = fitted(name);
        if (world != old.world) record.matrix = mirror_z(world);
        document_.chunks[chunk].data = encode(record);

        // A light's entity is only kept if the scene still has the light.
        if (std::holds_alternative<LightEntity>(old.content)) {
            stale_[chunk] = true;
        } else if (world != old.world) {
            job_.diagnostics.warn("entity-moved", {},
                                  "an entity has a new matrix, but what it stands for is as it was",
                                  "to scale or turn a whole level, bake it");
        }
    }

    void write_light(const Light& light) {
        const Mat4& world = pose_.world[light.node];
        const Index chunk = chunk_of_node_[light.node];
        if (chunk == no_index || !old_entities_[chunk] || !stale_[chunk]) {
            const std::string& name =
                light.name.empty() ? scene_.nodes[light.node].name : light.name;
            return add_entity(document_, {fitted(name), world, to_entity(light)},
                              group_of_node_[light.node]);
        }
        stale_[chunk] = false;
        const auto& old = std::get<LightEntity>(old_entities_[chunk]->content);
        const LightEntity now = to_entity(light, old);
        if (to_light(now) != to_light(old)) replace_light(document_.chunks[chunk], now);
    }

    void write_fog() {
        const Entity* old = first_fog(old_.entities);
        if (old && !stale_[old->chunk]) {
            if (!changes_.fog_is_unchanged)
                replace_fog(document_.chunks[old->chunk], to_entity(scene_.fog));
        } else if (scene_.fog) {
            add_entity(document_, {"Fog", Mat4(1), to_entity(scene_.fog)});
        }
    }

    void remove_stale_chunks() {
        if (std::ranges::count(stale_, true) > 0 && !scene_.source.unmodelled.empty()) {
            job_.dropped("what the editor kept with the parts that were changed",
                         "they are written afresh from the scene");
        }
        stale_.resize(document_.chunks.size());
        std::vector<Index> parents;
        for (const Chunk& chunk : document_.chunks) parents.push_back(chunk.parent);

        std::vector<Chunk> kept;
        std::vector<Index> new_index(parents.size(), no_index);
        for (const Index i : parents_first_order(parents)) {
            Chunk& chunk = document_.chunks[i];
            if (stale_[i] || (chunk.parent != no_index && new_index[chunk.parent] == no_index))
                continue;
            if (chunk.parent != no_index) chunk.parent = new_index[chunk.parent];
            new_index[i] = append(kept, std::move(chunk));
        }
        document_.chunks = std::move(kept);
    }

    const WriteJob& job_;
    const Scene& scene_;
    const Pose pose_;
    Document document_;
    LevelContents old_;  // but for its scene, which `changes_` has
    SceneChanges changes_;
    std::vector<const Entity*> old_entities_;  // by chunk
    std::vector<bool> stale_;                  // by chunk, for those of the source
    bool tables_are_kept_ = false;
    std::vector<Look> looks_;
    std::vector<Index> group_of_node_;  // the group that its meshes and children go into
    std::vector<Index> chunk_of_node_;
};

void report_dropped_maps(const WriteJob& job) {
    const auto is_no_colour_map = [](const TextureMap& map) {
        return map.role != TextureMap::Role::diffuse;
    };
    const auto has_such_map = [&](const Material& material) {
        return std::ranges::any_of(material.maps, is_no_colour_map);
    };
    if (std::ranges::any_of(job.scene.materials, has_such_map))
        job.dropped("texture maps other than diffuse ones", "IWF has no place for that");
}

// IWF has no instances, so each is written out in full.
void check_size_of_copies(const WriteJob& job) {
    constexpr std::size_t numbers_in_a_corner = 8;
    double numbers = 0;
    for (const MeshInstance instance : mesh_instances(job.scene)) {
        const Mesh& mesh = job.scene.meshes[instance.mesh];
        numbers +=
            static_cast<double>(mesh.positions.size() + numbers_in_a_corner * mesh.corners.size());
    }
    job.options.limits.check_elements(numbers, "numbers in the copies of meshes");
}

}  // namespace

Document from_scene(const WriteJob& job) {
    check_size_of_copies(job);
    report_dropped_maps(job);
    return DocumentEditor(job).edit();
}

}  // namespace rigmill::iwf
