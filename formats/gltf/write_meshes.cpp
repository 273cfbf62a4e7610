#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "formats/gltf/read.h"
#include "formats/gltf/vertex_packer.h"
#include "formats/gltf/write.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/mesh/weld.h"
#include "lib/scene/axes.h"
#include "lib/scene/faces.h"

namespace rigmill::gltf {
namespace {

using Use = BufferBuilder::Use;

constexpr Index joints_per_set = 4;

// A mesh without normals is smooth to us and flat to glTF.
bool needs_computed_normals(const Mesh& mesh) {
    const auto is_flat = [](Index group) { return group == 0; };
    const std::vector<Index>& groups = mesh.smoothing_groups;
    return mesh.normals.empty() && triangle_count(mesh) > 0 &&
           (groups.empty() || !std::ranges::all_of(groups, is_flat));
}

bool is_one_primitive(const Mesh& mesh) {
    const auto is_uniform = [](const std::vector<Index>& values) {
        return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
    };
    return mesh.face_sizes.front() <= 3 && is_uniform(mesh.face_sizes) &&
           is_uniform(mesh.face_materials);
}

bool has_one_index(const Mesh& mesh) {
    bool shared = true;
    for_each_attribute(mesh, [&](const auto& attribute) {
        shared &= attribute.indices.empty() || (attribute.values.size() == mesh.positions.size() &&
                                                attribute.indices == mesh.corners);
    });
    return shared;
}

FaceGroups faces_by_primitive(const Mesh& mesh) {
    FaceGroups groups;
    for (const std::vector<Index>& faces : faces_by_material(mesh)) {
        std::array<std::vector<Index>, 3> by_kind;  // Polygons, lines and points.
        for (const Index face : faces)
            by_kind[3 - std::min(mesh.face_sizes[face], 3u)].push_back(face);
        for (std::vector<Index>& kind : by_kind)
            if (!kind.empty()) groups.push_back(std::move(kind));
    }
    return groups;
}

// Parts with one material, one kind of face and one index for all attributes.
std::vector<Mesh> cut_into_primitives(Mesh mesh, bool mirror, bool weld) {
    if (needs_computed_normals(mesh)) {
        mesh.normals = computed_normals(mesh);
        for (MorphTarget& target : mesh.targets)
            if (mesh.normals.indices.empty())
                target.normals = smooth_normals(mesh, target.positions);
    }
    if (weld) weld_vertices(mesh);
    Scene holder;
    std::vector<Mesh>& parts = holder.meshes;
    if (const FaceGroups groups = faces_by_primitive(mesh); groups.size() > 1)
        parts = extract_meshes(mesh, groups);
    else
        parts.push_back(std::move(mesh));
    for (Mesh& part : parts) {
        if (part.face_sizes.front() >= 3) triangulate(part);
        unify_vertices(part);
    }
    if (mirror) change_axes(holder, mirror_z);
    return std::move(parts);
}

// Leaves the bits alone where the validator would: within what six decimals can round away.
Vec3 as_direction(const Vec3& v, const Vec3& fallback) {
    return std::abs(dot(v, v) - 1) < 1e-5f ? v : unit_or(v, fallback);
}

std::vector<Vec3> unit_normals(const Mesh& mesh) {
    std::vector<Vec3> normals = mesh.normals.values;
    std::vector<Vec3> computed;
    for (std::size_t i = 0; i < normals.size(); ++i) {
        normals[i] = as_direction(normals[i], Vec3(0));
        if (normals[i] != Vec3(0)) continue;
        if (computed.empty()) computed = smooth_normals(mesh, mesh.positions);
        normals[i] = unit_or(computed[i], Vec3(0, 1, 0));
    }
    return normals;
}

// What a mesh that is written anew still takes from its glTF source: names.
struct SourceMesh {
    std::vector<std::string_view> data_names;
    std::map<Index, Element> primitives;  // The first with each of the scene's materials.

    SourceMesh(const CarryOver& carried, Index index, const Mesh& mesh)
        : data_names(carried.vertex_data_names(index)) {
        for (const Element& primitive :
             primitives_with_positions(carried.item("meshes", mesh.origin)))
            primitives.try_emplace(carried.material_now(primitive["material"]), primitive);
    }

