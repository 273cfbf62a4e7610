#include "formats/x/format.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/x/export/fit.h"
#include "formats/x/export/scene_objects.h"
#include "formats/x/export/stored_clips.h"
#include "formats/x/import/inline_frames.h"
#include "formats/x/import/scene.h"
#include "formats/x/syntax/decode.h"
#include "formats/x/syntax/encode.h"
#include "formats/x/syntax/header.h"
#include "lib/anim/assumed_rate.h"
#include "lib/anim/frames.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

void warn_of_frame_numbers(const Scene& scene, const ReadJob& job) {
    const auto clip = std::ranges::find_if(scene.clips, has_unlabelled_frame_numbers);
    if (clip == scene.clips.end()) return;
    job.diagnostics.warn(
        "frame-number-ticks", {},
        job.options.counts_seconds
            ? fmt::format("the file has no tick rate, and its ticks look like frame numbers, so {} "
                          "are taken for a second",
                          assumed_fps)
            : fmt::format(
                  "the file has no tick rate, and at D3DX's 4800 a second {} lasts {:.3g} ms; its "
                  "ticks look like frame numbers",
                  clip_label(scene, static_cast<Index>(clip - scene.clips.begin())),
                  1000 * seconds_of(*clip)),
        "--source-tps N says how many make a second");
}

void forget_mesh_values(Document& document) {
    using enum Meaning;
    for (Object& object : document.objects)
        for (const Meaning large : {mesh, normals, texture_coords, skin_weights})
            if (object.meaning() == large) object.values.reset();
}

Scene read(const ReadJob& job) {
    const ParsedFile file(job.bytes, job.options.limits, job.diagnostics);
    lift_inline_frames(*file.document());
    const auto after_meshes = [&] {
        if (job.options.only_to_inspect) forget_mesh_values(*file.document());
    };
    Scene scene = import_scene(*file.document(), file.locator(), job.options.limits,
                               job.diagnostics, after_meshes);
    if (job.options.ticks_per_second == 0) warn_of_frame_numbers(scene, job);

    const Flavour& flavour = file.document()->flavour;
    scene.source.encoding = encoding_name(flavour.encoding);
    scene.source.details = {{"header", header_text(flavour)}};
    if (!job.options.only_to_inspect) scene.source.document = file.document();
    return scene;
}

Flavour flavour_for(const WriteOptions& options, const Document* source) {
    Flavour flavour = source ? source->flavour : Flavour{};
    flavour.encoding = options.encoding.value_or(flavour.encoding);
    // In text the size of floats means nothing, and few programs read binary ones of 64 bits.
    if (source && source->flavour.is_text() && !flavour.is_text()) {
        const bool has_doubles = std::ranges::any_of(source->objects, [](const Object& object) {
            return object.kind == Object::Kind::data && object.type && object.type->has_doubles;
        });
        if (!has_doubles) flavour.float_bits = 32;
    }
    flavour.float_bits = options.float_bits.value_or(flavour.float_bits);
    return flavour;
}

void warn_of_objects_left_behind(const Document& source, Diagnostics& diagnostics) {
    if (source.left_behind.empty()) return;
    diagnostics.warn("not-moved", {},
                     fmt::format("{} objects keep their old scale and axes, since the meaning of "
                                 "their numbers is unknown",
                                 join(source.left_behind, ", ")));
}

std::string write(const WriteJob& job) {
    const auto* source = job.source_document<Document>();
    if (source) warn_of_objects_left_behind(*source, job.diagnostics);
    Document document = export_scene(job);
    document.flavour = flavour_for(job.options, source);
    declare_templates(document);
    fit_to_flavour(document, source ? &source->flavour : nullptr, job.diagnostics);
    return encode(document);
}

}  // namespace

Format format() {
    using enum Feature;
    return {.name = "x",
            .title = ".X",
            .extensions = {"x"},
            .recognises = has_signature,
            .read = read,
            .write = write,
            .keeps = {hierarchy, skin, node_animation, morph_targets, morph_animation, steps,
                      lines_and_points, normals, further_uv_sets, vertex_colours, vertex_data,
                      material_colours, further_maps, property_animation},
            .stored_clips = stored_clips,
            .files = {.actor_rank = 7, .names_mesh_nodes = true, .may_omit_tick_rate = true}};
}

}  // namespace rigmill::x
