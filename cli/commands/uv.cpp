#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry uv_command() {
    return {"uv", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
