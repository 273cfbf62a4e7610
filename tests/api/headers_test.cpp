// Written against release 0.1.0, as a user's program would be. If this fails, mend the library:
// never change the test. A later release adds files of its own beside it.
#include <doctest/doctest.h>
#include <rigmill/rigmill.h>

#include "formats/act/read.h"
#include "formats/bake_level.h"
#include "formats/ini/document.h"
#include "formats/ini/profile.h"
#include "formats/io.h"
#include "formats/options.h"
#include "formats/ranges/quake3.h"
#include "formats/ranges/read.h"
#include "lib/action/actions.h"
#include "lib/action/animation_set.h"
#include "lib/action/blend.h"
#include "lib/action/mixer.h"
#include "lib/action/player.h"
#include "lib/anim/arrange.h"
#include "lib/anim/deform.h"
#include "lib/anim/drift.h"
#include "lib/anim/freeze.h"
#include "lib/anim/merge.h"
#include "lib/anim/pose.h"
#include "lib/anim/range.h"
#include "lib/anim/reduce.h"
#include "lib/anim/rekey.h"
#include "lib/anim/retime.h"
#include "lib/anim/split.h"
#include "lib/compare/compare.h"
#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/core/files.h"
#include "lib/core/limits.h"
#include "lib/core/paths.h"
#include "lib/scene/adjust.h"
#include "lib/scene/axes.h"
#include "lib/scene/box.h"
#include "lib/scene/clip.h"
#include "lib/scene/index.h"
#include "lib/scene/material.h"
#include "lib/scene/mesh.h"
#include "lib/scene/scene.h"
#include "lib/scene/transform.h"
#include "lib/scene/validate.h"

TEST_CASE("0.1.0: every header is at its path, and the constants have their values") {
    CHECK(rigmill::no_index == 0xFFFFFFFF);
    CHECK(rigmill::western_codepage == 1252);
    CHECK(rigmill::shift_jis_codepage == 932);
    CHECK(rigmill::action::play_sound == "PLAY_SOUND");
    CHECK(rigmill::z_up_to_y_up(rigmill::Vec3(1, 2, 3)) == rigmill::Vec3(1, 3, -2));
    CHECK(rigmill::mirror_z(rigmill::Vec3(1, 2, 3)) == rigmill::Vec3(1, 2, -3));
}
