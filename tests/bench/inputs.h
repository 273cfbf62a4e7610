#pragma once

#include "tests/bench/process.h"

// The files that are measured. They are printed here, so no code of rigmill's has a say in them.
namespace rigmill::bench {

/// A skinned, hilly grid. Its bones hang in chains of ten, and sway by matrix keys at 30 a second.
struct Shape {
    int side = 8;  ///< In vertices.
    int bones = 10;
    int keys = 10;  ///< For each bone in each clip.
    int clips = 1;
    int materials = 0;     ///< Each with a texture name of its own.
    int props = 0;         ///< Further meshes of one triangle, each in a frame of its own.
    int soloist_keys = 0;  ///< If not 0, the first bone has so many, and the others lie far apart.
};

void write_x(const Path& path, const Shape& shape);

/// The same grid with positions, UVs and normals.
void write_obj(const Path& path, int side);

/// A folder of small models, each with a grainy texture of 512 by 512 pixels.
void write_game(const Path& folder, int models);

/// Rhubarb's list of mouth shapes, ten a second.
void write_speech(const Path& path, int seconds);

/// A folder of `count` copies of a file, named by their number.
void write_copies(const Path& file, const Path& folder, int count);

/// A manifest with a job for each file in the folder, which converts it to .glb.
void write_manifest(const Path& path, const Path& folder);

/// A command with `count` ranges added, which together cover so many frames.
Command with_ranges(Command split, int count, int frames);

}  // namespace rigmill::bench
