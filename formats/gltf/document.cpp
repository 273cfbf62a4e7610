#include "formats/gltf/document.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/common/memory_estimate.h"
#include "formats/common/textures/load.h"
#include "formats/gltf/container.h"
#include "formats/gltf/packaging.h"
#include "formats/gltf/uri.h"
#include "lib/core/file_identity.h"

namespace rigmill::gltf {
namespace {

// glTF itself needs about ten levels. Copying and printing a tree recurse, so --max-depth cannot
// raise this.
constexpr std::size_t deepest_json = 200;

void check_tree_size(std::string_view text, const Limits& limits) {
    constexpr std::uint64_t bytes_per_value = 96;
    std::uint64_t values = 0;
    std::size_t depth = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (c == '"') in_string = !in_string;
        if (!in_string && (c == ',' || c == '[' || c == '{')) ++values;
        if (in_string) {
            i += c == '\\' ? 1 : 0;
        } else if (c == ']' || c == '}') {
            depth -= depth > 0 ? 1 : 0;
        } else if ((c == '[' || c == '{') && ++depth > deepest_json) {
            throw Error("limit", {}, fmt::format("the JSON nests over {} deep", deepest_json));
        }
    }
    check_memory_estimate(values * bytes_per_value, "the tree of JSON values", limits);
}

nlohmann::json parse_json(const std::string& text, const Limits& limits) {
    check_tree_size(text, limits);
    try {
        return nlohmann::json::parse(text);
    } catch (const nlohmann::json::exception& error) {
        const std::string_view message = error.what();
        const std::string_view reason = message.substr(message.find("] ") + 2, 160);
        throw Error("syntax", {}, fmt::format("this is not JSON: {}", reason));
    }
}

// What only refines the look can be done without; compressed geometry cannot.
bool can_read_despite(std::string_view extension) {
    return std::ranges::any_of(std::array{"KHR_materials_", "KHR_texture_", "EXT_texture_",
                                          "KHR_lights_", "KHR_mesh_quantization"},
                               [&](const char* prefix) { return extension.starts_with(prefix); });
}

void check_support(const Element& root) {
    const std::string_view version = root["asset"]["version"].required().text();
    if (!version.starts_with("2.")) {
        throw Error("unsupported-version", {},
                    fmt::format("this is glTF {}, and only version 2 is read", version));
    }
    for (const Element& extension : root["extensionsRequired"].items()) {
        if (can_read_despite(extension.text())) continue;
        throw Error("unsupported-extension", {},
                    fmt::format("the file cannot be read without {}", extension.text()),
                    "export it again without that extension");
    }
}

std::string load_buffer(const ReadJob& job, const Element& buffer, std::string_view own_chunk) {
    const Element uri = buffer["uri"];
    if (!uri) return std::string(own_chunk);
    if (is_data_uri(uri.text())) {
        std::optional<std::string> bytes = decode_data_uri(uri.text());
        if (!bytes) uri.fail("is not base64");
        return std::move(*bytes);
    }
    const std::string name = uri_to_path(uri.text());
    const Path folder = job.path.parent_path();
    std::optional<Path> file = find_ignoring_case(folder, name);
    if (!file) file = find_ignoring_case(folder, base_name(name));
    if (!file) throw Error("missing-file", {}, fmt::format("cannot find its buffer '{}'", name));
    // Whatever the file holds goes into the output as it is.
    if (!lies_within(real_path(*file), real_path(folder)))
        job.diagnostics.warn(
            "outside-file", {.file = path_to_utf8(*file)},
            fmt::format("{} takes this file as a buffer, from outside its own folder",
                        path_to_utf8(job.path.filename())),
            "its contents go into the output; --confine DIR forbids that");
    return std::string(job.read_side_file(*file).bytes());
}

void load_buffers(Document& document, const ReadJob& job, std::string_view own_chunk) {
    std::uint64_t total = 0;
    for (const Element& buffer : document.root()["buffers"].items()) {
        std::string bytes = load_buffer(job, buffer, document.buffers.empty() ? own_chunk : "");
        job.options.limits.check_bytes(total += bytes.size(), "the buffers");
        const std::uint64_t size = buffer["byteLength"].whole();
        if (size > bytes.size())
            buffer["byteLength"].fail(
                fmt::format("is {}, but the data has {}", size, bytes.size()));
        bytes.resize(size);
        document.buffers.push_back(std::move(bytes));
    }
}

// Lays the buffers end to end, and moves the views along.
std::string join_buffers(const Document& document, nlohmann::json& tree) {
    std::string joined;
    std::vector<std::size_t> starts;
    for (const std::string& buffer : document.buffers) {
        pad_to_word(joined);
        starts.push_back(joined.size());
        joined += buffer;
    }
    const Element views = document.root()["bufferViews"];
    for (Index i = 0; i < views.size(); ++i) {
        const Element view = views.item(i);
        const Index buffer = view["buffer"].required().index_into(document.root()["buffers"]);
        if (buffer == 0) continue;
        tree["bufferViews"][i]["buffer"] = 0;
        tree["bufferViews"][i]["byteOffset"] = starts[buffer] + view["byteOffset"].whole(0);
    }
    return joined;
}

void repack_images(const WriteJob& job, nlohmann::json& tree, std::string& buffer) {
    TextureImages images = images_of(job.scene.textures, job.diagnostics, job.options.limits);
    for (Index i = 0; i < count_of(job.scene.textures); ++i) {
        if (!job.scene.textures[i].embedded.empty()) continue;
        const PackedImage packed = pack_image(job, i, images);
        nlohmann::json& image = tree["images"][i];
        if (packed.bytes.empty()) {
            image["uri"] = packed.uri;
            continue;
        }
        pad_to_word(buffer);
        image.erase("uri");
        image["mimeType"] = packed.mime_type;
        image["bufferView"] = tree["bufferViews"].size();
        tree["bufferViews"].push_back(
            {{"buffer", 0}, {"byteOffset", buffer.size()}, {"byteLength", packed.bytes.size()}});
        buffer += packed.bytes;
    }
}

}  // namespace

