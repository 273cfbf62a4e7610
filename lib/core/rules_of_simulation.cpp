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
    };
    return rules;
}

}  // namespace rigmill
