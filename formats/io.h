#pragma once

#include <string_view>
#include <vector>

#include "formats/options.h"
#include "lib/core/diagnostic.h"
#include "lib/core/files.h"
#include "lib/scene/scene.h"

// Models in and out, in any format. Each function throws an Error if it cannot do its job.
namespace rigmill {

/// Picks the format by the file's content, and failing that by its extension.
Scene read_scene(const Path& path, Diagnostics& diagnostics, const ReadOptions& options = {});

/// The same from memory. `path` is for messages, the extension, and finding side files.
Scene decode_scene(std::string_view bytes, const Path& path, Diagnostics& diagnostics,
                   const ReadOptions& options = {});

/// Picks the format by the extension, and warns of each kind of thing that it cannot hold. A
/// failure leaves existing files as they were.
void write_scene(const Scene& scene, const Path& path, Diagnostics& diagnostics,
                 const WriteOptions& options = {});

/// The files that write_scene would write, the main one first.
std::vector<OutputFile> encode_scene(const Scene& scene, const Path& path, Diagnostics& diagnostics,
                                     const WriteOptions& options = {});

}  // namespace rigmill
