#include "formats/gltf/accessors.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "formats/gltf/storage.h"

namespace rigmill::gltf {
namespace {

// `count` elements of `width` components, all known to lie within `bytes`.
struct Strided {
    std::string_view bytes;
    Component component;
    std::size_t width;
    std::size_t count;
    std::size_t stride;
};

Component component_of(const Element& owner) {
    const Element type = owner["componentType"];
    const std::uint64_t code = type.whole();
    if (code < 5120 || code > 5126 || code == 5124) type.fail("is no component type");
    return static_cast<Component>(code);
}

// `place` has the members "bufferView" and "byteOffset".
Strided locate(const Document& document, const Element& place, Component component,
               std::size_t width, std::size_t count) {
    const Element view = place["bufferView"].required().follow("bufferViews");
    const std::string_view bytes = document.view_bytes(view);
    const std::size_t size = size_of(component) * width;
    const std::uint64_t stride = std::max<std::uint64_t>(view["byteStride"].whole(0), size);
    const std::uint64_t offset = place["byteOffset"].whole(0);
    if (count == 0) return {{}, component, width, 0, stride};
    if (offset + size > bytes.size() || count - 1 > (bytes.size() - offset - size) / stride)
        place.fail("reaches past the end of its buffer view");
    return {bytes.substr(offset), component, width, count, stride};
}

template <class Stored, class T>
std::vector<T> unpack_as(const Strided& data) {
    std::vector<T> numbers(data.count * data.width);
    for (std::size_t element = 0; element < data.count; ++element) {
        for (std::size_t i = 0; i < data.width; ++i) {
            Stored stored;
            std::memcpy(&stored, &data.bytes[element * data.stride + i * sizeof(Stored)],
                        sizeof(Stored));
            numbers[element * data.width + i] = static_cast<T>(+stored);
        }
    }
    return numbers;
}

template <class T>
std::vector<T> unpack(const Strided& data, const Element& owner) {
    switch (data.component) {
        case Component::i8: return unpack_as<std::int8_t, T>(data);
        case Component::u8: return unpack_as<std::uint8_t, T>(data);
        case Component::i16: return unpack_as<std::int16_t, T>(data);
        case Component::u16: return unpack_as<std::uint16_t, T>(data);
        case Component::u32: return unpack_as<std::uint32_t, T>(data);
        case Component::f32: break;
    }
    if constexpr (std::is_integral_v<T>)
        owner.fail("holds floats where indices belong");
    else
        return unpack_as<float, T>(data);
}

struct SparseChanges {
    std::vector<Index> places;
    Strided values;
};

SparseChanges sparse_changes(const Document& document, const Element& accessor, std::size_t width) {
    const Element sparse = accessor["sparse"];
    const std::uint64_t count = accessor["count"].whole();
    const std::uint64_t changes = sparse["count"].whole();
    if (changes > count) sparse["count"].fail("is more than the accessor's");
    const Element indices = sparse["indices"];
    SparseChanges result{
        unpack<Index>(locate(document, indices, component_of(indices), 1, changes), indices),
        locate(document, sparse["values"], component_of(accessor), width, changes)};
    if (std::ranges::any_of(result.places, [&](Index place) { return place >= count; }))
        indices.fail("has an index past the end of the accessor");
    return result;
}

}  // namespace

std::size_t AccessorReader::width_of(const Element& reference) {
    const Element type = reference.required().follow("accessors")["type"];
    for (const std::size_t width : {1, 2, 3, 4, 16})
        if (type.text() == type_name(width)) return width;
    type.fail("is not a scalar, a vector or MAT4");
}

void AccessorReader::charge(double numbers) {
    numbers_made_ += numbers;
    document_.limits.check_elements(numbers_made_, "the data that the accessors stand for");
}

template <class T>
std::vector<T> AccessorReader::decode(const Element& reference, std::size_t width) {
    if (width_of(reference) != width)
        reference.fail(fmt::format("does not pick an accessor of type {}", type_name(width)));
    const Element accessor = reference.follow("accessors");
    const Component component = component_of(accessor);
    const std::uint64_t count = accessor["count"].whole();

    // An accessor without a view is all zeros.
    const bool is_stored = static_cast<bool>(accessor["bufferView"]);
    const Strided stored =
        is_stored ? locate(document_, accessor, component, width, count) : Strided{};
    charge(static_cast<double>(count * width));
    std::vector<T> numbers =
        is_stored ? unpack<T>(stored, accessor) : std::vector<T>(count * width);

    if (!accessor["sparse"]) return numbers;
    const SparseChanges changes = sparse_changes(document_, accessor, width);
    const auto values = unpack<T>(changes.values, accessor);
    for (std::size_t i = 0; i < changes.places.size(); ++i)
        std::copy_n(&values[i * width], width, &numbers[changes.places[i] * width]);
    return numbers;
}

AccessorReader::Packed AccessorReader::packed(const Element& reference) {
    const Element accessor = reference.follow("accessors");
    Packed result{{}, component_of(accessor), width_of(reference)};
    const std::uint64_t count = accessor["count"].whole();
    const std::size_t size = size_of(result.component) * result.width;
    charge(static_cast<double>(count) * static_cast<double>(result.width));
    result.bytes.resize(count * size);
    const auto put = [&](std::size_t place, const Strided& from, std::size_t element) {
        from.bytes.copy(&result.bytes[place * size], size, element * from.stride);
    };
    if (accessor["bufferView"]) {
        const Strided stored = locate(document_, accessor, result.component, result.width, count);
        for (std::size_t i = 0; i < count; ++i) put(i, stored, i);
    }
    if (accessor["sparse"]) {
        const SparseChanges changes = sparse_changes(document_, accessor, result.width);
        for (std::size_t i = 0; i < changes.places.size(); ++i)
            put(changes.places[i], changes.values, i);
    }
    return result;
}

std::vector<float> AccessorReader::floats(const Element& reference, std::size_t width) {
    std::vector<float> numbers = decode<float>(reference, width);
    const Element accessor = reference.follow("accessors");
    if (const Component component = component_of(accessor);
        accessor["normalized"].flag() && component < Component::u32) {
        for (float& number : numbers) number = std::max(number / full_scale(component), -1.0f);
    }
    const auto is_broken = [](float number) { return !std::isfinite(number); };
    if (std::ranges::any_of(numbers, is_broken)) {
        std::ranges::replace_if(numbers, is_broken, 0.0f);
        diagnostics_.warn("not-finite", {}, "took numbers that are not finite as 0");
    }
    return numbers;
}

std::vector<Index> AccessorReader::integers(const Element& reference, std::size_t width) {
    return decode<Index>(reference, width);
}

}  // namespace rigmill::gltf
