#include "cli/commands/commands.h"

namespace rigmill::cli {

std::span<const CommandEntry> all_commands() {
    static const std::vector<CommandEntry> commands{
        info_command(),
        convert_command(),
        cuts_command(),
        split_command(),
        join_command(),
        merge_command(),
        blend_command(),
        attach_command(),
        clips_command(),
        retime_command(),
        keys_command(),
        reduce_command(),
        pose_command(),
        diff_command(),
        lint_command(),
        act_init_command(),
        act_play_command(),
        tree_command(),
        bake_command(),
        route_command(),
        morph_command(),
        lipsync_command(),
        uv_command(),
        simulate_ragdoll_command(),
        simulate_cloth_command(),
        simulate_soft_command(),
        simulate_particles_command(),
        preview_command(),
        build_command(),
        manual_command(),
    };
    return commands;
}

}  // namespace rigmill::cli
