#pragma once

#include "formats/ms3d/document.h"

// Between a joint's Euler angles and offsets in seconds, and a node's transform and track.
namespace rigmill::ms3d {

Srt joint_rest(const Joint& joint);
void set_joint_rest(Joint& joint, const Srt& rest);

/// The joint's motion, with a tick for a frame. It has no keys if the joint has only the single
/// neutral ones that stand for none.
Track joint_track(const Joint& joint, double fps, Diagnostics& diagnostics);

/// Gives the joint the motion that `track`, with a tick for a frame, gives a node resting at
/// `rest`. Scale is ignored. Throws if there are too many keys.
void set_joint_keys(Joint& joint, const Track& track, const Srt& rest, double fps);

/// Whether some key takes the joint away from its place at rest.
bool slides(const Track& track, const Srt& rest);

}  // namespace rigmill::ms3d
