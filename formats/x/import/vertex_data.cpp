#include "formats/x/import/vertex_data.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "formats/x/constants.h"
#include "formats/x/vertex_elements.h"

namespace rigmill::x {
namespace {

float from_half(std::uint32_t bits) {
    const auto exponent = static_cast<int>(bits >> 10 & 31);
    const auto mantissa = static_cast<float>((bits & 1023) + (exponent > 0 ? 1024 : 0));
    return std::ldexp((bits & 0x8000) != 0 ? -mantissa : mantissa, std::max(exponent, 1) - 25);
}

float unpack(const Packing& packing, const std::uint32_t* dwords, Index component) {
    const Index per_dword = 32 / packing.bits;
    const Index spare = 32 - packing.bits;
    const std::uint32_t on_top = dwords[component / per_dword]
                                 << (spare - component % per_dword * packing.bits);
    if (packing.form == Packing::Form::signed_integer)
        return static_cast<float>(static_cast<std::int32_t>(on_top) >> spare) / packing.divisor;
    if (packing.form == Packing::Form::unsigned_integer)
        return static_cast<float>(on_top >> spare) / packing.divisor;
    const float value =
        packing.bits == 16 ? from_half(on_top >> spare) : std::bit_cast<float>(on_top);
    return std::isfinite(value) ? value : 0;
}

template <class Vector>
std::vector<Vector> as_vectors(const VertexData& data) {
    std::vector<Vector> vectors(data.values.size() / data.width, Vector(1));
    const Index width = std::min(data.width, static_cast<Index>(Vector::length()));
    for (std::size_t i = 0; i < vectors.size(); ++i)
        std::copy_n(&data.values[i * data.width], width, &vectors[i].x);
    return vectors;
}

VertexData::Usage usage_of(const VertexElement& element) {
    switch (element.usage) {
        case decl_usage::tangent: return VertexData::Usage::tangent;
        case decl_usage::binormal: return VertexData::Usage::binormal;
        case decl_usage::texture_coordinate: return VertexData::Usage::texture_coordinate;
        case decl_usage::colour: return VertexData::Usage::colour;
        default: return VertexData::Usage::other;
    }
}

void add_attribute(Mesh& mesh, const VertexElement& element, VertexData data) {
    const bool is_normal = element.usage == decl_usage::normal && data.width >= 3;
    for (std::size_t i = 0; i < data.values.size(); i += data.width) {
        if (element.type == decl_type::colour) std::swap(data.values[i], data.values[i + 2]);
        if (is_normal || data.is_direction()) data.values[i + 2] = -data.values[i + 2];
    }
    switch (element.home(!mesh.normals.empty(), !mesh.colours.empty())) {
        case ElementHome::normals: mesh.normals.values = as_vectors<Vec3>(data); break;
        case ElementHome::uv_set: mesh.uv_sets.push_back({as_vectors<Vec2>(data), {}}); break;
        case ElementHome::colours: mesh.colours.values = as_vectors<Vec4>(data); break;
        case ElementHome::vertex_data: mesh.vertex_data.push_back(std::move(data)); break;
    }
}

}  // namespace

void import_vertex_data(ImportSource& source, Index object, Mesh& mesh) {
    const std::optional<VertexBuffer> buffer =
        vertex_buffer_of(source.object(object), mesh.positions.size(), count_of(mesh.uv_sets));
    if (!buffer) {
        source.set_unmodelled(source.object(object).type_name + " objects");
        return source.warn("wrong-count", object,
                           "the data does not fit the vertices, and is left out");
    }
    for (const VertexElement& element : buffer->elements) {
        const Packing& packing = element.packing();
        VertexData data{usage_of(element), element.set, packing.width};
        data.values.reserve(mesh.positions.size() * packing.width);
        for (std::size_t at = element.offset; at < buffer->dwords.size(); at += buffer->stride)
            for (Index i = 0; i < packing.width; ++i)
                data.values.push_back(unpack(packing, &buffer->dwords[at], i));
        if (!data.values.empty()) add_attribute(mesh, element, std::move(data));
    }
}

}  // namespace rigmill::x
