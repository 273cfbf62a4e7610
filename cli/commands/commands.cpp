#include "cli/commands/commands.h"

namespace rigmill::cli {

std::span<const CommandGroup> command_groups() {
    static const std::vector<CommandGroup> groups{
        {"Convert", {convert_command(), build_command()}},
        {"Look and check", {info_command(), preview_command(), diff_command()}},
        {"Cut and edit clips",
         {cuts_command(), split_command(), join_command(), clips_command(), retime_command(),
          keys_command(), reduce_command(), pose_command()}},
        {"Combine", {merge_command(), blend_command(), attach_command()}},
        {"Bake routes, faces and textures",
         {route_command(), morph_command(), lipsync_command(), uv_command()}},
        {"Bake physics",
         {simulate_ragdoll_command(), simulate_cloth_command(), simulate_soft_command(),
          simulate_particles_command()}},
        {"Trees and levels", {tree_command(), bake_command()}},
        {"Action files", {lint_command(), act_init_command(), act_play_command()}},
        {"Help", {manual_command()}},
    };
    return groups;
}

std::span<const CommandEntry> all_commands() {
    static const std::vector<CommandEntry> commands = [] {
        std::vector<CommandEntry> joined;
        for (const CommandGroup& group : command_groups())
            joined.insert(joined.end(), group.commands.begin(), group.commands.end());
        return joined;
    }();
    return commands;
}

}  // namespace rigmill::cli
