#pragma once

#include <vector>

#include "formats/x/export/exporter.h"
#include "formats/x/vertex_elements.h"

namespace rigmill::x {

/// A mesh's DeclData and FVFData. If it came from .X and has the attributes that it had, they keep
/// their declaration, and every element whose values are unchanged keeps its bits.
class VertexDataExporter {
public:
    /// `as_read` is null for a mesh that has no Mesh object in the source.
    VertexDataExporter(Exporter& exporter, const Mesh& mesh, const Mesh* as_read);

    /// Whether it holds the first attribute of that kind, which then needs no standard object.
    bool holds_first(ElementHome home) const;

    void write() const;

private:
    struct Column {
        VertexElement element;
        ElementHome home = ElementHome::vertex_data;
        std::size_t index = 0;  ///< Of the UV set or the vertex data.
    };
    struct SourceBuffer {
        Index object = no_index;
        VertexBuffer buffer;
        std::vector<Column> columns;
    };

    bool follow_source();
    static std::vector<float> floats_of(const Mesh& mesh, const Column& column);
    void write_like(const SourceBuffer& source) const;
    void write_anew() const;

    Exporter& exporter_;
    const Mesh& mesh_;
    const Mesh* as_read_;
    std::vector<SourceBuffer> sources_;
    bool follows_source_ = false;
};

}  // namespace rigmill::x
