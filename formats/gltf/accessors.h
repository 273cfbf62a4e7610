#pragma once

#include <cstring>
#include <string>
#include <vector>

#include "formats/gltf/constants.h"
#include "formats/gltf/document.h"

namespace rigmill::gltf {

/// Decodes accessors of any component type, strided, normalised or sparse. A `reference` is the
/// JSON value that holds an accessor's index.
class AccessorReader {
public:
    AccessorReader(const Document& document, Diagnostics& diagnostics)
        : document_(document), diagnostics_(diagnostics) {}

    /// Numbers in an element.
    static std::size_t width_of(const Element& reference);

    /// All numbers, element after element. Any that is not finite becomes 0, with a warning.
    std::vector<float> floats(const Element& reference, std::size_t width);
    std::vector<Index> integers(const Element& reference, std::size_t width);

    /// For glm's vectors and matrices.
    template <class T>
    std::vector<T> elements(const Element& reference) {
        constexpr std::size_t width = sizeof(T) / sizeof(float);
        const std::vector<float> numbers = floats(reference, width);
        std::vector<T> values(numbers.size() / width);
        if (!values.empty())
            std::memcpy(static_cast<void*>(values.data()), numbers.data(),
                        values.size() * sizeof(T));
        return values;
    }

    /// The elements in their stored form, one straight after another.
    struct Packed {
        std::string bytes;
        Component component;
        std::size_t width;
    };
    Packed packed(const Element& reference);

    /// Counts numbers that are about to be made. Accessors may overlap, repeat or have no data at
    /// all, so a small file could otherwise ask for any amount of memory.
    void charge(double numbers);

private:
    template <class T>
    std::vector<T> decode(const Element& reference, std::size_t width);

    const Document& document_;
    Diagnostics& diagnostics_;
    double numbers_made_ = 0;
};

}  // namespace rigmill::gltf
