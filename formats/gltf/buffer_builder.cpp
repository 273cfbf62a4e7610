#include "formats/gltf/buffer_builder.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "formats/gltf/container.h"
#include "formats/gltf/output.h"

namespace rigmill::gltf {
namespace {

template <class T>
std::string_view bytes_of(std::span<const T> values) {
    return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

template <class Narrow>
void store_narrowed(std::span<const Index> values, char* out) {
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto value = static_cast<Narrow>(values[i]);
        std::memcpy(out + i * sizeof(Narrow), &value, sizeof(Narrow));
    }
}

template <class Members>
void write_further_members(json::Writer& json, const Members& members) {
    for (const auto& [key, text] : members) json.key(key).verbatim(text);
}

}  // namespace

Index BufferBuilder::add_view(std::string_view bytes, Use use) {
    pad_to_word(bytes_);
    const Index view = append(views_, {bytes_.size(), bytes.size(), use});
    bytes_.append(bytes);
    return view;
}

Index BufferBuilder::add_floats(std::span<const float> values, std::size_t width, Use use,
                                Bounds bounds) {
    Accessor accessor{add_view(bytes_of(values), use), Component::f32, width,
                      values.size() / width};
    for (std::size_t axis = 0; bounds == Bounds::stated && axis < width; ++axis) {
        float low = values[axis];
        float high = low;
        for (std::size_t i = axis; i < values.size(); i += width) {
            low = std::min(low, values[i]);
            high = std::max(high, values[i]);
        }
        if (!std::isfinite(low) || !std::isfinite(high))
            throw Error("format-limit", {}, "a time or distance is too large for glTF's floats");
        accessor.low.push_back(low);
        accessor.high.push_back(high);
    }
    return append(accessors_, std::move(accessor));
}

Index BufferBuilder::add_integers(std::span<const Index> values, std::size_t width,
                                  Component component, Use use) {
    const Index view = add_view(component == Component::u32 ? bytes_of(values) : "", use);
    if (component != Component::u32) {
        views_[view].size = values.size() * size_of(component);
        bytes_.resize(bytes_.size() + views_[view].size);
        const auto store = component == Component::u8 ? store_narrowed<std::uint8_t>
                                                      : store_narrowed<std::uint16_t>;
        store(values, &bytes_[views_[view].offset]);
    }
    return append(accessors_, {view, component, width, values.size() / width});
}

Index BufferBuilder::add_sparse(std::size_t count, std::span<const Index> places,
                                std::span<const float> values) {
    const Index view = add_view(bytes_of(places));
    add_view(bytes_of(values));
    return append(accessors_, {view, Component::f32, 1, count, places.size()});
}

Index BufferBuilder::add_packed(std::string_view bytes, Component component, std::size_t width,
                                Use use) {
    const std::size_t size = size_of(component) * width;
    const std::size_t count = bytes.size() / size;
    if (use != Use::vertices || size % 4 == 0)
        return append(accessors_, {add_view(bytes, use), component, width, count});

    // Each vertex must start at a multiple of four bytes.
    std::string padded;
    for (std::size_t i = 0; i < count; ++i)
        pad_to_word(padded.append(bytes.substr(i * size, size)));
    const Index accessor = append(accessors_, {add_view(padded, use), component, width, count});
    annotate_view(accessor, "byteStride", std::to_string((size + 3) / 4 * 4));
    return accessor;
}

void BufferBuilder::annotate(Index accessor, std::string_view key, std::string json_text) {
    accessors_[accessor].more.emplace_back(key, std::move(json_text));
}

void BufferBuilder::annotate_view(Index accessor, std::string_view key, std::string json_text) {
    views_[accessors_[accessor].view].more.emplace_back(key, std::move(json_text));
}

void BufferBuilder::annotate_buffer(std::string_view key, std::string json_text) {
    more_.emplace_back(key, std::move(json_text));
}

void BufferBuilder::describe(json::Writer& json, const Accessor& accessor) {
    json.field("componentType", static_cast<int>(accessor.component));
    json.field("type", type_name(accessor.width)).field("count", accessor.count);
    if (accessor.sparse_count == 0) {
        json.field("bufferView", accessor.view);
    } else {
        json.key("sparse").begin_object().field("count", accessor.sparse_count);
        json.key("indices").begin_object().field("bufferView", accessor.view);
        json.field("componentType", static_cast<int>(Component::u32)).end();
        json.key("values").begin_object().field("bufferView", accessor.view + 1).end().end();
    }
    write_list(json, "min", accessor.low);
    write_list(json, "max", accessor.high);
    write_further_members(json, accessor.more);
}

void BufferBuilder::describe(json::Writer& json, std::string_view uri) const {
    write_objects(json, "accessors", accessors_, [&](const Accessor& a) { describe(json, a); });
    write_objects(json, "bufferViews", views_, [&](const View& view) {
        json.field("buffer", 0).field("byteOffset", view.offset).field("byteLength", view.size);
        if (view.use != Use::other) json.field("target", static_cast<int>(view.use));
        write_further_members(json, view.more);
    });
    if (views_.empty()) return;
    json.key("buffers").begin_array().begin_object().field("byteLength", bytes_.size());
    if (!uri.empty()) json.field("uri", uri);
    write_further_members(json, more_);
    json.end().end();
}

}  // namespace rigmill::gltf
