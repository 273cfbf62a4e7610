#include <algorithm>
#include <charconv>
#include <map>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "formats/gltf/constants.h"
#include "formats/gltf/read.h"
#include "lib/mesh/normals.h"

namespace rigmill::gltf {
namespace {

using Usage = VertexData::Usage;

// The n of a name that is `prefix` and then n.
std::optional<Index> set_after(std::string_view prefix, std::string_view name) {
    Index set = 0;
    const char* end = name.data() + name.size();
    if (!name.starts_with(prefix)) return std::nullopt;
    const auto [stop, error] = std::from_chars(name.data() + prefix.size(), end, set);
    return stop == end && error == std::errc() ? std::optional(set) : std::nullopt;
}

constexpr Index most_uv_sets_read = 256;

// Whether a Mesh has no member of its own for the attribute.
bool is_vertex_data(std::string_view name) {
    return name != "POSITION" && name != "NORMAL" && name != "COLOR_0" &&
           set_after("TEXCOORD_", name).value_or(no_index) >= most_uv_sets_read &&
           !set_after("JOINTS_", name) && !name.starts_with("WEIGHTS_");
}

// Turns a run of indices into faces, as the primitive's mode has it.
void add_faces(Mesh& mesh, const std::vector<Index>& run, Mode mode) {
    const auto add = [&](std::initializer_list<std::size_t> places) {
        for (const std::size_t place : places) mesh.corners.push_back(run[place]);
        mesh.face_sizes.push_back(count_of(places));
    };
    for (std::size_t i = 0; i < run.size(); ++i) {
        switch (mode) {
            case Mode::points: add({i}); break;
            case Mode::lines:
                if (i % 2 == 1) add({i - 1, i});
                break;
            case Mode::line_loop: add({i, (i + 1) % run.size()}); break;
            case Mode::line_strip:
                if (i >= 1) add({i - 1, i});
                break;
            case Mode::triangles:
                if (i % 3 == 2) add({i - 2, i - 1, i});
                break;
            case Mode::triangle_strip:
                if (i >= 2) add({i - 2, i - 1 + i % 2, i - i % 2});
                break;
            case Mode::triangle_fan:
                if (i >= 2) add({0, i - 1, i});
                break;
        }
    }
}

// Joins a mesh's primitives. Where only some have an attribute, the others get a neutral value.
class MeshReader {
public:
    MeshReader(Input& in, const Element& source) : in_(in), source_(source) {}

    Mesh read(const Element& skin) {
        mesh_.name = source_["name"].text();
        if (skin) add_bones(skin);
        for (const Element& primitive : source_["primitives"].items()) add_primitive(primitive);
        fill_gaps();
        make_targets_absolute();
        if (std::ranges::count(mesh_.face_materials, no_index) == std::ssize(mesh_.face_materials))
            mesh_.face_materials.clear();
        if (mesh_.normals.empty()) mesh_.smoothing_groups.resize(mesh_.face_sizes.size());  // Flat.
        return std::move(mesh_);
    }

private:
    struct Span {
        Index first = 0;
        Index count = 0;
    };

    void add_bones(const Element& skin) {
        const Element joints = skin["joints"];
        const Element matrices = skin["inverseBindMatrices"];
        in_.accessors.charge(joints.size() * 32.0);
        const auto inverse_binds = matrices ? in_.accessors.elements<Mat4>(matrices)
                                            : std::vector<Mat4>(joints.size(), Mat4(1));
        if (inverse_binds.size() < joints.size()) matrices.fail("has fewer matrices than joints");
        for (Index i = 0; i < joints.size(); ++i) {
            const Index node = in_.node_of[joints.item(i).required().index_into(in_.root["nodes"])];
            mesh_.bones.push_back({in_.scene.nodes[node].name, node, inverse_binds[i]});
        }
    }

