#include "tests/support/plates.h"

#include <fmt/core.h>

#include "formats/syntax/images/images.h"

namespace rigmill::test {

Image halves(const Rgba& left, const Rgba& right) {
    Image image(8, 8, left);
    for (int y = 0; y < 8; ++y)
        for (int x = 4; x < 8; ++x) image.at(x, y) = right;
    return image;
}

PlateFolder::PlateFolder() {
    write("red.png", encode_png(Image(8, 8, {200, 0, 0, 255})));
    write("leaf.png", encode_png(halves({0, 200, 0, 255}, {0, 200, 0, 0})));
    write("glass.png", encode_png(Image(8, 8, {0, 200, 0, 102})));
    write("mask.png", encode_png(halves({255, 255, 255, 255}, {0, 0, 0, 255})));
    write("normal.png", encode_png(halves({128, 128, 255, 255}, {190, 128, 238, 255})));
}

std::string PlateFolder::x(const std::string& stem, std::string_view material,
                           std::string_view more) const {
    const std::string list =
        material.empty()
            ? ""
            : fmt::format("MeshMaterialList {{1;1;0;; Material paint {{{}}}}}", material);
    return write(stem + ".x",
                 fmt::format("xof 0303txt 0032\n"
                             "Mesh plate {{4; 0;0;0;, 0;1;0;, 1;1;0;, 1;0;0;; 1; 4;0,1,2,3;;\n"
                             "MeshTextureCoords {{4; 0;1;, 0;0;, 1;0;, 1;1;;}} {} {}}}\n",
                             list, more));
}

std::string PlateFolder::obj(const std::string& stem, std::string_view mtl_statements) const {
    write(stem + ".mtl", fmt::format("newmtl paint\n{}\n", mtl_statements));
    return write(stem + ".obj", fmt::format("mtllib {}.mtl\nusemtl paint\n"
                                            "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
                                            "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n",
                                            stem));
}

std::string PlateFolder::gltf(const std::string& stem, std::string_view material_members) const {
    // Positions, UVs, and a second set of UVs that is mirrored.
    const float numbers[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 1,
                             1, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1, 0, 0, 0};
    write("plate.bin", {reinterpret_cast<const char*>(numbers), sizeof(numbers)});
    constexpr std::string_view head = R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}], "buffers": [{"uri": "plate.bin", "byteLength": 112}],
        "bufferViews": [{"buffer": 0, "byteLength": 112}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC2"},
            {"bufferView": 0, "byteOffset": 80, "componentType": 5126, "count": 4, "type": "VEC2"}],
        "meshes": [{"primitives": [{"mode": 5, "material": 0,
            "attributes": {"POSITION": 0, "TEXCOORD_0": 1, "TEXCOORD_1": 2}}]}],
        "images": [{"uri": "red.png"}, {"uri": "leaf.png"}, {"uri": "mask.png"}],
        "textures": [{"source": 0}, {"source": 1}, {"source": 2}],
        "materials": [{"name": "paint", )";
    return write(stem + ".gltf", fmt::format("{}{}}}]}}", head, material_members));
}

std::string x_material(std::string_view rgba, std::string_view texture, std::string_view emissive) {
    return fmt::format("{};; 5; 0;0;0;; {};; {}", rgba, emissive,
                       texture.empty() ? "" : fmt::format("TextureFilename {{\"{}\";}}", texture));
}

}  // namespace rigmill::test
