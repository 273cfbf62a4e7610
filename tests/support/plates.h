#pragma once

#include <string>
#include <string_view>

#include "lib/image/image.h"
#include "lib/scene/scene.h"
#include "tests/support/folders.h"

// Models of one unit square that faces +z, for tests of materials.
namespace rigmill::test {

/// Eight pixels square, in a left and a right half.
Image halves(const Rgba& left, const Rgba& right);

/// Has red.png; leaf.png, green and clear on the right; glass.png, green at 40%; mask.png, white
/// and black; and normal.png.
struct PlateFolder : TempFolder {
    PlateFolder();

    /// `material` is what stands between the braces of a Material, or empty for none. `more` goes
    /// into the Mesh. Each returns the file's path.
    std::string x(const std::string& stem, std::string_view material,
                  std::string_view more = {}) const;
    std::string obj(const std::string& stem, std::string_view mtl_statements) const;
    std::string gltf(const std::string& stem, std::string_view material_members) const;
};

/// The members of an .X Material without a highlight.
std::string x_material(std::string_view rgba, std::string_view texture = {},
                       std::string_view emissive = "0;0;0");

}  // namespace rigmill::test