    void add_primitive(const Element& primitive) {
        if (!primitive["attributes"]["POSITION"]) {
            return in_.diagnostics.warn("dropped", {}, "dropped a primitive without positions");
        }
        // Primitives often share their vertices.
        const auto [entry, is_new] = vertices_of_.try_emplace(primitive["attributes"].json_text() +
                                                              primitive["targets"].json_text());
        if (is_new) entry->second = add_vertices(primitive);
        const Span vertices = entry->second;

        const Element indices = primitive["indices"];
        std::vector<Index> run =
            indices ? in_.accessors.integers(indices, 1) : std::vector<Index>(vertices.count);
        if (!indices) std::iota(run.begin(), run.end(), Index{0});
        for (Index& index : run) {
            if (index >= vertices.count) indices.fail("has an index past the last vertex");
            index += vertices.first;
        }
        const std::uint64_t mode = primitive["mode"].whole(static_cast<int>(Mode::triangles));
        if (mode > static_cast<int>(Mode::triangle_fan)) primitive["mode"].fail("is no mode");
        if (!indices || static_cast<Mode>(mode) != Mode::triangles)
            in_.accessors.charge(static_cast<double>(run.size()) * 3);
        add_faces(mesh_, run, static_cast<Mode>(mode));
        mesh_.face_materials.resize(mesh_.face_sizes.size(),
                                    primitive["material"].index_into(in_.root["materials"]));
    }

    Span add_vertices(const Element& primitive) {
        const Element attributes = primitive["attributes"];
        const std::vector<Vec3> positions = in_.accessors.elements<Vec3>(attributes["POSITION"]);
        span_ = {count_of(mesh_.positions), count_of(positions)};
        mesh_.positions.insert(mesh_.positions.end(), positions.begin(), positions.end());
        if (!attributes["NORMAL"]) without_normals_.push_back(span_);

        for (const auto& [name, reference] : attributes.members())
            if (name != "POSITION") add_attribute(attributes, name, reference);
        const Element targets = primitive["targets"];
        if (targets.size() > mesh_.targets.size()) mesh_.targets.resize(targets.size());
        for (Index i = 0; i < targets.size(); ++i) {
            add_values(mesh_.targets[i].positions, targets.item(i)["POSITION"]);
            const Element normals = targets.item(i)["NORMAL"];
            add_values(mesh_.targets[i].normals, normals);
            if (normals.follow("accessors")["normalized"].flag()) has_rounded_offsets_ = true;
        }
        return span_;
    }

    void add_attribute(const Element& attributes, std::string_view name, const Element& reference) {
        const Index uv_set = set_after("TEXCOORD_", name).value_or(no_index);
        if (name == "NORMAL") {
            add_values(mesh_.normals.values, reference);
        } else if (name == "COLOR_0") {
            add_colours(reference);
        } else if (uv_set < most_uv_sets_read) {
            if (uv_set >= mesh_.uv_sets.size()) mesh_.uv_sets.resize(uv_set + 1);
            add_values(mesh_.uv_sets[uv_set].values, reference);
        } else if (const auto set = set_after("JOINTS_", name)) {
            const std::string weights = fmt::format("WEIGHTS_{}", *set);
            if (!mesh_.bones.empty()) add_influences(reference, attributes[weights]);
        } else if (is_vertex_data(name)) {
            add_vertex_data(name, reference);
        }
    }

    // Appends `values`, which are `width` for each vertex of the current span.
    template <class T>
    void extend(std::vector<T>& all, const std::vector<T>& values, const Element& reference,
                const T& neutral = T(0), std::size_t width = 1) {
        require_count(values.size() / width, reference);
        grow(all, span_.first * width, neutral);
        all.insert(all.end(), values.begin(), values.end());
    }

    template <class T>
    void grow(std::vector<T>& values, std::size_t size, const T& neutral = T(0)) {
        in_.accessors.charge(static_cast<double>((size - values.size()) * sizeof(T)) /
                             sizeof(float));
        values.resize(size, neutral);
    }

    void require_count(std::size_t count, const Element& reference) const {
        if (count != span_.count) reference.fail("does not have a value for each position");
    }

    template <class T>
    void add_values(std::vector<T>& all, const Element& reference) {
        if (reference) extend(all, in_.accessors.elements<T>(reference), reference);
    }

    void add_colours(const Element& reference) {
        std::vector<Vec4> colours;
        if (AccessorReader::width_of(reference) == 3)
            for (const Vec3& rgb : in_.accessors.elements<Vec3>(reference))
                colours.emplace_back(rgb, 1);
        else
            colours = in_.accessors.elements<Vec4>(reference);
        for (Vec4& colour : colours) colour = in_.displayed(colour);
        extend(mesh_.colours.values, colours, reference, Vec4(1));
    }

    void add_vertex_data(std::string_view name, const Element& reference) {
        const auto width = static_cast<Index>(AccessorReader::width_of(reference));
        const auto [entry, is_new] = data_of_.try_emplace(name, count_of(mesh_.vertex_data));
        if (is_new) mesh_.vertex_data.push_back(vertex_data_named(name, width));
        VertexData& data = mesh_.vertex_data[entry->second];
        extend(data.values, in_.accessors.floats(reference, data.width), reference, 0.0f,
               data.width);
    }

