#include "formats/iwf/to_scene.h"

#include <algorithm>

#include "formats/iwf/describe.h"
#include "formats/iwf/fog.h"
#include "formats/iwf/lights.h"
#include "formats/iwf/materials.h"
#include "formats/iwf/meshes.h"
#include "lib/scene/axes.h"
#include "lib/scene/finite_numbers.h"

namespace rigmill::iwf {
namespace {

class ContentsReader {
public:
    ContentsReader(const Document& document, Diagnostics& diagnostics)
        : document_(document),
          diagnostics_(diagnostics),
          materials_(document, contents_.scene, diagnostics),
          children_(document.chunks.size()) {
        for (Index i = 0; i < count_of(document.chunks); ++i)
            if (document.chunks[i].parent != no_index)
                children_[document.chunks[i].parent].push_back(i);
    }

    LevelContents read() {
        contents_.entities = read_entities(document_, diagnostics_);
        contents_.node_of_chunk.assign(document_.chunks.size(), no_index);
        const std::vector<bool> members = level_members(document_);
        auto next_entity = contents_.entities.begin();
        for (Index i = 0; i < count_of(document_.chunks); ++i) {
            const Chunk& chunk = document_.chunks[i];
            if (!members[i]) continue;
            if (chunk.is(ChunkType::group))
                add_node(i, decode<GroupRecord>(chunk.reader(), "a group").name, Mat4(1));
            else if (chunk.is(ChunkType::mesh))
                add_mesh(i);
            else
                add_entity_node(*next_entity++);
        }
        if (const Entity* fog = first_fog(contents_.entities))
            contents_.scene.fog = to_fog(std::get<FogEntity>(fog->content));
        contents_.looks = materials_.looks();
        return std::move(contents_);
    }

private:
    Location place_of(Index chunk) const { return at_offset(document_.chunks[chunk].offset); }

    // Groups have no transform, so a matrix relative to the world is also one relative to them.
    Index add_node(Index chunk, std::string name, Mat4 world) {
        FiniteNumbers(diagnostics_, place_of(chunk)).repair(world);
        const Index group = document_.chunks[chunk].parent;
        const Index parent = group == no_index ? no_index : contents_.node_of_chunk[group];
        return contents_.node_of_chunk[chunk] = append(
                   contents_.scene.nodes,
                   {.name = std::move(name), .parent = parent, .rest = world, .origin = chunk});
    }

    const Chunk* find_child(Index chunk, ChunkType type) const {
        for (const Index child : children_[chunk])
            if (document_.chunks[child].is(type)) return &document_.chunks[child];
        return nullptr;
    }

    void add_mesh(Index chunk) {
        Scene& scene = contents_.scene;
        const auto record = decode<MeshRecord>(document_.chunks[chunk].reader(), "a mesh");
        const bool has_matrix = (record.components & MeshRecord::has_matrix) != 0;
        const Index node =
            add_node(chunk, record.name, has_matrix ? mirror_z(record.matrix) : Mat4(1));
        for (const Index child : children_[chunk]) {
            if (!document_.chunks[child].is(ChunkType::surfaces)) continue;
            Mesh mesh = read_mesh(child);
            mesh.name = record.name;
            mesh.origin = child;
            if (!mesh.face_sizes.empty())
                scene.nodes[node].meshes.push_back(append(scene.meshes, std::move(mesh)));
        }
    }

    Mesh read_mesh(Index surfaces) {
        Geometry geometry =
            read_geometry(document_.chunks[surfaces], find_child(surfaces, ChunkType::vertices),
                          find_child(surfaces, ChunkType::indices), diagnostics_);
        contents_.surfaces += geometry.surfaces.size();
        contents_.has_unread_surface_fields |= geometry.has_unread_fields;
        const auto material_for = [&](const Look& look) { return materials_.material_for(look); };
        return to_mesh(std::move(geometry), material_for, place_of(surfaces), diagnostics_);
    }

    void add_entity_node(Entity& entity) {
        const FiniteNumbers finite(diagnostics_, place_of(entity.chunk));
        finite.repair(entity.world);
        const Index node = add_node(entity.chunk, entity.name, entity.world);
        if (auto* fog = std::get_if<FogEntity>(&entity.content))
            finite.repair(fog->start, fog->end, fog->density);
        if (auto* fields = std::get_if<LightEntity>(&entity.content)) {
            finite.repair(fields->diffuse, fields->ambient, fields->range, fields->inner_angle,
                          fields->outer_angle);
            Light& light = contents_.scene.lights.emplace_back(to_light(*fields));
            light.name = entity.name;
            light.node = node;
        }
    }

    const Document& document_;
    Diagnostics& diagnostics_;
    LevelContents contents_;
    MaterialReader materials_;
    std::vector<std::vector<Index>> children_;
};

// A channel beyond the sets of coordinates uses the first.
void settle_uv_sets(Scene& scene) {
    std::size_t sets = 0;
    for (const Mesh& mesh : scene.meshes) sets = std::max(sets, mesh.uv_sets.size());
    for (Material& material : scene.materials)
        for (TextureMap& map : material.maps)
            if (map.uv_set >= sets) map.uv_set = 0;
}

}  // namespace

LevelContents read_contents(const Document& document, Diagnostics& diagnostics) {
    LevelContents contents = ContentsReader(document, diagnostics).read();
    settle_uv_sets(contents.scene);
    return contents;
}

Scene to_scene(Document document, Diagnostics& diagnostics) {
    LevelContents contents = read_contents(document, diagnostics);
    Source source{.format = "iwf",
                  .details = details_of(document, contents),
                  .unmodelled = unmodelled_kinds(document, contents)};
    source.document = std::make_shared<Document>(std::move(document));
    contents.scene.source = std::move(source);
    return std::move(contents.scene);
}

}  // namespace rigmill::iwf
