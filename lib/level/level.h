#pragma once

#include "lib/core/diagnostic.h"
#include "lib/core/limits.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// A node, and the part that stands there.
struct Placement {
    Index node = no_index;
    Index part = no_index;
};

/// A model, a terrain, a tree, or a level with others in it.
struct LevelPart {
    Scene scene;
    std::vector<Placement> placements;  ///< Of parts that were added before this one.
    bool is_left_out = false;           ///< Wherever it is placed, the node stays empty.
};

struct AssembledLevel {
    Scene scene;
    std::vector<Placement> left_out;  ///< With nodes of `scene`.
};

/// Collects the parts of a level, each once however often it is placed, and puts them together.
class LevelAssembler {
public:
    explicit LevelAssembler(const Limits& limits) : limits_(limits) {}

    /// Throws an Error if the parts, or this one with all that it places, would be too large.
    Index add(LevelPart part);
    const LevelPart& part(Index index) const { return parts_[index]; }

    /// If one placed part is animated, its clips stay as they are. If several are, the first clip
    /// is "Level", in which each plays its own first clip; and any that has more than one clip
    /// keeps them all, named after its node.
    AssembledLevel assemble(Index root, Diagnostics& diagnostics) const;

private:
    Limits limits_;
    std::vector<LevelPart> parts_;
    std::vector<std::uint64_t> bytes_per_placement_;
    std::uint64_t bytes_held_ = 0;
};

}  // namespace rigmill
