#include "lib/anim/playhead.h"

#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {

TEST_CASE("a playhead poses as pose_at does, whichever way it moves") {
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        CAPTURE(seed);
        Scene scene =
            random_rig(seed, {.matrix_keys = seed % 4 != 0, .mirrored_bones = seed % 2 == 1});
        Clip& clip = scene.clips[0];
        Random random(seed);
        for (Track& track : clip.tracks) {
            for (Key<Mat4>& key : track.matrix) {
                key.tick += 100;
                if (seed % 3 == 0 && random.chance(0.2f))
                    key.value[static_cast<int>(seed % 2)] = Vec4(0);
                if (seed % 3 == 1 && random.chance(0.2f)) key.value[2] *= -1;
            }
        }

        Playhead playhead(scene, clip);
        float worst = 0;
        double tick = 0;
        for (int step = 0; step < 300; ++step) {
            const std::vector<Mat4>& world = playhead.world_at(tick);
            const Pose expected = pose_at(scene, clip, tick);
            for (std::size_t node = 0; node < world.size(); ++node)
                worst = std::max(worst, gap(world[node], expected.world[node]));
            tick = step > 100 && random.chance(0.1f) ? 20.0 * random.below(180) : tick + 40;
        }
        CHECK(worst < 1e-5f);
    }
}

}  // namespace rigmill::test
