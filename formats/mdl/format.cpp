#include "formats/mdl/format.h"

#include "formats/mdl/body.h"
#include "formats/mdl/skeleton.h"
#include "lib/scene/axes.h"

namespace rigmill::mdl {
namespace {

Scene read_mdl(const ReadJob& job) {
    const StudioFile file = open_main_file(job);
    Budget budget(job.options.limits);
    Scene scene;
    const std::vector<BoneRecord> bones = read_bones(scene, file);
    read_body(scene, job, file, read_skins(scene, job, file, budget), budget);
    read_attachments(scene, file, bones.size(), job.diagnostics);
    read_sequences(scene, job, file, bones, budget);
    change_axes(scene, z_up_to_y_up);

    if (file.header.hit_boxes.count > 0) scene.source.unmodelled.emplace_back("hit boxes");
    if (file.header.controllers.count > 0) scene.source.unmodelled.emplace_back("bone controllers");
    return scene;
}

/// Quake's and GameStudio's models have the same extension as Half-Life's.
bool is_of_another_engine(std::string_view bytes) {
    return bytes.starts_with("IDPO") || bytes.starts_with("MDL");
}

}  // namespace

Format format() {
    return {.name = "mdl",
            .title = "Half-Life MDL",
            .extensions = {"mdl"},
            .recognises = has_signature,
            .read = read_mdl,
            .files = {.is_namesake = is_of_another_engine, .actor_rank = 2, .has_skins = true}};
}

}  // namespace rigmill::mdl
