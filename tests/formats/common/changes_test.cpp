#include "formats/common/changes.h"

#include "lib/scene/axes.h"
#include "lib/scene/faces.h"
#include "tests/support/conversions.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

Scene rig_from_a_file() {
    return written_as("x", random_rig(2, {.clips = 2})).scene;
}

}  // namespace

TEST_CASE("each part is unchanged, has new values, has a new topology or is added") {
    const Scene as_read = rig_from_a_file();
    CHECK(SceneChanges(as_read, as_read).is_unchanged());
    CHECK(SceneChanges(as_read, Scene()).meshes[0] == Change::added);

    Scene scene = as_read;
    scale_scene(scene, 2);
    scene.clips.push_back({.name = "new"});
    const SceneChanges scaled(scene, as_read);
    CHECK(scaled.meshes[0] == Change::values);
    CHECK(scaled.materials.are_unchanged());
    CHECK(scaled.nodes.are_within(Change::values));
    CHECK(!scaled.nodes.are_unchanged());
    CHECK(scaled.clips[2] == Change::added);

    reverse_winding(scene.meshes[0]);
    scene.nodes[3].parent = no_index;
    const SceneChanges rearranged(scene, as_read);
    CHECK(rearranged.meshes[0] == Change::topology);
    CHECK(rearranged.nodes[3] == Change::topology);
}

TEST_CASE("a part is followed to its new index, and those that refer to it are unchanged") {
    const Scene as_read = rig_from_a_file();
    const Scene scene = with_node_in_front(as_read, "marker");
    const SceneChanges changes(scene, as_read);
    CHECK(changes.nodes[0] == Change::added);
    CHECK(changes.nodes[4] == Change::none);
    CHECK(changes.nodes.index_before(4) == 3);
    CHECK(changes.nodes.index_now(3) == 4);
    CHECK(changes.meshes.are_unchanged());
    CHECK(changes.clips.are_unchanged());
    CHECK(!changes.model_is_unchanged());

    Scene rebound = scene;
    rebound.meshes[0].bones[0].node = 0;
    rebound.clips.erase(rebound.clips.begin());
    const SceneChanges more(rebound, as_read);
    CHECK(more.meshes[0] == Change::values);
    CHECK(more.clips[0] == Change::none);
    CHECK(more.clips.index_now(0) == no_index);
    CHECK(!more.clips.are_unchanged());
}

}  // namespace rigmill::test
