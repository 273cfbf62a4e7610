#pragma once

#include <span>
#include <vector>

// glTF's cubic splines as the linear keys that a scene has.
namespace rigmill::gltf {

/// Keys of `width` numbers each, at ticks that do not descend.
struct KeyTable {
    std::size_t width = 1;
    std::vector<double> ticks;
    std::vector<float> values;

    std::span<const float> row(std::size_t index) const {
        return std::span(values).subspan(index * width, width);
    }
};

/// The share of a spline's range of values by which its linear keys may stray from it.
constexpr double spline_tolerance = 1e-3;

/// `spline` has three rows a key: tangent in, value and tangent out, with tangents per second.
/// Returns into how many straight pieces each span must be cut.
std::vector<std::size_t> pieces_of_spline(const KeyTable& spline, double ticks_per_second);

KeyTable linear_from_spline(const KeyTable& spline, double ticks_per_second,
                            std::span<const std::size_t> pieces);

}  // namespace rigmill::gltf
