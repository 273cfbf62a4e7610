#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/core/diagnostic.h"
#include "lib/scene/scene.h"

namespace rigmill {

/// The sum of two sets of weights.
MorphWeights added(MorphWeights a, const MorphWeights& b);

/// The sum at every moment. It has a key wherever either has one.
Channel<MorphWeights> added(const Channel<MorphWeights>& a, const Channel<MorphWeights>& b);

/// The morph targets of a scene by name. A face is often several meshes, such as skin, teeth and
/// lashes, and the targets that share a name move as one. The scene must outlive this.
class NamedTargets {
public:
    explicit NamedTargets(const Scene& scene);

    /// In UTF-8, without repeats.
    const std::vector<std::string>& names() const { return names_; }

    /// Those of the meshes that have targets. Such a name stands for the shape without weights.
    std::vector<std::string> base_names() const;

    /// For a hint: "the targets are a, b, c".
    std::string listing() const;

    /// Letter case counts only if it must. Throws an Error that says what there is.
    Index find(std::string_view name, const Location& where = {}) const;

    /// A clip in milliseconds, from weights whose targets are indices into names(). It has a track
    /// for each mesh that they move, or if they move none for the first that has targets.
    Clip clip_of(const Channel<MorphWeights>& weights) const;

    static constexpr double ticks_per_second = 1000;
    static constexpr double most_weight = 1000;  ///< That a user may type, of either sign.

private:
    MorphWeights weights_of_mesh(Index mesh, const MorphWeights& by_name) const;

    const Scene& scene_;
    std::vector<std::string> names_;
    std::vector<std::vector<Index>> name_of_target_;  // Per mesh.
};

}  // namespace rigmill
