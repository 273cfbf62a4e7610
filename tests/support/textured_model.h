#pragma once

#include <string>

#include "formats/syntax/images/images.h"

namespace rigmill::test {

/// A text .X file of one triangle with that texture.
inline std::string triangle_with_texture(const std::string& name) {
    return "xof 0303txt 0032\nMesh { 3; 0;0;0;,0;1;0;,1;0;0;; 1; 3;0,1,2;;\n"
           "MeshTextureCoords { 3; 0;0;,0;1;,1;0;; }\nMeshMaterialList { 1;1;0; "
           "Material { 1;1;1;1;;0;0;0;0;;0;0;0;; TextureFilename { \"" +
           name + "\"; } } } }";
}

/// Each size gives other bytes.
inline std::string png_of_size(int side) {
    return encode_png(Image(side, side));
}

}  // namespace rigmill::test
