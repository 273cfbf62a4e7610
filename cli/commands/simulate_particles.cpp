#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry simulate_particles_command() {
    return {"simulate particles", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
