#include "formats/x/export/vertex_data_objects.h"

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>

#include "formats/x/constants.h"

namespace rigmill::x {
namespace {

std::uint32_t decl_usage_of(const VertexData& data) {
    switch (data.usage) {
        case VertexData::Usage::tangent: return decl_usage::tangent;
        case VertexData::Usage::binormal: return decl_usage::binormal;
        case VertexData::Usage::colour: return decl_usage::colour;
        default: return decl_usage::texture_coordinate;
    }
}

template <class Vector>
std::vector<float> flattened(const std::vector<Vector>& vectors, Index width) {
    std::vector<float> floats;
    floats.reserve(vectors.size() * width);
    for (const Vector& vector : vectors)
        for (Index i = 0; i < width; ++i)
            floats.push_back(static_cast<int>(i) < Vector::length() ? vector[static_cast<int>(i)]
                                                                    : 0);
    return floats;
}

void mirror_directions(std::vector<float>& floats, Index width) {
    for (std::size_t z = 2; z < floats.size(); z += width) floats[z] = -floats[z];
}

bool has_same_attributes(const Mesh& a, const Mesh& b) {
    const auto is_like = [](const VertexData& x, const VertexData& y) {
        return x.usage == y.usage && x.width == y.width;
    };
    return a.normals.empty() == b.normals.empty() && a.colours.empty() == b.colours.empty() &&
           a.uv_sets.size() == b.uv_sets.size() &&
           std::ranges::equal(a.vertex_data, b.vertex_data, is_like);
}

/// Puts a DeclData together, element by element.
class DeclDataBuilder {
public:
    explicit DeclDataBuilder(std::size_t vertices) : vertices_(vertices) {}

    void add_floats(VertexElement element, const std::vector<float>& floats, Index width) {
        element.type = decl_type::float1 + width - 1;
        std::vector<std::uint32_t>& dwords = add(element);
        for (const float value : floats) dwords.push_back(std::bit_cast<std::uint32_t>(value));
    }

    void add_copy(const VertexElement& element, const VertexBuffer& from) {
        std::vector<std::uint32_t>& dwords = add(element);
        for (std::size_t at = element.offset; at < from.dwords.size(); at += from.stride)
            dwords.insert(dwords.end(), &from.dwords[at],
                          &from.dwords[at] + element.packing().dwords());
    }

    Values finish() const {
        Values values{.integers = {count_of(elements_)}};
        std::vector<std::uint32_t>& out = values.integers;
        std::size_t count = 0;
        for (const auto& [element, dwords] : elements_) {
            out.insert(out.end(), {element.type, element.method, element.usage, element.set});
            count += dwords.size();
        }
        out.push_back(static_cast<std::uint32_t>(count));
        for (std::size_t vertex = 0; vertex < vertices_; ++vertex) {
            for (const auto& [element, dwords] : elements_) {
                const Index size = element.packing().dwords();
                out.insert(out.end(), &dwords[vertex * size], &dwords[vertex * size] + size);
            }
        }
        return values;
    }

    bool empty() const { return elements_.empty(); }

private:
    std::vector<std::uint32_t>& add(const VertexElement& element) {
        return elements_.emplace_back(element, std::vector<std::uint32_t>()).second;
    }

