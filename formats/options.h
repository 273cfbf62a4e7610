#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/core/encoding.h"
#include "lib/core/limits.h"
#include "lib/core/paths.h"

namespace rigmill {

struct TextureIndex;

struct ReadOptions {
    /// Of names that are not UTF-8.
    int codepage = western_codepage;
    /// What the file's ticks mean, in place of what it says or its format assumes. 0: as it is.
    double ticks_per_second = 0;
    /// Let that rate hold only where the file states none.
    bool keeps_stated_rate = false;
    /// For formats whose clips are stretches of one run of frames: give that run as a single clip.
    bool whole_timeline = false;
    /// Which of a model's alternative skins to use, by name or by number from 0.
    std::string skin;
    /// Which model of each of an MDL's body parts to show, as the game numbers the combinations.
    int body = 0;
    /// Given one part of a Quake III player, read the other parts too and put them together.
    bool assemble = false;
    /// Further folders to look for textures in, with the folders below them.
    std::vector<Path> texture_paths;
    Limits limits;
    /// Take the linear colours of glTF for display values, number for number.
    bool raw_colours = false;
    /// Keep to the western code page even where the names are evidently in another.
    bool keeps_codepage = false;
    /// Where a file states no tick rate and its ticks are evidently frame numbers, take 30 of them
    /// for a second, and not what Direct3D would.
    bool counts_seconds = false;
    /// Materials whose diffuse maps the caller will replace, so that they are not looked for. Each
    /// is a name in UTF-8, or "#N", or empty for all.
    std::vector<std::string> retextured_materials;
    /// What the reads of one run share. May be null.
    std::shared_ptr<const TextureIndex> texture_index;
    /// The scene will only be looked at, so a reader may forget what serves only to write it back.
    bool only_to_inspect = false;
};

enum class XEncoding { txt, bin, tzip, bzip };

struct WriteOptions {
    /// The flavour of .X. By default the input's if that was .X, and otherwise txt with 32 bits.
    std::optional<XEncoding> encoding;
    std::optional<int> float_bits;
    /// The frames per second at which a format that needs frames samples a clip. 0: the clip's own
    /// frames if it has any, or else the format's usual rate.
    double fps = 0;
    /// Put the textures beside the output and refer to them there.
    bool copy_textures = false;
    Limits limits;
    /// Give glTF the display values of colours, and not their linear ones.
    bool raw_colours = false;
    /// Make glTF smaller by storing vertices, morphs and rotations with fewer bits.
    bool compact = false;
    /// In .X, make each blend of morph targets a mesh of its own, as morph players need.
    bool whole_poses = false;
};

}  // namespace rigmill
