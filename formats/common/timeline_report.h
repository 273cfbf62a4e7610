#pragma once

#include "formats/common/format.h"
#include "lib/anim/drift.h"

// What the writers of formats with one timeline of node keys have to say about their work.
namespace rigmill::timeline {

/// Warns of tracks whose node the scene lacks, which join_clips leaves out.
void report_tracks_without_node(const WriteJob& job);

/// Warns if the drift is more than rounding. `why` says what the format lacks.
void report_drift(const WriteJob& job, const Drift& drift, std::string_view why);

}  // namespace rigmill::timeline
