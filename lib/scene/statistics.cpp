#include "lib/scene/statistics.h"

#include <set>

#include "lib/scene/faces.h"

namespace rigmill {

Statistics statistics_of(const Scene& scene) {
    Statistics statistics;
    std::set<std::pair<Index, std::string_view>> bones;
    for (const Mesh& mesh : scene.meshes) {
        statistics.vertices += mesh.positions.size();
        statistics.triangles += triangle_count(mesh);
        statistics.morph_targets += mesh.targets.size();
        for (const Bone& bone : mesh.bones) bones.emplace(bone.node, bone.name);
    }
    statistics.bones = bones.size();
    for (const Clip& clip : scene.clips) {
        statistics.property_tracks += clip.property_tracks.size();
        statistics.events += clip.events.size();
    }
    return statistics;
}

const char* key_kind_of(const Clip& clip) {
    bool matrix = false;
    bool srt = false;
    for (const Track& track : clip.tracks) {
        matrix = matrix || !track.matrix.empty();
        srt = srt || !track.scale.empty() || !track.rotation.empty() || !track.translation.empty();
    }
    if (!clip.morph_tracks.empty()) return matrix || srt ? "mixed" : "morph";
    if (matrix) return srt ? "mixed" : "matrix";
    return "srt";
}

}  // namespace rigmill
