#pragma once

#include <span>
#include <string>

#include "formats/gltf/constants.h"
#include "lib/scene/index.h"

// How an accessor holds numbers, and what that does to them.
namespace rigmill::gltf {

struct Storage {
    Component component = Component::f32;
    bool is_normalised = false;  ///< The component's largest value stands for 1.
};

// From 0 to 1, and from -1 to 1.
constexpr Storage unorm8{Component::u8, true};
constexpr Storage unorm16{Component::u16, true};
constexpr Storage snorm8{Component::i8, true};
constexpr Storage snorm16{Component::i16, true};

/// The stored value that stands for 1 in a normalised component.
constexpr float full_scale(Component component) {
    switch (component) {
        case Component::i8: return 127;
        case Component::u8: return 255;
        case Component::i16: return 32767;
        default: return 65535;
    }
}

/// What a player reads for a value that was stored so.
float rounded(float value, Storage storage);

/// The largest change that rounding makes to any of them. A value out of range changes a lot.
float rounding_error(std::span<const float> values, Storage storage);

/// In components of 8 or 16 bits.
std::string rounded_bytes(std::span<const float> values, Storage storage);
std::string narrowed_bytes(std::span<const Index> values, Component component);

}  // namespace rigmill::gltf
