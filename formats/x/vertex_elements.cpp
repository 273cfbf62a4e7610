#include "formats/x/vertex_elements.h"

#include <algorithm>

#include "formats/x/constants.h"

namespace rigmill::x {
namespace {

constexpr auto no_sign = Packing::Form::unsigned_integer;
constexpr auto with_sign = Packing::Form::signed_integer;
constexpr auto floating = Packing::Form::real;
constexpr Packing packings[] = {
    {1, 32, floating},         {2, 32, floating},         {3, 32, floating},
    {4, 32, floating},         {4, 8, no_sign, 255},      {4, 8, no_sign},
    {2, 16, with_sign},        {4, 16, with_sign},        {4, 8, no_sign, 255},
    {2, 16, with_sign, 32767}, {4, 16, with_sign, 32767}, {2, 16, no_sign, 65535},
    {4, 16, no_sign, 65535},   {3, 10, no_sign},          {3, 10, with_sign, 511},
    {2, 16, floating},         {4, 16, floating},
};

VertexBuffer declared_buffer(std::span<const std::uint32_t> integers) {
    VertexBuffer buffer;
    std::size_t at = 1;
    for (; buffer.elements.size() < integers[0]; at += 4)
        buffer.elements.push_back(
            {integers[at], integers[at + 1], integers[at + 2], integers[at + 3]});
    buffer.dwords = integers.subspan(at + 1);
    return buffer;
}

VertexBuffer flexible_buffer(std::span<const std::uint32_t> integers, Index first_uv_set) {
    const std::uint32_t fvf = integers[0];
    VertexBuffer buffer{.dwords = integers.subspan(2)};
    const auto add = [&](std::uint32_t type, std::uint32_t usage, std::uint32_t set) {
        buffer.elements.push_back({.type = type, .usage = usage, .set = set});
    };
    if (fvf & 0x10) add(decl_type::float1 + 2, decl_usage::normal, 0);
    if (fvf & 0x20) add(decl_type::float1, decl_usage::point_size, 0);
    if (fvf & 0x40) add(decl_type::colour, decl_usage::colour, 0);
    if (fvf & 0x80) add(decl_type::colour, decl_usage::colour, 1);
    for (std::uint32_t set = 0; set < std::min(fvf >> 8 & 15, 8u); ++set) {
        // The codes 0 to 3 stand for 2, 3, 4 and 1 floats.
        add(decl_type::float1 + ((fvf >> (16 + 2 * set)) + 1) % 4, decl_usage::texture_coordinate,
            first_uv_set + set);
    }
    return buffer;
}

}  // namespace

const Packing& VertexElement::packing() const {
    return packings[type];
}

ElementHome VertexElement::home(bool has_normals, bool has_colours) const {
    const Index width = packing().width;
    if (usage == decl_usage::normal && width >= 3 && !has_normals) return ElementHome::normals;
    if (usage == decl_usage::texture_coordinate && width == 2) return ElementHome::uv_set;
    if (usage == decl_usage::colour && width >= 3 && !has_colours) return ElementHome::colours;
    return ElementHome::vertex_data;
}

std::optional<VertexBuffer> vertex_buffer_of(const Object& object, std::size_t vertices,
                                             Index uv_sets) {
    const std::vector<std::uint32_t>& integers = object.values->integers;
    VertexBuffer buffer = object.meaning() == Meaning::decl_data
                              ? declared_buffer(integers)
                              : flexible_buffer(integers, uv_sets);
    for (VertexElement& element : buffer.elements) {
        if (element.type >= std::size(packings)) return std::nullopt;
        element.offset = buffer.stride;
        buffer.stride += element.packing().dwords();
    }
    if (buffer.stride * vertices != buffer.dwords.size()) return std::nullopt;
    return buffer;
}

}  // namespace rigmill::x
