#include "cli/commands/parts/new_clip_name.h"

#include <fmt/core.h>

#include "lib/core/encoding.h"
#include "lib/core/names.h"

namespace rigmill::cli {

std::string new_clip_name(const Scene& scene, const std::string& wanted, Diagnostics& diagnostics) {
    std::string name = names_taken_by(scene.clips).claim(wanted);
    if (name != wanted)
        diagnostics.note("renamed", {},
                         fmt::format("there is a clip '{}' already, so this one is '{}'",
                                     printable(wanted), printable(name)));
    return name;
}

}  // namespace rigmill::cli
