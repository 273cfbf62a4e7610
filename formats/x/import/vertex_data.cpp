#include "formats/x/import/vertex_data.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "formats/x/constants.h"

namespace rigmill::x {
namespace {

struct Element {
    std::uint32_t type;
    std::uint32_t usage;
    std::uint32_t set;
};

/// How a D3DDECLTYPE packs its numbers.
struct Packing {
    enum class Form { real, unsigned_integer, signed_integer };

    Index width;
    Index bits;
    Form form;
    float divisor = 1;

    Index dwords() const { return (width * bits + 31) / 32; }
};

constexpr auto whole = Packing::Form::unsigned_integer;
constexpr auto with_sign = Packing::Form::signed_integer;
constexpr auto floating = Packing::Form::real;
constexpr Packing packings[] = {
    {1, 32, floating},         {2, 32, floating},
    {3, 32, floating},         {4, 32, floating},
    {4, 8, whole, 255},        {4, 8, whole},
    {2, 16, with_sign},        {4, 16, with_sign},
    {4, 8, whole, 255},        {2, 16, with_sign, 32767},
    {4, 16, with_sign, 32767}, {2, 16, whole, 65535},
    {4, 16, whole, 65535},     {3, 10, whole},
    {3, 10, with_sign, 511},   {2, 16, floating},
    {4, 16, floating},
};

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
    if (packing.form == with_sign)
        return static_cast<float>(static_cast<std::int32_t>(on_top) >> spare) / packing.divisor;
    if (packing.form == whole) return static_cast<float>(on_top >> spare) / packing.divisor;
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

VertexData::Usage usage_of(const Element& element) {
    switch (element.usage) {
        case decl_usage::tangent: return VertexData::Usage::tangent;
        case decl_usage::binormal: return VertexData::Usage::binormal;
        case decl_usage::texture_coordinate: return VertexData::Usage::texture_coordinate;
        case decl_usage::colour: return VertexData::Usage::colour;
        default: return VertexData::Usage::other;
    }
}

void add_attribute(Mesh& mesh, const Element& element, VertexData data) {
    const bool is_normal = element.usage == decl_usage::normal && data.width >= 3;
    for (std::size_t i = 0; i < data.values.size(); i += data.width) {
        if (element.type == decl_type::colour) std::swap(data.values[i], data.values[i + 2]);
        if (is_normal || data.is_direction()) data.values[i + 2] = -data.values[i + 2];
    }
    if (is_normal && mesh.normals.empty())
        mesh.normals.values = as_vectors<Vec3>(data);
    else if (element.usage == decl_usage::texture_coordinate && data.width == 2)
        mesh.uv_sets.push_back({as_vectors<Vec2>(data), {}});
    else if (element.usage == decl_usage::colour && data.width >= 3 && mesh.colours.empty())
        mesh.colours.values = as_vectors<Vec4>(data);
    else
        mesh.vertex_data.push_back(std::move(data));
}

void import_elements(ImportSource& source, Index object, const std::vector<Element>& elements,
                     std::span<const std::uint32_t> dwords, Mesh& mesh) {
    std::size_t stride = 0;
    bool known = true;
    for (const Element& element : elements) {
        known = known && element.type < std::size(packings);
        if (known) stride += packings[element.type].dwords();
    }
    if (!known || stride * mesh.positions.size() != dwords.size()) {
        source.set_unmodelled(source.object(object).type_name + " objects");
        return source.warn("wrong-count", object,
                           "the data does not fit the vertices, and is left out");
    }
    std::size_t offset = 0;
    for (const Element& element : elements) {
        const Packing& packing = packings[element.type];
        VertexData data{usage_of(element), element.set, packing.width};
        data.values.reserve(mesh.positions.size() * packing.width);
        for (std::size_t at = offset; at < dwords.size(); at += stride)
            for (Index i = 0; i < packing.width; ++i)
                data.values.push_back(unpack(packing, &dwords[at], i));
        if (!data.values.empty()) add_attribute(mesh, element, std::move(data));
        offset += packing.dwords();
    }
}

}  // namespace

void import_decl_data(ImportSource& source, Index object, Mesh& mesh) {
    const std::span<const std::uint32_t> integers = source.values(object).integers;
    std::vector<Element> elements;
    std::size_t at = 1;
    for (; elements.size() < integers[0]; at += 4)
        elements.push_back({integers[at], integers[at + 2], integers[at + 3]});
    import_elements(source, object, elements, integers.subspan(at + 1), mesh);
}

void import_fvf_data(ImportSource& source, Index object, Mesh& mesh) {
    const std::span<const std::uint32_t> integers = source.values(object).integers;
    const std::uint32_t fvf = integers[0];
    std::vector<Element> elements;
    if (fvf & 0x10) elements.push_back({decl_type::float1 + 2, decl_usage::normal, 0});
    if (fvf & 0x20) elements.push_back({decl_type::float1, decl_usage::point_size, 0});
    if (fvf & 0x40) elements.push_back({decl_type::colour, decl_usage::colour, 0});
    if (fvf & 0x80) elements.push_back({decl_type::colour, decl_usage::colour, 1});
    const std::uint32_t first_set = count_of(mesh.uv_sets);
    for (std::uint32_t set = 0; set < std::min(fvf >> 8 & 15, 8u); ++set) {
        // The codes 0 to 3 stand for 2, 3, 4 and 1 floats.
        const std::uint32_t type = decl_type::float1 + ((fvf >> (16 + 2 * set)) + 1) % 4;
        elements.push_back({type, decl_usage::texture_coordinate, first_set + set});
    }
    import_elements(source, object, elements, integers.subspan(2), mesh);
}

}  // namespace rigmill::x
