#pragma once

#include <cstdint>

// Numbers with a fixed meaning in DeclData and in animation.
namespace rigmill::x {

namespace decl_type {
constexpr std::uint32_t float1 = 0;  ///< Then float2, float3 and float4.
constexpr std::uint32_t colour = 4;
}  // namespace decl_type

namespace decl_usage {
constexpr std::uint32_t normal = 3;
constexpr std::uint32_t point_size = 4;
constexpr std::uint32_t texture_coordinate = 5;
constexpr std::uint32_t tangent = 6;
constexpr std::uint32_t binormal = 7;
constexpr std::uint32_t colour = 10;
}  // namespace decl_usage

namespace key_type {
constexpr std::uint32_t rotation = 0;
constexpr std::uint32_t scale = 1;
constexpr std::uint32_t translation = 2;
constexpr std::uint32_t documented_matrix = 3;  ///< What the reference says, and no file does.
constexpr std::uint32_t matrix = 4;
}  // namespace key_type

/// What D3DX assumes of a file without AnimTicksPerSecond.
constexpr double default_ticks_per_second = 4800;

/// Morph keys count milliseconds.
constexpr double morph_ticks_per_second = 1000;

/// Our template for morph keys that blend. It has the meaning of a MorphAnimationSet.
constexpr const char* morph_weight_set = "MorphWeightSet";

}  // namespace rigmill::x
