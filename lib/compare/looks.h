#pragma once

#include <array>
#include <map>
#include <optional>

#include "lib/compare/compare.h"
#include "lib/scene/look.h"

// Whether materials look alike.
namespace rigmill {

/// A material in terms that no format has a say in.
struct Look {
    struct Picture {
        std::string stem;  ///< Without folder and extension, which conversion changes.
        Image thumbnail;   ///< Empty if the image cannot be had.
        bool exists = false;

        bool is_missing() const { return exists && thumbnail.pixels.empty(); }
    };

    std::string label;
    Vec3 colour{1};  ///< The part that light changes.
    Vec3 glow{0};
    float opacity = 1;
    Material::Alpha mode = Material::Alpha::opaque;  ///< Of the texture's alpha.
    float cutoff = 0;
    Picture base;
    Picture glow_map;
    TextureMap placement;  ///< Of `base`.
    bool is_bare = false;  ///< It stands for no material, which shows white or grey.

    Aspects excused;  ///< What may differ in the other model without being a fault.
};

/// One for each material, and a last one for faces that have none.
std::vector<Look> looks_of(const Scene& scene, TextureImages& images);

struct SceneLooks {
    std::vector<Look> first;
    std::vector<Look> second;
};

/// Like the other compare_scenes, which cannot load images and so goes by their names, and which
/// excuses every difference of materials across formats.
Comparison compare_scenes(const Scene& a, const Scene& b, std::optional<float> tolerance,
                          const SceneLooks& looks);

/// Compares the looks that meet on two surfaces, and remembers a pair for each way to differ.
class LookComparer {
public:
    using Pair = std::pair<Index, Index>;  ///< Into the first model's looks and the second's.
    enum class Verdict { alike, excused, different };

    explicit LookComparer(const SceneLooks& looks) : looks_(looks) {}

    Verdict verdict(Pair pair);
    void record(Pair pair);
    void report(Comparison& result) const;

private:
    Aspects differing(Pair pair);
    Aspects excused(Pair pair) const;

    const SceneLooks& looks_;
    std::map<Pair, Aspects> differing_;
    std::map<Aspect, Pair> faults_;
    std::map<Aspect, Pair> remarks_;
};

}  // namespace rigmill
