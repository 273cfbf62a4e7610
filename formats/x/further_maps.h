#pragma once

#include <string_view>
#include <vector>

#include "formats/x/document.h"
#include "lib/scene/material.h"

// The images that a Material object names in the ways of particular programs.
namespace rigmill::x {

/// An effect's parameter, or an object such as Flight Simulator's DiffuseTextureFileName. The file
/// is the object's last string.
struct FurtherMap {
    TextureMap::Role role;
    Index object;
};

/// At most one in a role, and none in a role that a standard object fills.
std::vector<FurtherMap> further_maps_of(const Document& document, Index material);

/// MikuMikuDance writes "skin.png*glint.sph" for a texture with a sphere map, or the latter alone.
std::string_view without_sphere_map(std::string_view file);

}  // namespace rigmill::x
