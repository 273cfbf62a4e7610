#include "cli/commands/commands.h"

namespace rigmill::cli {

CommandEntry morph_command() {
    return {"morph", "Not built yet", "", "", convert_command().make};
}

}  // namespace rigmill::cli
