#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/anim/range.h"

// The md3.cfg and md2.cfg of the Cube engine's games: a script that loads and dresses models.
namespace rigmill::cube {

struct SurfaceSkin {
    std::string surface;  ///< "*" for every one.
    std::string image;    ///< From the folder of the script.
};

struct Part {
    std::string model;  ///< Likewise. Empty for commands that no load precedes.
    std::vector<SurfaceSkin> skins;
    std::vector<Range> ranges;
};

struct Look {
    float alpha_cutoff = 0;  ///< 0 for none.
    bool blends = false;
    bool two_sided = false;

    bool operator==(const Look&) const = default;
};

struct Config {
    std::vector<Part> parts;
    Look look;
};

/// `file` may be in any text encoding. Commands that are only for the game are passed over, as is,
/// with a warning, one whose arguments make no sense.
Config parse_config(std::string_view file, Diagnostics& diagnostics);

/// Whether a line starts with one of the commands that load a part or name a range.
bool is_config(std::string_view text);

/// Those of the first part that has any. Warns if another part has different ones.
std::vector<Range> ranges_of(const Config& config, Diagnostics& diagnostics);

/// Empty if the part names no image for the surface.
std::string image_for(const Part& part, std::string_view surface);

}  // namespace rigmill::cube
