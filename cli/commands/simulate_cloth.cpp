#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry simulate_cloth_command() {
    return {"simulate cloth", "Not built yet", "", "", convert_command().make};
}

CommandEntry simulate_soft_command() {
    return {"simulate soft", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
