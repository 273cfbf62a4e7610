#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formats/x/document.h"

// DeclData and FVFData: further data for each vertex, laid out as in a Direct3D vertex buffer.
namespace rigmill::x {

/// How a D3DDECLTYPE packs its numbers.
struct Packing {
    enum class Form { real, unsigned_integer, signed_integer };

    Index width;
    Index bits;
    Form form;
    float divisor = 1;

    Index dwords() const { return (width * bits + 31) / 32; }
};

/// Where a mesh keeps an element.
enum class ElementHome { normals, uv_set, colours, vertex_data };

struct VertexElement {
    std::uint32_t type = 0;
    std::uint32_t method = 0;
    std::uint32_t usage = 0;
    std::uint32_t set = 0;
    std::size_t offset = 0;  ///< In dwords, within a vertex.

    const Packing& packing() const;

    /// A mesh has room for one set of normals and one of colours.
    ElementHome home(bool has_normals, bool has_colours) const;
};

struct VertexBuffer {
    std::vector<VertexElement> elements;
    std::size_t stride = 0;
    std::span<const std::uint32_t> dwords;
};

/// What a DeclData or FVFData object holds for a mesh that has so many UV sets already. Nothing if
/// a type is unknown or the data does not fit the vertices.
std::optional<VertexBuffer> vertex_buffer_of(const Object& object, std::size_t vertices,
                                             Index uv_sets);

}  // namespace rigmill::x
