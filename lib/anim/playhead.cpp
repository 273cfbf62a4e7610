#include "lib/anim/playhead.h"

#include "lib/anim/sample.h"

namespace rigmill {

Playhead::Playhead(const Scene& scene, const Clip& clip)
    : scene_(scene), clip_(clip), cursors_(clip.tracks.size()), pose_(rest_pose(scene)) {}

const std::vector<Mat4>& Playhead::world_at(double tick) {
    for (std::size_t i = 0; i < cursors_.size(); ++i) {
        const Track& track = clip_.tracks[i];
        if (track.node == no_index) continue;
        pose_.local[track.node] = cursors_[i].sample(track, rest_of(scene_, track), tick);
    }
    update_world(scene_, pose_);
    return pose_.world;
}

Mat4 TrackCursor::sample(const Track& track, const Transform& rest, double tick) {
    const Channel<Mat4>& keys = track.matrix;
    if (keys.empty()) return sample_matrix(track, rest, tick);

    const auto is_reached = [&](std::size_t i) { return i < keys.size() && keys[i].tick <= tick; };
    if (is_reached(key_ + 1)) ++key_;
    if (!is_reached(key_) || is_reached(key_ + 1)) {
        const auto after = std::ranges::upper_bound(keys, tick, {}, &Key<Mat4>::tick);
        key_ = std::max<std::size_t>(after - keys.begin(), 1) - 1;
    }
    const Key<Mat4>& before = keys[key_];
    if (before.tick >= tick || key_ + 1 == keys.size()) return before.value;
    const Key<Mat4>& after = keys[key_ + 1];
    if (before.value == after.value) return before.value;

    if (blend_ && blend_key_ + 1 == key_)
        blend_->move_on(before.value, after.value);
    else if (!blend_ || blend_key_ != key_)
        blend_.emplace(before.value, after.value);
    blend_key_ = key_;
    return blend_->at(static_cast<float>((tick - before.tick) / (after.tick - before.tick)));
}

}  // namespace rigmill
