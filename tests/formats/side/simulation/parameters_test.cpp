#include "formats/side/simulation/parameters.h"

#include <set>

#include "formats/syntax/json/reader.h"
#include "tests/support/test.h"

namespace rigmill::test::simulation_parameters {
namespace {

Environment read(std::string_view text) {
    Environment environment;
    simulation::read_parameters(text, simulation::fields_of(environment));
    return environment;
}

std::set<std::string> keys_of(const json::Value& object) {
    std::set<std::string> keys;
    for (const json::Value& member : object.members()) keys.insert(member.key());
    return keys;
}

}  // namespace

TEST_CASE("simulation parameters that are wrong are refused with their place") {
    const auto refusal = [](const std::string& members) {
        return error_of([&] { read("{\"version\": 1,\n" + members + "}"); });
    };
    CHECK(error_of([] { read("{}"); }).rule == "missing-key");
    CHECK(contains(error_of([] { read(R"({"version": 2})"); }).hint, "later rigmill"));
    CHECK(contains(refusal(R"("gravty": 1)").hint, "gravity"));
    CHECK(refusal(R"("drag": -1)").where == at_line(2, 9));
    CHECK(contains(refusal(R"("wind": [1, 2])").message, "3 numbers"));
    CHECK(contains(refusal(R"("floor": "low")").message, "a height"));
    CHECK(contains(refusal(R"("colliders": [{"shape": "cube"}])").message, "plane, sphere"));
    CHECK(refusal(R"("colliders": [{"shape": "sphere", "radius": 1}])").rule == "missing-key");
    CHECK(contains(refusal(R"("colliders": [{"shape": "plane", "point": [0, 0, 0],
                                             "normal": [0, 0, 0]}])")
                       .message,
                   "a direction"));
}

TEST_CASE("printed simulation parameters read back exactly") {
    Environment all = read(R"({"version": 1, "seconds": 0.1, "settle": 2, "gravity": [0.1, -9.8, 0],
        "drag": 0.3, "wind": [1, 2, 3], "floor": -0.7, "friction": 0.2, "bounce": 0.4, "seed": 9,
        "colliders": [{"shape": "sphere", "centre": [1, 2, 3], "radius": 0.1, "node": "Head"},
                      {"shape": "capsule", "a": [0, 0, 0], "b": [0, 1, 0], "radius": 2},
                      {"shape": "plane", "point": [0, 1, 0], "normal": [1, 1, 0]}]})");
    CHECK(all.floor_height == -0.7);
    CHECK(all.colliders[0] == Collider{.a = {1, 2, 3}, .radius = 0.1f, .node = "Head"});
    CHECK(read(simulation::write_parameters(simulation::fields_of(all))) == all);
    Environment none;
    CHECK(read(simulation::write_parameters(simulation::fields_of(none))) == none);
}

TEST_CASE("the schemas of cloth, soft bodies and particles have the keys that are printed") {
    for (const std::string system : {"cloth", "soft", "particles"}) {
        std::set<std::string> printed =
            keys_of(json::parse(run({"simulate", system, "--print-params"}).out));
        printed.insert("$schema");
        const std::string schema =
            read_bytes(project_path("docs/schemas/" + system + ".schema.json"));
        CHECK(keys_of(json::parse(schema).at("properties")) == printed);
    }
}

}  // namespace rigmill::test::simulation_parameters
