#pragma once

#include <string>
#include <vector>

#include "cli/frame/context.h"
#include "cli/frame/flags.h"
#include "formats/side/ranges/read.h"
#include "lib/anim/split.h"

// Where commands get the ranges of a timeline from: a list, or the model itself.
namespace rigmill::cli {

/// --first-frame, which says with --fps how frames are counted.
void declare_first_frame(Flags& flags, SplitOptions& options);

/// --first-frame and --fps, for a command that writes no model and so has no --fps of its own.
void declare_frame_flags(Flags& flags, SplitOptions& options);

/// The ticks in a frame as split counts them. Throws an Error if nothing shows that.
double ticks_in_frame(const Clip& clip, const SplitOptions& options);

ranges::RangeList read_ranges(const Path& list, const Scene& scene, Context& context);

struct ProposedClip {
    Range range;
    const char* cue = "";   ///< What speaks for the cut before it.
    double certainty = 1;   ///< Of that cut.
    double confidence = 1;  ///< The lesser certainty of its two ends.
};

struct Proposal {
    double frames = 0;
    double fps = 0;
    std::vector<ProposedClip> clips;

    std::vector<Range> ranges() const;
};

/// The clips that the model's file names or else that its motion shows, in the timeline that
/// `options` choose. `input` is the model as the user named it.
Proposal propose_clips(const Scene& scene, const Path& input, const SplitOptions& options,
                       Context& context);

std::string proposal_table(const Proposal& proposal, const SplitOptions& options);

}  // namespace rigmill::cli
