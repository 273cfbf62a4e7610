#include "lib/physics/ragdoll/ragdoll.h"

#include <stdexcept>

#include "formats/io.h"
#include "formats/side/simulation/parameters.h"
#include "formats/side/simulation/ragdoll.h"
#include "lib/scene/validate.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/simulation_file.h"

namespace rigmill::fuzz {
namespace {

constexpr const char* doll_model = R"(xof 0303txt 0032
Frame Hip { FrameTransformMatrix { 1,0,0,0, 0,1,0,0, 0,0,1,0, 0,2,0,1;; }
 Frame Knee { FrameTransformMatrix { 1,0,0,0, 0,1,0,0, 0,0,1,0, 0,-1,0,1;; } } }
Frame Body { Mesh { 6; 0;2;0;, 0.3;1.2;0;, 0;1.2;0.3;, 0;0.9;0;, 0.3;0;0;, 0;0;0.3;;
 2; 3;0,1,2;, 3;3,4,5;;
 SkinWeights { "Hip"; 3; 0,1,2; 1.0,1.0,1.0; 1,0,0,0, 0,1,0,0, 0,0,1,0, 0,-2,0,1;; }
 SkinWeights { "Knee"; 3; 3,4,5; 1.0,1.0,1.0; 1,0,0,0, 0,1,0,0, 0,0,1,0, 0,-1,0,1;; } } }
AnimationSet Kick { Animation { {Knee} AnimationKey { 0; 2; 0;4;1,0,0,0;;, 4800;4;0.8,0.6,0,0;;; } } })";

/// From the start of the first clip, if there is one.
void drop_doll(std::string_view model, Environment environment,
               const RagdollParameters& parameters) {
    Diagnostics diagnostics;
    Scene scene = decode_scene(model, "doll.x", diagnostics, {.limits = limits});
    const RagdollStart start{scene.clips.empty() ? no_index : 0};
    if (!environment.seconds) environment.seconds = 0.1;
    const Limits few_steps{.max_elements = limits.max_elements / 20};
    scene.clips.push_back(
        bake_ragdoll(scene, start, environment, parameters, diagnostics, few_steps).clip);
    for (const BrokenInvariant& broken : find_broken_invariants(scene))
        if (broken.kind == BrokenInvariant::Kind::structure)
            throw std::logic_error(broken.sentence);
}

void drop_doll_with(std::string_view input) {
    Environment environment;
    RagdollParameters parameters;
    read_simulation_file(input, simulation::fields_of(parameters), environment);
    drop_doll(doll_model, environment, parameters);
}

}  // namespace

std::vector<Target> ragdoll_targets() {
    return {
        {"ragdoll-model", [](std::string_view input) { drop_doll(input, {}, {}); }, {doll_model}},
        {"ragdoll-parameters",
         drop_doll_with,
         {R"({"version": 1, "tone": 0.2, "stiffness": 2, "seconds": 0.3, "floor": 0.1, "seed": 2,
                  "pushes": [{"node": "Knee", "velocity": [1, 0, -2]}], "gravity": [1, -9, 0],
                  "joints": [{"node": "Knee", "kind": "hinge", "axis": [1, 0, 0], "least": -5, "most": 90}],
                  "colliders": [{"shape": "sphere", "centre": [0, 1, 0], "radius": 0.3}]})",
          R"({"version": 1, "settle": 0.1, "wind": [3, 0, 1], "drag": 1, "bounce": 0.5,
                  "joints": [{"node": "Knee", "kind": "cone", "swing": 20, "twist": 5},
                             {"node": "Hip", "kind": "fixed"}]})"}}};
}

}  // namespace rigmill::fuzz