    VertexData vertex_data_named(std::string_view name, Index width) const {
        if (name == "TANGENT") return {Usage::tangent, 0, width};
        if (const auto set = set_after("COLOR_", name)) return {Usage::colour, *set, width};
        for (std::size_t usage = 0; usage < vertex_data_prefixes.size(); ++usage)
            if (const auto set = set_after(vertex_data_prefixes[usage], name))
                return {static_cast<Usage>(usage), *set, width};
        return {Usage::other, count_of(mesh_.vertex_data), width};
    }

    void add_influences(const Element& joints_reference, const Element& weights_reference) {
        const std::vector<Index> joints = in_.accessors.integers(joints_reference, 4);
        const std::vector<float> weights = in_.accessors.floats(weights_reference, 4);
        require_count(joints.size() / 4, joints_reference);
        require_count(weights.size() / 4, weights_reference);
        for (std::size_t i = 0; i < joints.size(); ++i) {
            if (weights[i] == 0) continue;
            if (joints[i] >= mesh_.bones.size())
                joints_reference.fail("has a joint that its skin lacks");
            Bone& bone = mesh_.bones[joints[i]];
            bone.vertices.push_back(span_.first + static_cast<Index>(i / 4));
            bone.weights.push_back(weights[i]);
        }
    }

    void fill_gaps() {
        const std::size_t count = mesh_.positions.size();
        if (count == 0) mesh_.uv_sets.clear();
        for (Attribute<Vec2>& uvs : mesh_.uv_sets) grow(uvs.values, count);
        for (VertexData& data : mesh_.vertex_data) grow(data.values, count * data.width);
        if (!mesh_.colours.empty()) grow(mesh_.colours.values, count, Vec4(1));
        if (mesh_.normals.empty() || without_normals_.empty()) return;

        grow(mesh_.normals.values, count);
        const std::vector<Vec3> computed = smooth_normals(mesh_, mesh_.positions);
        for (const Span gap : without_normals_)
            std::copy_n(computed.begin() + gap.first, gap.count,
                        mesh_.normals.values.begin() + gap.first);
    }

    void make_targets_absolute() {
        const auto add_base = [&](std::vector<Vec3>& offsets, const std::vector<Vec3>& base) {
            grow(offsets, base.size());
            for (std::size_t i = 0; i < base.size(); ++i) offsets[i] += base[i];
        };
        const Element extras = source_["extras"];
        for (Index i = 0; i < count_of(mesh_.targets); ++i) {
            MorphTarget& target = mesh_.targets[i];
            add_base(target.positions, mesh_.positions);
            if (mesh_.normals.empty()) target.normals.clear();
            if (!target.normals.empty()) add_base(target.normals, mesh_.normals.values);
            if (has_rounded_offsets_)  // They may have been shortened to fit.
                for (Vec3& normal : target.normals) normal = unit_or(normal, normal);
            if (!extras.is_object() || !extras[target_names_extra].is_array()) continue;
            if (const Element name = extras[target_names_extra].item(i); name.is_text())
                target.name = name.text();
        }
    }

    Input& in_;
    Element source_;
    Mesh mesh_;
    Span span_;  ///< The vertices that are being read.
    std::vector<Span> without_normals_;
    bool has_rounded_offsets_ = false;  ///< Of the normals of any morph target.
    std::map<std::string, Span> vertices_of_;
    std::map<std::string_view, Index> data_of_;
};

}  // namespace

Mesh read_mesh(Input& in, const Element& mesh, const Element& skin) {
    return MeshReader(in, mesh).read(skin);
}

std::vector<Element> primitives_with_positions(const Element& mesh) {
    std::vector<Element> primitives = mesh["primitives"].items();
    std::erase_if(primitives, [](const Element& p) { return !p["attributes"]["POSITION"]; });
    return primitives;
}

std::vector<std::string_view> names_of_vertex_data(const Element& mesh) {
    std::vector<std::string_view> names;
    std::set<std::string_view> seen;
    for (const Element& primitive : primitives_with_positions(mesh))
        for (const auto& [name, reference] : primitive["attributes"].members())
            if (is_vertex_data(name) && seen.insert(name).second) names.push_back(name);
    return names;
}

}  // namespace rigmill::gltf