std::string_view Document::view_bytes(const Element& view) const {
    const std::string_view buffer =
        buffers[view["buffer"].required().index_into(root()["buffers"])];
    const std::uint64_t offset = view["byteOffset"].whole(0);
    const std::uint64_t size = view["byteLength"].whole();
    if (offset + size > buffer.size()) view.fail("reaches past the end of its buffer");
    return buffer.substr(offset, size);
}

std::shared_ptr<Document> parse_document(const ReadJob& job) {
    auto document = std::make_shared<Document>();
    document->is_binary = is_glb(job.bytes);
    document->has_raw_colours = job.options.raw_colours;
    document->limits = job.options.limits;
    const Chunks chunks = document->is_binary ? split_glb(job.bytes) : Chunks{job.bytes};
    document->other_chunks = chunks.others;

    std::string storage;
    document->text = to_utf8(plain_text(chunks.json, storage), job.options.codepage);
    document->tree = std::make_shared<nlohmann::json>(parse_json(document->text, document->limits));
    check_support(document->root());
    load_buffers(*document, job, chunks.binary);
    return document;
}

std::string write_document(const Document& document, const WriteJob& job) {
    nlohmann::json tree = *document.tree;
    std::string buffer = join_buffers(document, tree);
    repack_images(job, tree, buffer);
    if (buffer.empty()) {
        tree.erase("buffers");
    } else {
        nlohmann::json entry = document.buffers.empty() ? nlohmann::json() : tree["buffers"][0];
        entry["byteLength"] = buffer.size();
        entry["uri"] = buffer_uri(job);
        if (wants_glb(job)) entry.erase("uri");
        tree["buffers"] = nlohmann::json::array({entry});
    }
    std::string text =
        tree == *document.tree ? document.text : tree.dump(wants_glb(job) ? -1 : 2) + '\n';
    return package(job, std::move(text), std::move(buffer), document.other_chunks);
}

}  // namespace rigmill::gltf
