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
        {"guessed-pins", note, editing, "Nothing says where cloth is held, so rigmill chose",
         "`--pin-box` and `--pin-bone` say where."},
        {"loop-length", note, editing, "A loop does not last as long as `--seconds` says",
         "It holds whole rounds of the clip that it follows."},
        {"no-cloth", error, editing, "No single mesh with edges is chosen to simulate",
         "`--mesh` takes the name of a mesh or of its node, or #N. The hint lists them."},
        {"no-particles", error, editing, "An emitter has nothing to show",
         "It has neither a rate nor a burst, or its burst is over before the clip starts."},
        {"no-pins", warning, editing, "A box or a bone pins nothing, or everything is pinned",
         "Boxes are in world space with the model at rest. In an .X file, z has the other sign."},
        {"overstretched", warning, editing, "Cloth that should not stretch is pulled far apart",
         "Its pins move apart, a collider is between them, or a force is far too strong."},
        {"skin-replaced", warning, editing, "`--as bones` replaces a mesh's skin",
         "The model's other clips move the new bones only as one piece. Morphs keep the skin."},
        {"unstable", error, editing, "A simulation flies apart",
         "Gravity, wind or a speed is far too great for the model's size."},
    };
    return rules;
}

}  // namespace rigmill
