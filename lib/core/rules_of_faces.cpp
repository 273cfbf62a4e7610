// What morph targets and speech can find.
#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_faces() {
    using enum Level;
    using enum Rule::Subject;
    static constexpr Rule rules[] = {
        {"bad-speech", error, reading, "A file of phonemes or mouth shapes cannot be used",
         "Its times must ascend, and lie within 24 hours."},
        {"unknown-sound", warning, reading, "A label is no known sound or mouth shape",
         "Sounds are ARPAbet or IPA, and an unknown one gets the mouth of a t. Among mouth shapes, "
         "or where most are unknown, this is an error."},

        {"bad-pose", error, editing, "A mesh is no pose of the base",
         "A pose needs as many vertices as its base, or else the same faces in the same order."},
        {"missing-shape", warning, editing, "A face lacks a mouth shape or a blink",
         "The shape of a similar sound stands in. `--map` can mix one from other targets."},
        {"no-mouth", error, editing, "No target of a face is named like a mouth shape",
         "Rename the targets, or give `--map` a file with lines of `SHAPE = TARGET`."},
        {"pose-order", warning, editing, "A pose seems to have its vertices in another order",
         "Most edges of the base are not in the pose, so the mesh will tear as it blends."},
        {"same-pose", note, editing, "A pose is the same as its base",
         "It still becomes a target, which moves nothing."},
        {"seams-repaired", note, editing, "Some vertices of a pose were out of order",
         "Exporters shuffle the copies along UV seams. Each was paired with the nearest vertex "
         "that has its UV."},
        {"side-by-side", note, editing, "A pose stood beside its base, and was moved onto it",
         "A pose that is meant to travel so far belongs in a file of its own."},
        {"unknown-target", error, editing, "There is no morph target of that name",
         "Letter case counts only where two names differ in nothing else."},

        {"blended-weights", note, writing, "Morph keys in .X blend several targets",
         "A `MorphAnimationSet` names one mesh a key, so such keys go into rigmill's own "
         "`MorphWeightSet`. `--whole-poses` makes a mesh for each instead."},
    };
    return rules;
}

}  // namespace rigmill
