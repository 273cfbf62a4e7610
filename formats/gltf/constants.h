#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

// The numbers and names of glTF 2.0 that both reading and writing need.
namespace rigmill::gltf {

enum class Component { i8 = 5120, u8, i16, u16, u32 = 5125, f32 };

constexpr std::size_t size_of(Component component) {
    return component <= Component::u8 ? 1 : component <= Component::u16 ? 2 : 4;
}

/// An accessor's "type" for 1 to 4 or 16 numbers an element.
constexpr std::string_view type_name(std::size_t width) {
    constexpr std::array<std::string_view, 4> vectors{"SCALAR", "VEC2", "VEC3", "VEC4"};
    return width <= vectors.size() ? vectors[width - 1] : "MAT4";
}

constexpr int vertex_buffer_target = 34962;
constexpr int index_buffer_target = 34963;

/// What a channel can change of a node.
enum class NodePath { translation, rotation, scale };
constexpr std::array node_paths{NodePath::translation, NodePath::rotation, NodePath::scale};

constexpr std::string_view name_of(NodePath path) {
    return path == NodePath::translation ? "translation"
           : path == NodePath::rotation  ? "rotation"
                                         : "scale";
}

constexpr std::size_t width_of(NodePath path) {
    return path == NodePath::rotation ? 4 : 3;
}

enum class Mode { points, lines, line_loop, line_strip, triangles, triangle_strip, triangle_fan };

/// In the order of TextureMap::Wrap.
constexpr std::array<unsigned, 3> wrap_codes{10497, 33071, 33648};

inline float legal_field_of_view(float radians) {
    return std::clamp(radians, 1e-4f, 3.14f);
}

/// In the order of Light::Kind. There is no ambient light.
constexpr std::array<std::string_view, 3> light_types{"point", "spot", "directional"};

/// In the order of Playback.
constexpr std::array<std::string_view, 4> playback_names{"", "once", "loop", "pingPong"};

/// Attributes of our own for vertex data, in the order of VertexData::Usage. The set follows.
constexpr std::array<std::string_view, 5> vertex_data_prefixes{"_TANGENT_", "_BINORMAL_",
                                                               "_TEXCOORD_", "_COLOR_", "_DATA_"};

constexpr std::string_view lights_extension = "KHR_lights_punctual";
constexpr std::string_view specular_extension = "KHR_materials_specular";
constexpr std::string_view unlit_extension = "KHR_materials_unlit";
constexpr std::string_view placement_extension = "KHR_texture_transform";
constexpr std::string_view pointer_extension = "KHR_animation_pointer";
constexpr std::string_view quantization_extension = "KHR_mesh_quantization";

/// Members of "extras": a clip's ticks, loop hint and events, and the customary names of morph
/// targets.
constexpr std::string_view timing_extra = "rigmill";
constexpr int timing_version = 1;
constexpr std::string_view resting_channels_member = "atRest";
constexpr std::string_view target_names_extra = "targetNames";

}  // namespace rigmill::gltf
