#include "formats/mdl/body.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <glm/gtc/packing.hpp>

#include "formats/mdl/weights.h"
#include "lib/anim/pose.h"
#include "lib/core/text.h"

namespace rigmill::mdl {
namespace {

// A corner or a vertex takes the memory of about so many pixels.
constexpr double elements_per_corner = 8;

class MeshReader {
public:
    MeshReader(const Scene& scene, std::span<const Mat4> bind, std::span<const Mat4> inverse_binds,
               const StudioFile& file, Diagnostics& diagnostics, Budget& budget)
        : scene_(scene),
          bind_(bind),
          inverse_binds_(inverse_binds),
          file_(file),
          diagnostics_(diagnostics),
          budget_(budget) {}

    Mesh read(const BodyModel& model, std::span<const SkinSlot> slots) {
        mesh_ = {.name = model.name.text(), .uv_sets = {{}}};
        read_positions(model);
        read_normals(model);
        for (const MeshRecord& record : file_.read<MeshRecord>(model.meshes, "meshes")) {
            const bool has_slot = static_cast<Index>(record.skin_slot) < slots.size();
            read_commands(record, has_slot ? slots[record.skin_slot] : SkinSlot());
        }
        return std::move(mesh_);
    }

private:
    // Fills `values` with vectors in their bones' spaces, and returns the bone of each.
    std::vector<std::uint8_t> read_vectors(std::vector<Vec3>& values, Table vectors,
                                           std::int32_t bones_offset) {
        values = file_.read<Vec3>(vectors, "vertices");
        budget_.spend(vectors.count * elements_per_corner);
        for (Vec3& value : values) {
            if (quake::is_finite(value)) continue;
            diagnostics_.warn("not-finite", {},
                              "a position or normal is not finite, and is taken as 0");
            value = Vec3(0);
        }
        auto bones = file_.read<std::uint8_t>({vectors.count, bones_offset}, "vertices' bones");
        if (!bones.empty() && std::ranges::max(bones) >= bind_.size()) {
            throw Error("bad-index", at_offset(bones_offset),
                        fmt::format("a vertex is on bone {}, and there are {}",
                                    std::ranges::max(bones), bind_.size()));
        }
        return bones;
    }

    void read_positions(const BodyModel& model) {
        const std::vector<std::uint8_t> nodes =
            read_vectors(mesh_.positions, {model.position_count, model.positions_offset},
                         model.position_bones_offset);
        if (!inverse_binds_.empty())
            return read_weights(mesh_, model, file_, scene_, inverse_binds_);
        std::array<Index, 256> bone_of_node{};
        bone_of_node.fill(no_index);
        for (Index v = 0; v < count_of(nodes); ++v) {
            const Index node = nodes[v];
            mesh_.positions[v] = transform_point(bind_[node], mesh_.positions[v]);
            if (bone_of_node[node] == no_index) {
                bone_of_node[node] = append(
                    mesh_.bones, {scene_.nodes[node].name, node, inverse_or_identity(bind_[node])});
            }
            mesh_.bones[bone_of_node[node]].vertices.push_back(v);
            mesh_.bones[bone_of_node[node]].weights.push_back(1);
        }
    }

    void read_normals(const BodyModel& model) {
        std::vector<Vec3>& normals = mesh_.normals.values;
        const std::vector<std::uint8_t> nodes = read_vectors(
            normals, {model.normal_count, model.normals_offset}, model.normal_bones_offset);
        for (std::size_t n = 0; n < nodes.size(); ++n)
            normals[n] =
                unit_or(inverse_binds_.empty() ? Mat3(bind_[nodes[n]]) * normals[n] : normals[n],
                        {0, 0, 1});
    }

    void read_commands(const MeshRecord& record, const SkinSlot& slot) {
        ByteReader in = file_.bytes.at(record.commands_offset, "a mesh's strips and fans");
        budget_.spend(elements_per_corner);
        while (const int count = in.read<std::int16_t>("a mesh's strips and fans")) {
            const std::vector<Corner> corners = in.read_array<Corner>(std::abs(count), "corners");
            budget_.spend(3 * std::abs(count) * elements_per_corner);
            // The file's triangles are clockwise, and every other one of a strip is turned.
            for (std::size_t i = 2; i < corners.size(); ++i) {
                if (count < 0)
                    add_triangle({corners[0], corners[i], corners[i - 1]}, slot);
                else if (i % 2 == 0)
                    add_triangle({corners[i - 2], corners[i], corners[i - 1]}, slot);
                else
                    add_triangle({corners[i - 1], corners[i], corners[i - 2]}, slot);
            }
        }
    }