    std::size_t vertices_;
    std::vector<std::pair<VertexElement, std::vector<std::uint32_t>>> elements_;
};

}  // namespace

VertexDataExporter::VertexDataExporter(Exporter& exporter, const Mesh& mesh, const Mesh* as_read)
    : exporter_(exporter), mesh_(mesh), as_read_(as_read) {
    follows_source_ = as_read && has_same_attributes(mesh, *as_read) && follow_source();
    if (!follows_source_) sources_.clear();
}

// Finds where the reader put each element. Returns whether that accounts for the whole mesh.
bool VertexDataExporter::follow_source() {
    const Document& source = *exporter_.source;
    const std::vector<Index> children = source.children(as_read_->origin);
    const auto filled_objects = [&](Meaning meaning) {
        return static_cast<Index>(std::ranges::count_if(children, [&](Index child) {
            const Object& object = source.objects[child];
            return object.meaning() == meaning && object.values->integers[0] > 0;
        }));
    };
    // In the order of ElementHome.
    std::array<Index, 4> counts{filled_objects(Meaning::normals),
                                filled_objects(Meaning::texture_coords),
                                filled_objects(Meaning::vertex_colours), 0};
    const auto count = [&](ElementHome home) -> Index& {
        return counts[static_cast<std::size_t>(home)];
    };
    for (const Index child : children) {
        const Object& object = source.objects[child];
        if (object.meaning() != Meaning::decl_data && object.meaning() != Meaning::fvf_data)
            continue;
        SourceBuffer& own = sources_.emplace_back(SourceBuffer{child});
        own.buffer =
            vertex_buffer_of(object, as_read_->positions.size(), count(ElementHome::uv_set))
                .value_or(VertexBuffer());
        for (const VertexElement& element : own.buffer.elements) {
            const ElementHome home =
                element.home(count(ElementHome::normals) > 0, count(ElementHome::colours) > 0);
            own.columns.push_back({element, home, count(home)++});
        }
    }
    return count(ElementHome::vertex_data) == mesh_.vertex_data.size() &&
           count(ElementHome::uv_set) == mesh_.uv_sets.size() &&
           (count(ElementHome::colours) == 0) == mesh_.colours.empty() &&
           (!holds_first(ElementHome::normals) ||
            (!mesh_.normals.empty() && mesh_.normals.indices.empty()));
}

bool VertexDataExporter::holds_first(ElementHome home) const {
    return std::ranges::any_of(sources_, [&](const SourceBuffer& source) {
        return std::ranges::any_of(source.columns, [&](const Column& column) {
            return column.home == home && column.index == 0;
        });
    });
}

// In the file's space.
std::vector<float> VertexDataExporter::floats_of(const Mesh& mesh, const Column& column) {
    const Index width = column.element.packing().width;
    std::vector<float> floats;
    switch (column.home) {
        case ElementHome::normals: floats = flattened(mesh.normals.values, width); break;
        case ElementHome::uv_set:
            floats = flattened(mesh.uv_sets[column.index].values, width);
            break;
        case ElementHome::colours: floats = flattened(mesh.colours.values, width); break;
        case ElementHome::vertex_data: floats = mesh.vertex_data[column.index].values; break;
    }
    const std::uint32_t usage = column.element.usage;
    if (width >= 3 && (usage == decl_usage::normal || usage == decl_usage::tangent ||
                       usage == decl_usage::binormal))
        mirror_directions(floats, width);
    return floats;
}

void VertexDataExporter::write_like(const SourceBuffer& source) const {
    DeclDataBuilder builder(mesh_.positions.size());
    bool is_unchanged = true;
    for (const Column& column : source.columns) {
        const std::vector<float> floats = floats_of(mesh_, column);
        if (floats == floats_of(*as_read_, column)) {
            builder.add_copy(column.element, source.buffer);
        } else {
            builder.add_floats(column.element, floats, column.element.packing().width);
            is_unchanged = false;
        }
    }
    if (is_unchanged)
        exporter_.out.copy(exporter_.source->objects, source.object);
    else
        exporter_.out.add(Meaning::decl_data, builder.finish());
}

// Further UV sets and vertex data, all as floats. Data of no known usage goes into texture
// coordinates, as is the custom.
void VertexDataExporter::write_anew() const {
    DeclDataBuilder builder(mesh_.positions.size());
    std::unordered_map<std::uint32_t, std::uint32_t> next_set{
        {decl_usage::texture_coordinate, mesh_.uv_sets.empty() ? 0 : 1},
        {decl_usage::colour, mesh_.colours.empty() ? 0 : 1}};
    const auto add = [&](std::uint32_t usage, const std::vector<float>& floats, Index width) {
        builder.add_floats({.usage = usage, .set = next_set[usage]++}, floats, width);
    };
    for (std::size_t set = 1; set < mesh_.uv_sets.size(); ++set)
        add(decl_usage::texture_coordinate, flattened(mesh_.uv_sets[set].values, 2), 2);
    for (const VertexData& data : mesh_.vertex_data) {
        if (data.width > 4) {
            exporter_.job.dropped("vertex data of more than four numbers",
                                  "DeclData has no such type");
            continue;
        }
        if (as_read_ && data.usage == VertexData::Usage::other)
            exporter_.job.dropped("the usage of vertex data such as blend weights",
                                  "the mesh has other attributes now, so it is declared anew");
        std::vector<float> floats = data.values;
        if (data.is_direction()) mirror_directions(floats, data.width);
        add(decl_usage_of(data), floats, data.width);
    }
    if (!builder.empty()) exporter_.out.add(Meaning::decl_data, builder.finish());
}

void VertexDataExporter::write() const {
    if (!follows_source_) return write_anew();
    for (const SourceBuffer& source : sources_) write_like(source);
}

}  // namespace rigmill::x
