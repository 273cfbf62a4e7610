#include "lib/anim/attach.h"

#include <fmt/core.h>

#include "lib/anim/repeat.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"
#include "lib/scene/append.h"

namespace rigmill {
namespace {

/// A scene has one code page, and UTF-8 is valid in any.
void spell_names_in_utf8(Scene& scene) {
    const auto respell = [&](auto& parts) {
        for (auto& part : parts) part.name = to_utf8(part.name, scene.source.codepage);
    };
    respell(scene.nodes);
    respell(scene.meshes);
    respell(scene.materials);
    respell(scene.textures);
    respell(scene.cameras);
    respell(scene.lights);
    respell(scene.clips);
    for (Mesh& mesh : scene.meshes) respell(mesh.targets);
}

}  // namespace

void attach_part(Scene& model, Scene part, Index node, std::string_view part_name,
                 const Srt& placement, Diagnostics& diagnostics) {
    if (!part.source.unmodelled.empty())
        diagnostics.warn(
            "dropped", {},
            fmt::format("dropped {}: an attached model brings only what rigmill models",
                        join(part.source.unmodelled, ", ")));
    if (part.source.codepage != model.source.codepage) spell_names_in_utf8(part);
    SceneAppender appender(model);
    if (placement != Srt()) {
        SceneAppender::Shared nothing;
        appender.place({.nodes = {{std::string(part_name), no_index, placement}}}, node, nothing);
        node = count_of(model.nodes) - 1;
    }
    SceneAppender::Shared shared;
    std::vector<Clip> clips = appender.place(part, node, shared);

    UniqueNames names = names_taken_by(model.clips);
    std::vector<bool> is_joined(model.clips.size());
    for (Clip& clip : clips) {
        std::size_t own = 0;
        while (own < is_joined.size() &&
               (is_joined[own] || !equals_ignoring_case(model.clips[own].name, clip.name)))
            ++own;
        if (clip.name.empty() || own == is_joined.size()) {
            clip.name = names.claim(clip.name.empty() ? part_name : std::string_view(clip.name));
            model.clips.push_back(std::move(clip));
            continue;
        }
        is_joined[own] = true;
        const double seconds = seconds_of(model.clips[own]);
        if (seconds_of(clip) > seconds + 1e-3)
            diagnostics.warn(
                "longer-clip", {},
                fmt::format("the part's '{}' makes the model's last {:.3f} s, not {:.3f} s",
                            to_utf8(clip.name, model.source.codepage), seconds_of(clip), seconds),
                "to keep them apart, rename one with 'rigmill clips'");
        play_along(model.clips[own], std::move(clip));
    }
}

}  // namespace rigmill
