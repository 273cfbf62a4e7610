#pragma once

#include "formats/syntax/json/writer.h"
#include "lib/scene/statistics.h"

// The JSON fields that info and the reports of jobs share. They go into an object that is open.
namespace rigmill::cli {

/// From "nodes" to "morph_targets". `statistics` are those of the scene.
void put_counts_of(const Scene& scene, const Statistics& statistics, json::Writer& json);

/// "textures": each one's name, and whether it was found.
void put_textures_of(const Scene& scene, json::Writer& json);

}  // namespace rigmill::cli
