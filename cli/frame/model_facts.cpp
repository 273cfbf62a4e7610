#include "cli/frame/model_facts.h"

#include "lib/core/encoding.h"

namespace rigmill::cli {

void put_counts_of(const Scene& scene, const Statistics& statistics, json::Writer& json) {
    json.field("nodes", scene.nodes.size())
        .field("meshes", scene.meshes.size())
        .field("vertices", statistics.vertices)
        .field("triangles", statistics.triangles)
        .field("materials", scene.materials.size())
        .field("bones", statistics.bones)
        .field("morph_targets", statistics.morph_targets);
}

void put_textures_of(const Scene& scene, json::Writer& json) {
    json.key("textures").begin_array();
    for (const Texture& texture : scene.textures)
        json.begin_object()
            .field("name", to_utf8(texture.name, scene.source.codepage))
            .field("found", !texture.file.empty() || !texture.embedded.empty())
            .end();
    json.end();
}

}  // namespace rigmill::cli
