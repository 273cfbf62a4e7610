#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>

#include "formats/gltf/container.h"
#include "formats/io.h"

namespace rigmill::test {

using Json = nlohmann::json;

// A file in the making: a node with one triangle, whose positions are accessor 0.
struct GltfFile {
    Json json = Json::parse(R"({"asset": {"version": "2.0"}, "nodes": [{"name": "n", "mesh": 0}],
                                "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]})");
    std::string data;

    GltfFile() { floats("VEC3", 3, {0, 0, 0, 1, 0, 0, 0, 1, 0}); }

    template <class T>
    std::size_t view(const std::vector<T>& values) {
        gltf::pad_to_word(data);
        json["bufferViews"].push_back({{"buffer", 0},
                                       {"byteOffset", data.size()},
                                       {"byteLength", values.size() * sizeof(T)}});
        data.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
        json["buffers"][0]["byteLength"] = data.size();
        return json["bufferViews"].size() - 1;
    }

    std::size_t accessor(const Json& description) {
        json["accessors"].push_back(description);
        return json["accessors"].size() - 1;
    }

    template <class T>
    std::size_t numbers(int component, const char* type, int count, const std::vector<T>& values,
                        bool normalised = false) {
        return accessor({{"bufferView", view(values)},
                         {"componentType", component},
                         {"type", type},
                         {"count", count},
                         {"normalized", normalised}});
    }

    std::size_t floats(const char* type, int count, const std::vector<float>& values) {
        return numbers(5126, type, count, values);
    }

    Json& primitive() { return json["meshes"][0]["primitives"][0]; }

    void animate(const char* path, const char* interpolation, const std::vector<float>& times,
                 std::size_t output) {
        const std::size_t input = floats("SCALAR", static_cast<int>(times.size()), times);
        Json& animation = json["animations"][0];
        animation["channels"].push_back(
            {{"sampler", animation["samplers"].size()}, {"target", {{"node", 0}, {"path", path}}}});
        animation["samplers"].push_back(
            {{"input", input}, {"output", output}, {"interpolation", interpolation}});
    }

    std::string glb(std::string_view other_chunks = {}) const {
        return gltf::join_glb(json.dump(), data, other_chunks);
    }

    Scene scene() const {
        Diagnostics ignored;
        return decode_scene(glb(), "test.glb", ignored);
    }
};

inline Json json_of(const Scene& scene, Diagnostics& diagnostics) {
    return Json::parse(gltf::split_glb(encode_scene(scene, "out.glb", diagnostics)[0].bytes).json);
}

}  // namespace rigmill::test
