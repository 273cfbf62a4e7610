#pragma once

#include <map>
#include <string>
#include <string_view>

namespace rigmill::md3 {

/// A .skin file: lines of "surface,shader" that replace the shaders named in the model.
struct Skin {
    std::string name;  ///< "red" for "lower_red.skin".
    std::string file;  ///< Its bytes.
};

/// From surface_key to shader.
using SkinEntries = std::map<std::string, std::string>;

/// `file` may be in any text encoding. Lines without a shader, as for tags, are left out.
SkinEntries parse_skin(std::string_view file);
std::string print_skin(const SkinEntries& entries);

/// The name that the game looks a surface up by: in lower case, and without an ending such as "_1".
std::string surface_key(std::string_view surface);

/// Empty if there is no entry for the surface.
std::string shader_for(const SkinEntries& entries, std::string_view surface);

}  // namespace rigmill::md3
