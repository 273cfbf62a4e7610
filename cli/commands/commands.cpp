#include "cli/commands/commands.h"

namespace rigmill::cli {

std::span<const CommandEntry> all_commands() {
    static const std::vector<CommandEntry> commands{
        info_command(), convert_command(),  split_command(),    retime_command(),  keys_command(),
        pose_command(), diff_command(),     tree_command(),     preview_command(), bake_command(),
        lint_command(), act_init_command(), act_play_command(),
    };
    return commands;
}

}  // namespace rigmill::cli
