#pragma once

#include "cli/frame/command.h"

// Each is defined in the file of its name.
namespace rigmill::cli {

CommandEntry info_command();
CommandEntry convert_command();
CommandEntry cuts_command();
CommandEntry split_command();
CommandEntry join_command();
CommandEntry retime_command();
CommandEntry keys_command();
CommandEntry pose_command();
CommandEntry diff_command();
CommandEntry merge_command();
CommandEntry blend_command();
CommandEntry attach_command();
CommandEntry clips_command();
CommandEntry reduce_command();
CommandEntry build_command();
CommandEntry manual_command();
CommandEntry lint_command();
CommandEntry act_init_command();
CommandEntry act_play_command();
CommandEntry tree_command();
CommandEntry preview_command();
CommandEntry bake_command();
CommandEntry route_command();
CommandEntry morph_command();
CommandEntry lipsync_command();
CommandEntry uv_command();
CommandEntry simulate_ragdoll_command();
CommandEntry simulate_cloth_command();
CommandEntry simulate_soft_command();
CommandEntry simulate_particles_command();

}  // namespace rigmill::cli
