// What baking a rag doll can find.
#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_ragdolls() {
    using enum Level;
    using enum Rule::Subject;
    static constexpr Rule rules[] = {
        {"lifted", note, editing, "A rag doll starts in the floor, and is lifted out of it",
         "Its clip then starts higher than the pose that it comes from. Leave out `--floor` to "
         "have one at the character's feet."},
        {"loose-skin", warning, editing, "Part of a rag doll's skin is moved by no bone",
         "Those vertices stay where they are, and their faces stretch as the rest falls."},
        {"lying-start", note, editing, "A character lies down before its fall starts",
         "Gravity is along -y. If the model has z up, stand it up first with `convert --axes`."},
        {"no-skin", error, editing, "A rag doll is asked of a model that has no skin",
         "Its bodies are made from the faces that each bone moves."},
        {"not-in-doll", warning, editing,
         "A push, a joint or a collider names a node that cannot have it",
         "A push needs a node of the skeleton, and a joint needs skin on both sides. Colliders on "
         "the doll's own bones are for cloth."},
        {"sudden-start", warning, editing, "A clip jumps at the moment when a fall starts",
         "Its velocities would throw the doll away, so it starts from a standstill. The moment may "
         "lie between two takes of one timeline."},
        {"too-many-bodies", error, editing, "A rag doll would have more than 200 bodies",
         "Small bones are merged into their parents, but not those that have no parent or that "
         "the parameters list as joints."},
        {"torn-apart", error, editing, "The forces on a rag doll are too great to simulate",
         "Gravity, wind and pushes are in the model's own units. Compare them with its height."},
        {"uneven-scale", warning, editing,
         "A rag doll's bones turn below a node that is scaled unevenly",
         "They stretch as they turn, so the skin may end up in the floor or above it."},
    };
    return rules;
}

}  // namespace rigmill
