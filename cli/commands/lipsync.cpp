#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry lipsync_command() {
    return {"lipsync", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
