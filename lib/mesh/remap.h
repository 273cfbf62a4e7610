#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "lib/mesh/gather.h"
#include "lib/scene/mesh.h"

namespace rigmill {

/// The one place that knows all that belongs to a vertex. Whatever splits, joins or selects
/// vertices decides which they are to be, and leaves the copying to this.
class VertexRemapper {
public:
    /// For an attribute with indices of its own: takes those, sets the new ones, and returns which
    /// of the old values the new ones are. The two arguments may be the same vector.
    using ValueChoice =
        std::function<std::vector<Index>(const std::vector<Index>& old, std::vector<Index>& now)>;

    explicit VertexRemapper(const Mesh& mesh);

    /// Makes vertex i of `to` the mesh's vertex `sources[i]`, with its attributes, weights and
    /// morphs. The faces are the caller's to set. `to` may be the mesh itself, which is then of no
    /// further use to this object. The cost goes by `sources`, not by the whole mesh.
    void remap(Mesh& to, std::span<const Index> sources, const ValueChoice& choose = {}) const;

private:
    std::vector<Bone> bones_over(std::span<const Index> sources) const;

    const Mesh& mesh_;
    IndexGroups pulls_on_;                        // By vertex, into `pulls_`.
    std::vector<std::pair<Index, float>> pulls_;  // The bone and weight of each.
};

}  // namespace rigmill
