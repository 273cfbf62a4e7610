#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/gltf/constants.h"
#include "formats/syntax/json/writer.h"
#include "lib/scene/index.h"

namespace rigmill::gltf {

/// Collects the one buffer of an output, with its views and accessors. Each function that adds an
/// accessor gives it a view of its own and returns the accessor's index.
class BufferBuilder {
public:
    enum class Use { other = 0, vertices = 34962, indices = 34963 };
    enum class Bounds { omitted, stated };

    explicit BufferBuilder(std::size_t expected_size) { bytes_.reserve(expected_size); }

    /// Returns the index of the view.
    Index add_view(std::string_view bytes, Use use = Use::other);

    Index add_floats(std::span<const float> values, std::size_t width, Use use = Use::other,
                     Bounds bounds = Bounds::omitted);

    /// For vectors and matrices of floats.
    template <class T>
    Index add_elements(const std::vector<T>& values, Use use = Use::other,
                       Bounds bounds = Bounds::omitted) {
        constexpr std::size_t width = sizeof(T) / sizeof(float);
        return add_floats({reinterpret_cast<const float*>(values.data()), values.size() * width},
                          width, use, bounds);
    }

    /// Stores each value in a `component`, which must be large enough.
    Index add_integers(std::span<const Index> values, std::size_t width, Component component,
                       Use use);

    /// `count` floats that are 0 but at `places`, which ascend.
    Index add_sparse(std::size_t count, std::span<const Index> places,
                     std::span<const float> values);

    /// Elements as some file stored them, with nothing between them.
    Index add_packed(std::string_view bytes, Component component, std::size_t width, Use use);

    /// Further members, as JSON text: for an accessor, for its view, and for the buffer.
    void annotate(Index accessor, std::string_view key, std::string json_text);
    void annotate_view(Index accessor, std::string_view key, std::string json_text);
    void annotate_buffer(std::string_view key, std::string json_text);

    /// Writes the members "accessors", "bufferViews" and "buffers". No `uri`: the .glb's own chunk.
    void describe(json::Writer& json, std::string_view uri) const;

    std::string finish() { return std::move(bytes_); }

private:
    using Members = std::vector<std::pair<std::string_view, std::string>>;

    struct View {
        std::size_t offset;
        std::size_t size;
        Use use;
        Members more;
    };
    struct Accessor {
        Index view;  ///< If it is sparse: of the places, with the values in the next.
        Component component;
        std::size_t width;
        std::size_t count;
        std::size_t sparse_count = 0;
        std::vector<float> low, high;
        Members more;
    };

    static void describe(json::Writer& json, const Accessor& accessor);

    std::string bytes_;
    Members more_;
    std::vector<View> views_;
    std::vector<Accessor> accessors_;
};

}  // namespace rigmill::gltf
