#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/gltf/storage.h"
#include "formats/syntax/json/writer.h"
#include "lib/scene/index.h"

namespace rigmill::gltf {

/// Vectors or matrices of floats, as one run of numbers.
template <class T>
std::span<const float> numbers_of(const std::vector<T>& elements) {
    return {reinterpret_cast<const float*>(elements.data()),
            elements.size() * (sizeof(T) / sizeof(float))};
}

/// Collects the one buffer of an output, with its views and accessors. Each function that adds an
/// accessor returns its index. That is an earlier one's if the two would be equal.
class BufferBuilder {
public:
    enum class Use { other, keys, vertices, indices };
    enum class Bounds { omitted, stated };

    /// Each is JSON text, or empty for none.
    struct Names {
        std::string accessor;
        std::string view;

        bool operator==(const Names&) const = default;
    };

    explicit BufferBuilder(std::size_t expected_size) { bytes_.reserve(expected_size); }
    BufferBuilder(const BufferBuilder&) = delete;
    BufferBuilder& operator=(const BufferBuilder&) = delete;

    /// For bytes that no accessor describes. Returns the index of the view.
    Index add_view(std::string_view bytes);

    /// Rounds the values to `storage`, whose range must hold them. Bounds can be stated only if it
    /// is not normalised.
    Index add_floats(std::span<const float> values, std::size_t width, Use use = Use::other,
                     Bounds bounds = Bounds::omitted, Storage storage = {});

    /// For vectors and matrices of floats.
    template <class T>
    Index add_elements(const std::vector<T>& values, Use use = Use::other,
                       Bounds bounds = Bounds::omitted, Storage storage = {}) {
        return add_floats(numbers_of(values), sizeof(T) / sizeof(float), use, bounds, storage);
    }

    /// Stores each value in a `component`, which must be large enough.
    Index add_integers(std::span<const Index> values, std::size_t width, Component component,
                       Use use);

    /// `count` elements of floats that are 0 but at `places`, which ascend. It is never shared.
    Index add_sparse(std::size_t count, std::span<const Index> places,
                     std::span<const float> values, Bounds bounds = Bounds::omitted);

    /// Elements as some file stored them, with nothing between them. It is never shared.
    Index add_packed(std::string_view bytes, Component component, std::size_t width, Use use);

    /// The accessor under these names. If it has others, a new one for the same bytes.
    Index named(Index accessor, Names names);

    /// Further members, as JSON text: for an accessor that is not shared, and for the buffer.
    void annotate(Index accessor, std::string_view key, std::string json_text);
    void annotate_buffer(std::string_view key, std::string json_text);

    /// Writes the members "accessors", "bufferViews" and "buffers". No `uri`: the .glb's own chunk.
    void describe(json::Writer& json, std::string_view uri) const;

    std::string finish() { return std::move(bytes_); }

private:
    using Members = std::vector<std::pair<std::string_view, std::string>>;

    struct View {
        std::size_t offset = 0;
        std::size_t size = 0;
        Use use = Use::other;
        std::size_t stride = 0;  ///< 0 if nothing lies between the elements.
        std::string name;
    };
    struct Accessor {
        Storage storage;
        std::size_t width = 0;
        std::size_t count = 0;
        View data;  ///< The file may have it as part of a larger view.
        Index sparse_places = no_index;
        std::size_t sparse_count = 0;
        std::vector<float> low, high;
        std::string name;
        Members more;
    };

    /// Finds equal accessors without a hash. Most comparisons end within a few bytes, so a large
    /// mesh is not read a second time.
    struct ByContents {
        const BufferBuilder* owner;
        bool operator()(Index first, Index second) const;
    };

    Accessor store(std::string_view bytes, Storage storage, std::size_t width, Use use);
    Index share(Accessor stored);
    static void describe(json::Writer& json, const Accessor& accessor, Index view,
                         std::size_t offset);

    std::string bytes_;
    Members more_;
    std::vector<View> views_;  ///< Only those of add_view. The accessors' follow in the file.
    std::vector<Accessor> accessors_;
    std::set<Index, ByContents> distinct_{ByContents{this}};
};

}  // namespace rigmill::gltf
