#pragma once

#include <cstdint>

namespace rigmill {

/// A position in one of a scene's arrays.
using Index = std::uint32_t;
constexpr Index no_index = 0xFFFFFFFF;

/// The size of an array as an Index, which is also the index that the next element will get.
template <class Array>
constexpr Index count_of(const Array& array) {
    return static_cast<Index>(array.size());
}

/// Appends `element` and returns its index.
template <class Array>
Index append(Array& array, typename Array::value_type element) {
    array.push_back(static_cast<typename Array::value_type&&>(element));
    return count_of(array) - 1;
}

}  // namespace rigmill
