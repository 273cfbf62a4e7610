#include "formats/x/export/stored_clips.h"

#include <cmath>

#include "formats/x/constants.h"
#include "formats/x/export/exporter.h"
#include "formats/x/export/tick_rate.h"
#include "lib/anim/uv_motion.h"

namespace rigmill::x {
namespace {

/// Morph and UV keys are objects outside the AnimationSet, which belong to it by its name.
bool has_objects_of_its_own(const Clip& clip) {
    return !clip.morph_tracks.empty() || moves_textures(clip);
}

bool becomes_a_set(const Clip& clip) {
    return !clip.tracks.empty() || !has_objects_of_its_own(clip);
}

}  // namespace

std::vector<std::string> clip_names_for(const WriteJob& job, const NameSpelling& spelling) {
    UniqueNames taken;
    std::vector<std::string> names;
    for (const Clip& clip : job.scene.clips) {
        const Object* origin =
            origin_in(job.source_document<Document>(), clip.origin, Meaning::animation_set);
        const bool is_as_read =
            origin && origin->name == clip.name && !has_objects_of_its_own(clip);
        names.push_back(is_as_read ? clip.name
                                   : claim_name(job, spelling, taken, clip.name, "clip", true));
        if (is_as_read) taken.claim(clip.name);
    }
    return names;
}

std::vector<const Clip*> clips_with_sets(const Scene& scene) {
    std::vector<const Clip*> clips;
    for (const Clip& clip : scene.clips)
        if (becomes_a_set(clip)) clips.push_back(&clip);
    return clips;
}

std::vector<StoredClip> stored_clips(const WriteJob& job) {
    const double rate_of_sets = common_tick_rate(clips_with_sets(job.scene));
    std::vector<StoredClip> stored;
    for (const std::string& name : clip_names_for(job, NameSpelling(job))) {
        const Clip& clip = job.scene.clips[stored.size()];
        const double rate = becomes_a_set(clip) ? rate_of_sets : morph_ticks_per_second;
        stored.push_back(
            {to_utf8(name, job.scene.source.codepage), rate, std::round(seconds_of(clip) * rate)});
    }
    return stored;
}

}  // namespace rigmill::x
