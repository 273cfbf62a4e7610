#include "formats/common/quake/writing.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "formats/common/changes.h"
#include "formats/common/quake/records.h"
#include "lib/anim/deform.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/scene/sole_target.h"

namespace rigmill::quake {
namespace {

std::size_t count_unplayed_targets(const Scene& scene) {
    std::vector<std::vector<bool>> played;
    played.reserve(scene.meshes.size());
    for (const Mesh& mesh : scene.meshes) played.emplace_back(mesh.targets.size());
    for (const Clip& clip : scene.clips)
        for (const MorphTrack& track : clip.morph_tracks)
            for (const Key<MorphWeights>& key : track.weights)
                for (const MorphWeight& weight : key.value)
                    played[track.mesh][weight.target] = true;

    std::size_t unplayed = 0;
    for (const std::vector<bool>& targets : played) unplayed += std::ranges::count(targets, false);
    return unplayed;
}

}  // namespace

bool is_untouched(const WriteJob& job, Scene as_read) {
    if (job.options.fps > 0 || job.options.copy_textures) return false;
    return SceneChanges(job.scene, std::move(as_read)).is_unchanged();
}

Index likely_source_frame(const VertexFrames::Part& part, const Pose& pose) {
    const MorphWeights& weights = pose.morphs[part.instance.mesh];
    return weights.empty() ? 0 : sole_target(weights);
}

bool is_tag(const Node& node) {
    return starts_with_ignoring_case(node.name, "tag_");
}

Index diffuse_texture(const Scene& scene, Index material) {
    if (material == no_index) return no_index;
    const TextureMap* map = scene.materials[material].map(TextureMap::Role::diffuse);
    return map ? map->texture : no_index;
}

std::vector<std::string> frame_names(const Scene& scene, const FramePlan& plan) {
    std::vector<std::string> names(plan.frames.size(), "frame01");
    UniqueNames stems;
    for (std::size_t clip = 0; clip < plan.runs.size(); ++clip) {
        const FrameRun& run = plan.runs[clip];
        const std::size_t digits = std::max<std::size_t>(std::to_string(run.count).size(), 2);
        std::string name = to_identifier(to_utf8(scene.clips[clip].name, scene.source.codepage));
        if (name.empty()) name = "clip";

        // A digit at the end of the stem would run into the frame's number.
        const auto stem_for = [&](const std::string& suffix) {
            std::string stem =
                name.substr(0, FixedText<16>::longest - digits - suffix.size()) + suffix;
            if (!is_digit(stem.back())) return stem;
            return name.substr(0, FixedText<16>::longest - digits - suffix.size() - 1) + suffix +
                   '_';
        };
        std::string stem = stem_for("");
        if (stems.claim(stem) != stem) stem = stem_for(std::to_string(clip));
        for (Index i = 0; i < run.count; ++i)
            names[run.first + i] = fmt::format("{}{:0{}}", stem, i + 1, digits);
    }
    return names;
}

std::vector<Range> clip_ranges(const Scene& scene, const FramePlan& plan) {
    std::vector<Range> ranges;
    UniqueNames names;
    for (std::size_t i = 0; i < plan.runs.size(); ++i) {
        const Clip& clip = scene.clips[i];
        const FrameRun& run = plan.runs[i];
        const std::string name = to_utf8(clip.name, scene.source.codepage);
        ranges.push_back({.name = names.claim(name.empty() ? fmt::format("clip{}", i) : name),
                          .first = static_cast<double>(run.first),
                          .last = static_cast<double>(run.first + run.count - 1),
                          .playback_fps = run.fps,
                          .reversed = run.reversed,
                          .playback = clip.playback});
    }
    return ranges;
}

void report_baking(const WriteJob& job, const VertexFrames& frames) {
    const Scene& scene = job.scene;
    if (const std::size_t unplayed = count_unplayed_targets(scene)) {
        job.diagnostics.add(
            {"dropped", scene.clips.empty() ? Level::warning : Level::note, Location(),
             fmt::format("dropped {} that no clip plays", counted(unplayed, "morph target"))});
    }
    const bool skinned =
        std::ranges::any_of(scene.meshes, [](const Mesh& mesh) { return !mesh.bones.empty(); });
    if (skinned && scene.clips.empty())
        job.dropped("bones and weights", "there is no clip to bake into vertex frames");

    const BlendingError worst = frames.blending_error();
    const float noise = 1e-5f * model_size(scene);
    if (worst.when.clip == no_index || (worst.distance <= noise && !skinned)) return;
    const double seconds = worst.when.tick / scene.clips[worst.when.clip].ticks_per_second;
    job.diagnostics.note(
        "baked", {},
        fmt::format("the animation became {}; between them a vertex strays up to {:.3g} units, at "
                    "{:.3g} s in clip {}",
                    counted(frames.frame_count(), "vertex frame"), worst.distance, seconds,
                    clip_label(scene, worst.when.clip)),
        "a higher --fps follows the motion more closely");
}

void report_rounding(const WriteJob& job, std::span<const float> per_frame, float size,
                     std::string_view grid, std::string hint) {
    const auto worst = std::ranges::max_element(per_frame);

    if (*worst == 0 && job.is_source_format) return;
    const bool visible = *worst > 0.01f * size;
    job.diagnostics.add(
        {"quantised", visible ? Level::warning : Level::note, Location(),
         fmt::format("positions are rounded to {}, which moves a vertex up to {:.3g} units, in "
                     "frame {}; normals are rounded too",
                     grid, *worst, worst - per_frame.begin()),
         visible ? std::move(hint) : ""});
}

void check_game_limit(const WriteJob& job, std::string_view game, std::size_t count,
                      std::size_t most, std::string_view what, std::string hint) {
    if (count <= most) return;
    job.diagnostics.warn(
        "game-limit", {},
        fmt::format("the file has {} {}; {} itself takes at most {}", count, what, game, most),
        std::move(hint));
}

}  // namespace rigmill::quake