    Element primitive_with(Index material) const {
        const auto found = primitives.find(material);
        return found == primitives.end() ? Element() : found->second;
    }
};

class PrimitiveWriter {
public:
    PrimitiveWriter(Output& out, VertexPacker& packer, const Layout::Mesh& placed, const Mesh& part,
                    const SourceMesh& source)
        : out_(out),
          packer_(packer),
          placed_(placed),
          mesh_(part),
          data_names_(source.data_names),
          old_(source.primitive_with(part.material_of(0))),
          normals_(unit_normals(part)) {}

    void write(const WrittenMaterials& materials) {
        Index material = mesh_.material_of(0);
        if (material == no_index) material = materials.for_bare_faces;
        out_.json.key("attributes").begin_object();
        add("POSITION", packer_.positions(mesh_.positions));
        if (!normals_.empty()) add("NORMAL", packer_.normals(normals_));
        add_uv_sets(material == no_index ? 0 : materials.uv_sets_needed[material]);
        add_colours();
        add_vertex_data();
        if (!placed_.joint_of_bone.empty()) add_influences();
        out_.json.end();

        // The largest value of a type restarts a strip, and so is no index.
        const Component type = mesh_.positions.size() <= 0xFFFF ? Component::u16 : Component::u32;
        out_.json.field("indices", out_.copier.named_like(out_.buffer.add_integers(
                                                              mesh_.corners, 1, type, Use::indices),
                                                          old_["indices"]));
        if (const Index size = mesh_.face_sizes.front(); size < 3)
            out_.json.field("mode", static_cast<int>(size == 1 ? Mode::points : Mode::lines));
        write_index(out_.json, "material", material);
        add_targets();
    }

private:
    void add(std::string_view name, Index accessor) {
        out_.json.field(name, out_.copier.named_like(accessor, old_attributes_[name]));
    }

    // A set that the material looks up must exist. Direct3D takes a missing one as zeros.
    void add_uv_sets(Index needed) {
        for (Index set = 0; set < std::max(needed, count_of(mesh_.uv_sets)); ++set) {
            const std::string name = fmt::format("TEXCOORD_{}", set);
            if (set < mesh_.uv_sets.size())
                add(name, packer_.uvs(mesh_.uv_sets[set].values));
            else
                add(name, packer_.uvs(std::vector<Vec2>(mesh_.positions.size(), Vec2(0))));
        }
    }

    void add_colours() {
        if (mesh_.colours.empty()) return;
        std::vector<Vec4> colours = mesh_.colours.values;
        for (Vec4& colour : colours) colour = out_.linear(glm::clamp(colour, 0.0f, 1.0f));
        add("COLOR_0", packer_.colours(colours));
    }

    std::string name_of(const VertexData& data) const {
        const auto index = static_cast<std::size_t>(&data - mesh_.vertex_data.data());
        const std::string_view old = index < data_names_.size() ? data_names_[index] : "";
        // Any other name is one that glTF allows only in a form that this data lacks.
        if (old.starts_with('_') || (old.starts_with("COLOR_") && !mesh_.colours.empty()))
            return std::string(old);
        return fmt::format("{}{}", vertex_data_prefixes[static_cast<int>(data.usage)], data.set);
    }

    void add_vertex_data() {
        std::set<std::string> names;
        for (const VertexData& data : mesh_.vertex_data) {
            const bool is_standard = data.usage == VertexData::Usage::tangent && data.set == 0 &&
                                     data.width == 4 && !normals_.empty();
            const std::string name = is_standard ? "TANGENT" : name_of(data);
            if (data.width > 4 || !names.insert(name).second)
                out_.job.dropped("vertex data of over four numbers, or for a set already taken",
                                 "glTF has no place for that");
            else if (is_standard)
                add(name, packer_.tangents(unit_tangents(data)));
            else
                add(name, out_.buffer.add_floats(data.values, data.width, Use::vertices));
        }
    }

    static std::vector<Vec4> unit_tangents(const VertexData& data) {
        std::vector<Vec4> tangents;
        for (std::size_t i = 0; i < data.values.size(); i += 4) {
            const float* v = &data.values[i];
            tangents.emplace_back(as_direction({v[0], v[1], v[2]}, {1, 0, 0}), v[3] < 0 ? -1 : 1);
        }
        return tangents;
    }

