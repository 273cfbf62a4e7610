#include "formats/common/timeline_report.h"

#include <fmt/core.h>

#include "lib/anim/deform.h"

namespace rigmill::timeline {

void report_tracks_without_node(const WriteJob& job) {
    for (const Clip& clip : job.scene.clips) {
        for (const Track& track : clip.tracks) {
            if (track.node != no_index) continue;
            return job.dropped("the tracks of nodes that the model lacks",
                               "this format keeps keys only with their node",
                               "merge the clips into their model first");
        }
    }
}

void report_drift(const WriteJob& job, const Drift& drift, std::string_view why) {
    constexpr float rounding = 1e-4f;
    if (drift.node == no_index || drift.distance <= rounding * model_size(job.scene)) return;
    job.diagnostics.warn(
        "quantised", {},
        fmt::format("{}: node '{}' strays by up to {:.3g} units, at {:.3g} s", why,
                    to_utf8(job.scene.nodes[drift.node].name, job.scene.source.codepage),
                    drift.distance, drift.seconds));
}

}  // namespace rigmill::timeline
