#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry simulate_ragdoll_command() {
    return {"simulate ragdoll", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
