#include "formats/gltf/storage.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

namespace rigmill::gltf {
namespace {

float stored_value(float value, Storage storage) {
    const bool is_signed =
        storage.component == Component::i8 || storage.component == Component::i16;
    const float most = full_scale(storage.component);
    return std::round(
        std::clamp(storage.is_normalised ? value * most : value, is_signed ? -most : 0, most));
}

template <class Narrow>
std::string narrowed_to(std::span<const Index> values) {
    std::string bytes(values.size() * sizeof(Narrow), '\0');
    char* out = bytes.data();
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto value = static_cast<Narrow>(values[i]);
        std::memcpy(out + i * sizeof(Narrow), &value, sizeof(Narrow));
    }
    return bytes;
}

}  // namespace

float rounded(float value, Storage storage) {
    if (storage.component == Component::f32) return value;
    const float stored = stored_value(value, storage);
    return storage.is_normalised ? stored / full_scale(storage.component) : stored;
}

float rounding_error(std::span<const float> values, Storage storage) {
    float worst = 0;
    for (const float value : values)
        worst = std::max(worst, std::abs(rounded(value, storage) - value));
    return worst;
}

std::string rounded_bytes(std::span<const float> values, Storage storage) {
    std::vector<Index> words;  // The low bits of a negative one are its two's complement.
    words.reserve(values.size());
    for (const float value : values)
        words.push_back(static_cast<Index>(static_cast<int>(stored_value(value, storage))));
    return narrowed_bytes(words, storage.component);
}

std::string narrowed_bytes(std::span<const Index> values, Component component) {
    return size_of(component) == 1 ? narrowed_to<std::uint8_t>(values)
                                   : narrowed_to<std::uint16_t>(values);
}

}  // namespace rigmill::gltf
