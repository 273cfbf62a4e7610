#include <stdexcept>

#include "formats/io.h"
#include "formats/side/simulation/cloth.h"
#include "formats/side/simulation/parameters.h"
#include "formats/side/simulation/particles.h"
#include "formats/x/simulation_objects.h"
#include "lib/particles/bake.h"
#include "lib/physics/cloth/bake.h"
#include "lib/scene/validate.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/simulation_file.h"

namespace rigmill::fuzz {
namespace {

namespace cloth = physics::cloth;

constexpr const char* cloth_model = R"(xof 0303txt 0032
Frame Pole { CollisionCapsule { 0;0;0;; 0;1;0;; 0.1; }
 Mesh { 4; 0;0;0;, 1;0;0;, 0;1;0;, 0;0;1;; 4; 3;0,1,2;, 3;0,2,3;, 3;0,3,1;, 3;1,3,2;; } }
ClothMasses { 4; 0.0, 1.0, 2.0, 1.0; }
ClothSprings { 2; 4; 0, 1, 1, 2; }
CollisionPlane { 0;1;0;; 0.5; }
CollisionSphere { 1;0;0;; 0.25; })";

void check_baked(Scene& scene, Clip clip) {
    scene.clips.push_back(std::move(clip));
    if (const auto broken = broken_invariants(scene); !broken.empty())
        throw std::logic_error(broken.front());
}

void bake_cloth_model(std::string_view model, cloth::BakeOptions options) {
    Diagnostics diagnostics;
    Scene scene = decode_scene(model, "cloth.x", diagnostics, {.limits = limits});
    const MeshInstance instance = cloth::choose_mesh(scene, "#0");
    x::ClothObjects stored = x::use_cloth_objects(scene, instance.mesh, diagnostics);
    if (options.parameters.masses.empty()) options.parameters.masses = std::move(stored.masses);
    options.parameters.springs = std::move(stored.springs);
    for (const Collider& collider : x::use_colliders(scene, diagnostics))
        options.environment.colliders.push_back(collider);
    if (!options.environment.seconds) options.environment.seconds = 0.1;
    options.limits.max_elements = limits.max_elements / 20;
    check_baked(scene, cloth::bake_mesh(scene, instance, std::move(options), diagnostics).clip);
}

void bake_cloth_parameters(std::string_view input, cloth::Parameters::Kind kind) {
    cloth::BakeOptions options{.parameters = {.kind = kind}};
    read_simulation_file(input, simulation::fields_of(options.parameters), options.environment);
    bake_cloth_model(cloth_model, std::move(options));
}

void bake_particle_parameters(std::string_view input) {
    particles::BakeOptions options{.sprite = {"sprite.png"}, .limits = limits};
    read_simulation_file(input, simulation::fields_of(options.emitter), options.environment);
    particles::fill_defaults(particles::presets().front(), 1, options.emitter, options.environment);
    Scene scene;
    scene.nodes.push_back({"a"});
    Diagnostics diagnostics;
    check_baked(scene, particles::bake_particles(scene, options, diagnostics).clip);
}

}  // namespace

std::vector<Target> simulation_targets() {
    using Kind = cloth::Parameters::Kind;
    return {
        {"cloth-objects",
         [](std::string_view input) { bake_cloth_model(input, {}); },
         {cloth_model}},
        {"cloth-parameters",
         [](std::string_view input) { bake_cloth_parameters(input, Kind::cloth); },
         {R"({"version": 1, "as": "bones", "bones": 2, "loop": true, "wind": [3, 0, 1], "bend": 0.1,
              "pin_boxes": [[[0, 0, 0], [0, 1, 0]]], "pin_vertices": [1], "pin_to": "Pole",
              "colliders": [{"shape": "sphere", "centre": [0, 1, 0], "radius": 1, "node": "Pole"}]})"}},
        {"soft-parameters",
         [](std::string_view input) { bake_cloth_parameters(input, Kind::soft); },
         {R"({"version": 1, "pull": 3, "damping": 0.5, "masses": [1, 2, 0, 1], "floor": 0})"}},
        {"particle-parameters",
         bake_particle_parameters,
         {R"({"version": 1, "at": "a", "face": "a", "rate": 5, "burst": 2, "life": [0.2, 0.6],
              "loop": true, "seconds": 0.5, "size_over_life": [0, 1, 0], "stretch": 2, "floor": 0,
              "flutter": 0.1, "gravity": [0, -9, 0], "settle": 1, "shape": "box"})"}}};
}

}  // namespace rigmill::fuzz
