#include <set>

#include "formats/syntax/json/reader.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test::ragdoll_command {
namespace {

RunResult drop_robot(std::vector<std::string> flags) {
    flags.insert(flags.begin(),
                 {"simulate", "ragdoll", path_to_utf8(project_path("samples/robot/robot.x"))});
    return run(flags);
}

std::set<std::string> keys_of(const json::Value& object) {
    std::set<std::string> keys;
    for (const json::Value& member : object.members()) keys.insert(member.key());
    return keys;
}

}  // namespace

TEST_CASE("simulate ragdoll says what is wrong with a push or a joint") {
    const TempFolder folder;
    const auto refusal = [&](const std::string& flag, const std::string& value) {
        const RunResult result = drop_robot({flag, value, "-o", folder / "a.glb"});
        CHECK(result.code != 0);
        return result.err;
    };
    CHECK(contains(refusal("--push", "1,2,3"), "--push needs NODE=X,Y,Z"));
    CHECK(contains(refusal("--push", "Haed=1,2,3"), "Head"));
    const auto joint = [&](const std::string& members) {
        return refusal("--params", folder.write("p.json", "{\"version\": 1,\n\"joints\": [{" +
                                                              members + "}]}"));
    };
    CHECK(contains(joint(R"("node": "Head")"), "p.json:2:"));
    CHECK(contains(joint(R"("node": "Head", "kind": "hinge", "swing": 9)"), "swing"));
    CHECK(contains(joint(R"("node": "Head", "kind": "cone", "axis": [0, 0, 0])"), "a direction"));
    CHECK(contains(joint(R"("node": "Head", "kind": "hinge", "least": 9, "most": 1)"), "'least'"));
}

TEST_CASE("a fall is one more clip, the same in .X and glTF") {
    const TempFolder folder;
    for (const char* name : {"a.x", "a.glb"})
        REQUIRE(drop_robot({"--seconds", "0.2", "--name", "death", "-o", folder / name}).code == 0);
    const Scene x = load(folder / "a.x");
    REQUIRE(x.clips.size() == 2);
    CHECK(x.clips[1].name == "death");
    CHECK(seconds_of(x.clips[1]) == doctest::Approx(0.2));
    CHECK(gap(positions_at(x, 1, 0.2), positions_at_rest(x)) > 0.1);
    CHECK(gap(positions_at(x, 1, 0.2), positions_at(load(folder / "a.glb"), 1, 0.2)) < 1e-4);
}

TEST_CASE("a rag doll's printed parameters name its joints, and bake the same file") {
    const TempFolder folder;
    const std::string printed = drop_robot({"--time", "3.3", "--push", "Head=0,0,-2", "--seconds",
                                            "0.1", "--print-params", "-q", "-o", folder / "a.glb"})
                                    .out;
    CHECK(json::parse(printed).at("joints").elements().size() == 14);
    const std::string file = folder.write("p.json", printed);
    REQUIRE(drop_robot({"--time", "3.3", "--params", file, "-o", folder / "b.glb"}).code == 0);
    CHECK(read_bytes(folder / "a.glb") == read_bytes(folder / "b.glb"));

    std::set<std::string> keys = keys_of(json::parse(printed));
    keys.insert("$schema");
    const std::string schema = read_bytes(project_path("docs/schemas/ragdoll.schema.json"));
    CHECK(keys_of(json::parse(schema).at("properties")) == keys);
}

}  // namespace rigmill::test::ragdoll_command
