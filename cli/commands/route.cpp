#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry route_command() {
    return {"route", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
