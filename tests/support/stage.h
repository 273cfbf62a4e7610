#pragma once

#include "lib/scene/scene.h"

namespace rigmill::test {

/// A scene with every kind of animation but morphs, in a clip "show" of two seconds at 4800 ticks a
/// second:
///
/// - node 0, "camera", holds camera 0, and jumps to x = 0, 5 and 9 at 0, 0.5 and 1.5 s;
/// - that camera's field of view jumps from 1 to 0.5 at 1 s;
/// - node 1, "screen", holds a textured triangle and glides from y = 0 to y = 2;
/// - the texture scrolls from v = 0 to v = -4;
/// - the event "splash", with data, is at 1.25 s.
Scene stage();

/// Checks that the clip does all of that, `speed` times as fast, and that its jumps are marked.
void check_show(const Scene& scene, Index clip, double speed = 1);

/// The clip's track for that kind of property. The test fails if there is not exactly one.
const PropertyTrack& property_track(const Clip& clip, AnimatedProperty::Kind kind);

}  // namespace rigmill::test
