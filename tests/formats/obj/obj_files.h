#pragma once

#include <string>

#include "formats/io.h"
#include "tests/support/test.h"

namespace rigmill::test {

/// The corners of a unit square, counter-clockwise.
inline std::string obj_square() {
    return "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
}

/// "in.obj" and "in.mtl" in a folder of their own, and the scene read from them.
struct ObjFiles {
    explicit ObjFiles(const std::string& obj, const std::string& mtl = {}) {
        if (!mtl.empty()) folder.write("in.mtl", mtl);
        scene = read_scene(folder.write("in.obj", obj), diagnostics);
    }

    /// "out.obj", then any side files.
    std::vector<OutputFile> encode() {
        return encode_scene(scene, folder.path() / "out.obj", diagnostics);
    }

    TempFolder folder;
    Diagnostics diagnostics;
    Scene scene;
};

}  // namespace rigmill::test