    void add_influences() {
        Influences influences = strongest_influences(mesh_, no_index);
        packer_.round_weights(influences);
        const Index slots = influences.per_vertex;
        const Component type = placed_.joint_count <= 256 ? Component::u8 : Component::u16;
        for (Index first = 0; first < std::max(slots, 1u); first += joints_per_set) {
            std::vector<Index> joints(mesh_.positions.size() * joints_per_set);
            std::vector<Vec4> weights(mesh_.positions.size(), Vec4(0));
            for (std::size_t v = 0; v < weights.size(); ++v) {
                for (Index i = 0; i < joints_per_set && first + i < slots; ++i) {
                    const std::size_t slot = v * slots + first + i;
                    if (!(influences.weights[slot] > 0)) break;
                    joints[v * joints_per_set + i] = placed_.joint_of_bone[influences.bones[slot]];
                    weights[v][static_cast<int>(i)] = influences.weights[slot];
                }
                if (first == 0 && weights[v].x == 0) {
                    joints[v * joints_per_set] =
                        placed_.loose_joint == no_index ? 0 : placed_.loose_joint;
                    weights[v].x = 1;
                }
            }
            add(fmt::format("JOINTS_{}", first / joints_per_set),
                out_.buffer.add_integers(joints, joints_per_set, type, Use::vertices));
            add(fmt::format("WEIGHTS_{}", first / joints_per_set), packer_.weights(weights));
        }
    }

    void add_targets() {
        // Players want the same attributes in every target.
        const bool with_normals = std::ranges::any_of(
            mesh_.targets, [](const MorphTarget& target) { return !target.normals.empty(); });
        write_objects(out_.json, "targets", mesh_.targets, [&](const MorphTarget& target) {
            old_attributes_ =
                old_["targets"].item(static_cast<std::size_t>(&target - mesh_.targets.data()));
            add("POSITION", packer_.target_positions(mesh_.positions, target.positions));
            if (!with_normals) return;
            std::vector<Vec3> normals = normals_;
            for (std::size_t i = 0; i < target.normals.size(); ++i)
                normals[i] = as_direction(target.normals[i], normals_[i]);
            add("NORMAL", packer_.target_normals(normals_, normals));
        });
    }

    Output& out_;
    VertexPacker& packer_;
    const Layout::Mesh& placed_;
    const Mesh& mesh_;
    std::span<const std::string_view> data_names_;
    Element old_;                                  // The source's primitive, if any.
    Element old_attributes_ = old_["attributes"];  // Later those of each target.
    std::vector<Vec3> normals_;
};

void write_mesh_extras(Output& out, const Mesh& mesh) {
    if (mesh.targets.empty()) return out.carried.write_extras(out.json, "meshes", mesh.origin);
    out.json.key("extras").begin_object().key(target_names_extra).begin_array();
    for (const MorphTarget& target : mesh.targets)
        out.json.value(to_utf8(target.name, out.job.scene.source.codepage));
    out.json.end();
    out.carried.write_extras_members(out.json, "meshes", mesh.origin);
    out.json.end();
}

}  // namespace

void write_meshes(Output& out, const Layout& layout, const WrittenMaterials& materials) {
    const bool weld = out.job.options.compact;
    VertexPacker packer(out);
    write_objects(out.json, "meshes", layout.meshes, [&](const Layout::Mesh& placed) {
        packer.start(placed);
        const Mesh& mesh = out.job.scene.meshes[placed.source];
        const SourceMesh source(out.carried, placed.source, mesh);
        const auto write_primitives = [&](std::span<const Mesh> parts) {
            write_objects(out.json, "primitives", parts, [&](const Mesh& part) {
                PrimitiveWriter(out, packer, placed, part, source).write(materials);
            });
        };
        out.write_name(mesh.name);
        if (copy_primitives(out, placed)) return write_mesh_extras(out, mesh);
        if (is_one_primitive(mesh) && has_one_index(mesh) && !needs_computed_normals(mesh) &&
            !placed.is_mirrored && !weld)
            write_primitives({&mesh, 1});  // Spares a copy of it.
        else
            write_primitives(cut_into_primitives(mesh, placed.is_mirrored, weld));
        write_mesh_extras(out, mesh);
    });
    packer.report();
}

}  // namespace rigmill::gltf
