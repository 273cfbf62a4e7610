#include "formats/gltf/format.h"

#include "formats/gltf/container.h"
#include "formats/gltf/read.h"
#include "formats/gltf/remainder.h"
#include "formats/gltf/write.h"
#include "lib/core/text.h"

namespace rigmill::gltf {
namespace {

Scene read_gltf(const ReadJob& job) {
    const std::shared_ptr<const Document> document = parse_document(job);
    Scene scene = to_scene(*document, job.diagnostics);
    Source& source = scene.source;
    source.encoding = document->is_binary ? "glb" : "gltf";
    for (const char* label : {"generator", "copyright"})
        if (const Element text = document->root()["asset"][label])
            source.details.emplace_back(label, text.text());
    for (const auto& [what, fate] : remainder_of(*document)) source.unmodelled.push_back(what);
    source.document = document;
    return scene;
}

std::string write_gltf(const WriteJob& job) {
    const Document* document = job.source_document<Document>();
    if (!document) return write_anew(job, {});

    Diagnostics reported_already;
    const SceneChanges changes(job.scene, to_scene(*document, reported_already));
    if (changes.is_unchanged() && !job.options.compact) return write_document(*document, job);
    return write_anew(job, CarryOver(job, *document, changes));
}

}  // namespace

Format format() {
    using enum Feature;
    return {
        .name = "gltf",
        .title = "glTF",
        .extensions = {"gltf", "glb"},
        .recognises = is_glb,
        .read = read_gltf,
        .write = write_gltf,
        .keeps = {hierarchy,
                  skin,
                  node_animation,
                  morph_targets,
                  morph_animation,
                  playback,
                  lines_and_points,
                  normals,
                  further_uv_sets,
                  vertex_colours,
                  vertex_data,
                  material_colours,
                  two_sided,
                  further_maps,
                  map_placement,
                  cameras,
                  lights,
                  embedded_textures,
                  property_animation,
                  steps,
                  events,
                  fog},
        .self_contained_extension = "glb",
        .materials = {.converts_itself = true},
        .files = {.resembles = [](std::string_view bytes) { return trim(bytes).starts_with('{'); },
                  .actor_rank = 6,
                  .needs_exact_texture_paths = true}};
}

}  // namespace rigmill::gltf
