#include "formats/md3/format.h"

#include <algorithm>

#include "formats/common/quake/writing.h"
#include "formats/md3/from_scene.h"
#include "formats/md3/player.h"
#include "formats/md3/shaders.h"
#include "formats/md3/to_scene.h"
#include "lib/anim/uv_motion.h"

namespace rigmill::md3 {
namespace {

Scene read_md3(const ReadJob& job) {
    if (job.options.assemble) {
        if (ranges::player_part_named(job.path) != ranges::PlayerPart::whole)
            return read_player(job);
        job.diagnostics.note("not-assembled", {},
                             "--assemble joins only files named lower, upper and head");
    }
    const auto document = std::make_shared<Document>(read_document(job, job.path, job.bytes));
    Scene scene = to_scene(*document, job.diagnostics, job.options.limits);
    quake::apply_cube_look(scene, document->script_look);
    scene.source.document = document;
    return scene;
}

std::string write_still_textures(const WriteJob& job) {
    const auto* source = job.source_document<Document>();
    Diagnostics said_before;
    if (source && quake::is_untouched(job, to_scene(*source, said_before, job.options.limits)))
        return write_document(job, *source);
    return write_document(job, from_scene(job, source));
}

std::string write_md3(const WriteJob& job) {
    if (std::ranges::none_of(job.scene.clips, moves_textures)) return write_still_textures(job);
    const Scene scene = with_shader_script(job);
    return write_still_textures(
        {scene, job.path, job.options, job.diagnostics, job.side_files, {}, job.is_source_format});
}

}  // namespace

Format format() {
    return {.name = "md3",
            .title = "MD3",
            .extensions = {"md3"},
            .recognises = [](std::string_view bytes) { return bytes.starts_with(signature); },
            .read = read_md3,
            .write = write_md3,
            .keeps = quake::baked_features.with(Feature::property_animation),
            .materials = {.places_images = true},
            .files = {.actor_rank = 3, .has_skins = true}};
}

}  // namespace rigmill::md3
