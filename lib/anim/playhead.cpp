#include "lib/anim/playhead.h"

#include "lib/anim/sample.h"

namespace rigmill {

Playhead::Playhead(const Scene& scene, const Clip& clip)
    : scene_(scene), clip_(clip), cursors_(clip.tracks.size()), pose_(rest_pose(scene)) {}

const std::vector<Mat4>& Playhead::world_at(double tick) {
    for (std::size_t i = 0; i < cursors_.size(); ++i) {
        const Track& track = clip_.tracks[i];
        if (track.node == no_index) continue;
        pose_.local[track.node] = track.matrix.empty()
                                      ? sample_matrix(track, rest_of(scene_, track), tick)
                                      : cursors_[i].sample(track.matrix, tick);
    }
    update_world(scene_, pose_);
    return pose_.world;
}

Mat4 Playhead::Cursor::sample(const Channel<Mat4>& keys, double tick) {
    const auto is_reached = [&](std::size_t i) { return i < keys.size() && keys[i].tick <= tick; };
    if (is_reached(key + 1)) ++key;
    if (!is_reached(key) || is_reached(key + 1)) {
        const auto after = std::ranges::upper_bound(keys, tick, {}, &Key<Mat4>::tick);
        key = std::max<std::size_t>(after - keys.begin(), 1) - 1;
    }
    const Key<Mat4>& before = keys[key];
    if (before.tick >= tick || key + 1 == keys.size()) return before.value;
    const Key<Mat4>& after = keys[key + 1];
    if (before.value == after.value) return before.value;

    if (blend && blend_key + 1 == key)
        blend->move_on(before.value, after.value);
    else if (!blend || blend_key != key)
        blend.emplace(before.value, after.value);
    blend_key = key;
    return blend->at(static_cast<float>((tick - before.tick) / (after.tick - before.tick)));
}

}  // namespace rigmill
