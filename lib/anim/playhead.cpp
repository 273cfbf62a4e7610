#include "lib/anim/playhead.h"

#include "lib/anim/sample.h"

namespace rigmill {
namespace {

/// Makes `key` what key_at gives, without a search if that is the same key or the next.
template <class T>
void move_to_tick(const Channel<T>& keys, double tick, std::size_t& key) {
    const auto is_reached = [&](std::size_t i) { return i < keys.size() && keys[i].tick <= tick; };
    if (is_reached(key + 1)) ++key;
    if (!is_reached(key) || is_reached(key + 1)) key = key_at(keys, tick);
}

}  // namespace

Playhead::Playhead(const Scene& scene, const Clip& clip)
    : scene_(scene), clip_(clip), cursors_(clip.tracks.size()), pose_(rest_pose(scene)) {}

const Pose& Playhead::pose_at(double tick) {
    for (std::size_t i = 0; i < cursors_.size(); ++i) {
        const Track& track = clip_.tracks[i];
        if (track.node == no_index) continue;
        pose_.local[track.node] = cursors_[i].sample(track, rest_of(scene_, track), tick);
    }
    update_world(scene_, pose_);
    return pose_;
}

Mat4 TrackCursor::sample(const Track& track, const Transform& rest, double tick) {
    if (!track.matrix.empty()) return sample_matrices(track.matrix, tick);
    if (track.scale.empty() && track.rotation.empty() && track.translation.empty())
        return to_matrix(rest);
    const auto key_in = [&](const auto& keys, std::size_t channel) {
        move_to_tick(keys, tick, component_keys_[channel]);
        return component_keys_[channel];
    };
    return to_matrix(sample_components(track, rest, tick, key_in));
}

Mat4 TrackCursor::sample_matrices(const Channel<Mat4>& keys, double tick) {
    move_to_tick(keys, tick, key_);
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