    Vec2 uv_of(const Corner& corner, const SkinSlot& slot) const {
        // The game makes chrome's UVs from the view. These are for one from the front.
        const Vec3& normal = mesh_.normals.values[corner.normal];
        if (slot.chrome) return 32.0f * Vec2(1 + normal.x, 1 - normal.z) / slot.size;
        if (!slot.has_float_uvs) return Vec2(corner.s, corner.t) / slot.size;
        const Vec2 uv(glm::unpackHalf1x16(static_cast<std::uint16_t>(corner.s)),
                      glm::unpackHalf1x16(static_cast<std::uint16_t>(corner.t)));
        if (std::isfinite(uv.x + uv.y)) return uv;
        diagnostics_.warn("not-finite", {}, "a UV is not finite, and is taken as 0");
        return Vec2(0);
    }

    void add_triangle(const std::array<Corner, 3>& corners, const SkinSlot& slot) {
        const auto exists = [&](const Corner& corner) {
            return corner.position < mesh_.positions.size() &&
                   corner.normal < mesh_.normals.values.size();
        };
        if (!std::ranges::all_of(corners, exists)) {
            return diagnostics_.warn("bad-index", {},
                                     "left out a triangle that uses a vertex that does not exist");
        }
        Attribute<Vec2>& uvs = mesh_.uv_sets[0];
        for (const Corner& corner : corners) {
            mesh_.corners.push_back(corner.position);
            mesh_.normals.indices.push_back(corner.normal);
            uvs.indices.push_back(append(uvs.values, uv_of(corner, slot)));
        }
        mesh_.face_sizes.push_back(3);
        mesh_.face_materials.push_back(slot.material);
    }

    const Scene& scene_;
    std::span<const Mat4> bind_;
    std::span<const Mat4> inverse_binds_;  ///< Empty unless the vertices have weights.
    const StudioFile& file_;
    Diagnostics& diagnostics_;
    Budget& budget_;
    Mesh mesh_;
};

std::string describe_models(const std::vector<BodyModel>& models, std::int64_t base) {
    std::vector<std::string> choices;
    for (std::size_t i = 0; i < models.size(); ++i)
        choices.push_back(fmt::format("{} (+{})", models[i].name.text(), i * base));
    return join(choices, ", ");
}

}  // namespace

void read_body(Scene& scene, const ReadJob& job, const StudioFile& file,
               std::span<const SkinSlot> slots, Budget& budget) {
    const std::vector<Mat4> bind = rest_pose(scene).world;
    const std::vector<Mat4> inverse_binds = read_inverse_binds(file, scene.source);
    MeshReader reader(scene, bind, inverse_binds, file, job.diagnostics, budget);
    std::int64_t bodies = 1;
    for (const BodyPart& part : file.read<BodyPart>(file.header.body_parts, "body parts")) {
        const auto models = file.read<BodyModel>({part.model_count, part.models_offset}, "models");
        budget.spend(static_cast<double>(models.size() * sizeof(BodyModel)));
        if (models.empty()) continue;
        const std::int64_t base = std::max(part.base, 1);
        bodies = std::max(bodies, base * part.model_count);
        if (models.size() > 1)
            scene.source.details.emplace_back("body part " + part.name.text(),
                                              describe_models(models, base));

        Mesh mesh = reader.read(models[job.options.body / base % models.size()], slots);
        if (mesh.corners.empty()) continue;
        scene.nodes.push_back(
            {.name = part.name.text(), .meshes = {append(scene.meshes, std::move(mesh))}});
    }
    if (job.options.body < 0 || job.options.body >= bodies) {
        throw Error(
            "unknown-body", {},
            fmt::format("there is no body {}; the last is {}", job.options.body, bodies - 1),
            "info lists what each model of a body part adds to the number");
    }
    if (bodies > 1)
        scene.source.unmodelled.emplace_back("the body part models that --body did not pick");
}

}  // namespace rigmill::mdl
