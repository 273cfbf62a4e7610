#include "formats/gltf/buffer_builder.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "formats/gltf/container.h"
#include "formats/gltf/output.h"

namespace rigmill::gltf {
namespace {

template <class T>
std::string_view bytes_of(std::span<const T> values) {
    return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

template <class Members>
void write_further_members(json::Writer& json, const Members& members) {
    for (const auto& [key, text] : members) json.key(key).verbatim(text);
}

void widen_bounds(std::vector<float>& lows, std::vector<float>& highs,
                  std::span<const float> values) {
    for (std::size_t axis = 0; axis < lows.size(); ++axis) {
        float low = lows[axis];
        float high = highs[axis];
        for (std::size_t i = axis; i < values.size(); i += lows.size()) {
            low = std::min(low, values[i]);
            high = std::max(high, values[i]);
        }
        if (!std::isfinite(low) || !std::isfinite(high))
            throw Error("format-limit", {}, "a time or distance is too large for glTF's floats");
        lows[axis] = low;
        highs[axis] = high;
    }
}

}  // namespace

bool BufferBuilder::ByContents::operator()(Index first, Index second) const {
    const auto kind_of = [](const Accessor& a) {
        return std::tuple(a.count, a.width, a.storage.component, a.storage.is_normalised,
                          a.data.use, a.low.size());
    };
    const Accessor& a = owner->accessors_[first];
    const Accessor& b = owner->accessors_[second];
    if (kind_of(a) != kind_of(b)) return kind_of(a) < kind_of(b);
    const std::string_view bytes = owner->bytes_;
    return bytes.substr(a.data.offset, a.data.size) < bytes.substr(b.data.offset, b.data.size);
}

BufferBuilder::Accessor BufferBuilder::store(std::string_view bytes, Storage storage,
                                             std::size_t width, Use use) {
    const std::size_t size = size_of(storage.component) * width;
    pad_to_word(bytes_);
    Accessor accessor{storage, width, bytes.size() / size, {.offset = bytes_.size(), .use = use}};
    if (use == Use::vertices && size % 4 != 0) {  // Each must start at a multiple of four bytes.
        accessor.data.stride = (size + 3) / 4 * 4;
        for (std::size_t i = 0; i < accessor.count; ++i)
            pad_to_word(bytes_.append(bytes.substr(i * size, size)));
    } else {
        bytes_.append(bytes);
    }
    accessor.data.size = bytes_.size() - accessor.data.offset;
    return accessor;
}

Index BufferBuilder::share(Accessor stored) {
    const auto [equal, is_new] = distinct_.insert(append(accessors_, std::move(stored)));
    if (!is_new) {
        bytes_.resize(accessors_.back().data.offset);
        accessors_.pop_back();
    }
    return *equal;
}

Index BufferBuilder::add_view(std::string_view bytes) {
    return append(views_, store(bytes, {Component::u8}, 1, Use::other).data);
}

Index BufferBuilder::add_floats(std::span<const float> values, std::size_t width, Use use,
                                Bounds bounds, Storage storage) {
    Accessor accessor = storage.component == Component::f32
                            ? store(bytes_of(values), storage, width, use)
                            : store(rounded_bytes(values, storage), storage, width, use);
    if (bounds == Bounds::stated) {
        accessor.low.assign(values.data(), values.data() + width);
        accessor.high = accessor.low;
        widen_bounds(accessor.low, accessor.high, values);
    }
    return share(std::move(accessor));
}

Index BufferBuilder::add_integers(std::span<const Index> values, std::size_t width,
                                  Component component, Use use) {
    return share(component == Component::u32
                     ? store(bytes_of(values), {component}, width, use)
                     : store(narrowed_bytes(values, component), {component}, width, use));
}

Index BufferBuilder::add_sparse(std::size_t count, std::span<const Index> places,
                                std::span<const float> values, Bounds bounds) {
    const Index view_of_places = add_view(bytes_of(places));
    Accessor accessor = store(bytes_of(values), {}, values.size() / places.size(), Use::other);
    accessor.count = count;
    accessor.sparse_places = view_of_places;
    accessor.sparse_count = places.size();
    if (bounds == Bounds::stated) {
        accessor.low = accessor.high = std::vector<float>(accessor.width);
        widen_bounds(accessor.low, accessor.high, values);
    }
    return append(accessors_, std::move(accessor));
}

Index BufferBuilder::add_packed(std::string_view bytes, Component component, std::size_t width,
                                Use use) {
    return append(accessors_, store(bytes, {component}, width, use));
}

Index BufferBuilder::named(Index accessor, Names names) {
    const Names present{accessors_[accessor].name, accessors_[accessor].data.name};
    if (present != Names{} && present != names)
        accessor = append(accessors_, Accessor(accessors_[accessor]));
    accessors_[accessor].name = std::move(names.accessor);
    accessors_[accessor].data.name = std::move(names.view);
    return accessor;
}

void BufferBuilder::annotate(Index accessor, std::string_view key, std::string json_text) {
    accessors_[accessor].more.emplace_back(key, std::move(json_text));
}

void BufferBuilder::annotate_buffer(std::string_view key, std::string json_text) {
    more_.emplace_back(key, std::move(json_text));
}

void BufferBuilder::describe(json::Writer& json, const Accessor& accessor, Index view,
                             std::size_t offset) {
    json.field("componentType", static_cast<int>(accessor.storage.component));
    if (accessor.storage.is_normalised) json.field("normalized", true);
    json.field("type", type_name(accessor.width)).field("count", accessor.count);
    if (accessor.sparse_count == 0) {
        json.field("bufferView", view);
        if (offset > 0) json.field("byteOffset", offset);
    } else {
        json.key("sparse").begin_object().field("count", accessor.sparse_count);
        json.key("indices").begin_object().field("bufferView", accessor.sparse_places);
        json.field("componentType", static_cast<int>(Component::u32)).end();
        json.key("values").begin_object().field("bufferView", view).end().end();
    }
    write_list(json, "min", accessor.low);
    write_list(json, "max", accessor.high);
    if (!accessor.name.empty()) json.key("name").verbatim(accessor.name);
    write_further_members(json, accessor.more);
}

void BufferBuilder::describe(json::Writer& json, std::string_view uri) const {
    // Keys come in thousands of short runs, so a run goes on in the view of the one before.
    const auto continues = [](const View& view, const View& next) {
        return view.use == Use::keys && next.use == Use::keys && view.name == next.name &&
               next.offset == (view.offset + view.size + 3) / 4 * 4;
    };
    std::vector<View> views = views_;
    write_objects(json, "accessors", accessors_, [&](const Accessor& accessor) {
        const View& data = accessor.data;
        if (views.empty() || !continues(views.back(), data)) views.push_back(data);
        views.back().size = data.offset + data.size - views.back().offset;
        describe(json, accessor, count_of(views) - 1, data.offset - views.back().offset);
    });
    write_objects(json, "bufferViews", views, [&](const View& view) {
        json.field("buffer", 0).field("byteOffset", view.offset).field("byteLength", view.size);
        if (view.use == Use::vertices) json.field("target", vertex_buffer_target);
        if (view.use == Use::indices) json.field("target", index_buffer_target);
        if (view.stride > 0) json.field("byteStride", view.stride);
        if (!view.name.empty()) json.key("name").verbatim(view.name);
    });
    if (views.empty()) return;
    json.key("buffers").begin_array().begin_object().field("byteLength", bytes_.size());
    if (!uri.empty()) json.field("uri", uri);
    write_further_members(json, more_);
    json.end().end();
}

}  // namespace rigmill::gltf
