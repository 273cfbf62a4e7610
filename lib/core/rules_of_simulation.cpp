// What baking cloth, soft bodies and particles can find.
#include "lib/core/rule_tables.h"

namespace rigmill {

std::span<const Rule> rules_of_simulation() {
    using enum Level;
    using enum Rule::Subject;
    static constexpr Rule rules[] = {
        {"bad-collider", warning, reading, "A collider in an .X file has no shape",
         "It has too few numbers, a negative radius or no normal, and is left out."},
        {"cloth-data", warning, reading, "ClothMasses or ClothSprings does not fit the mesh",
         "It is ignored. Both count the vertices as the Mesh lists them, so a tool that welds or "
         "splits vertices spoils them."},

        {"cannot-loop", error, editing, "A simulation cannot loop on a clip that does not",
         "The clip must end about as it starts. `split --in-place` takes a walk's travel out."},
        {"first-clip", note, editing, "A simulation follows the first of several clips",
         "`--clip` chooses another, and `--clip none` the rest pose."},
        {"loop-length", note, editing, "A loop does not last as long as `--seconds` says",
         "It holds whole rounds of the clip that it follows."},
        {"no-particles", error, editing, "An emitter has nothing to show",
         "It has neither a rate nor a burst, or its burst is over before the clip starts."},
        {"unstable", error, editing, "A simulation flies apart",
         "Gravity, wind or a speed is far too great for the model's size."},
    };
    return rules;
}

}  // namespace rigmill
