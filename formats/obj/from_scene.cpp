#include "formats/obj/from_scene.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "formats/common/changes.h"
#include "formats/obj/far_positions.h"
#include "formats/obj/format.h"
#include "formats/obj/meshes.h"
#include "formats/obj/scanner.h"
#include "lib/anim/deform.h"
#include "lib/core/names.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/vertices.h"

namespace rigmill::obj {
namespace {

/// 1 - v, but with six decimals if that reads back the same. Otherwise 0.1 would come through two
/// flips as 0.100000024.
float v_from_bottom(float v) {
    const auto rounded = static_cast<float>(std::round((1.0 - v) * 1e6) / 1e6);
    return 1 - rounded == v ? rounded : 1 - v;
}

/// Extends the UV or normal indices of the geometry `before` over a mesh whose values will begin at
/// `first_value`. They stay empty for as long as Geometry lets them.
template <class T>
void extend_indices(std::vector<Index>& indices, const Attribute<T>& attribute, const Mesh& mesh,
                    Index first_value, const Geometry& before) {
    if (attribute.empty() && first_value == 0) return;
    const bool repeated_corners = indices.empty() && (first_value > 0 || before.corners.empty());
    if (repeated_corners) {
        if (!attribute.empty() && attribute.indices.empty() &&
            first_value == before.positions.size())
            return;
        indices = before.corners;
    }
    indices.resize(before.corners.size(), no_index);
    for (std::size_t c = 0; c < mesh.corners.size(); ++c)
        indices.push_back(attribute.empty() ? no_index : first_value + mesh.index_at(attribute, c));
}

/// The mesh has one colour per position, if any.
void add_geometry(Geometry& geometry, const Mesh& mesh) {
    const Counts before = geometry.counts();
    const Attribute<Vec2> no_uvs;
    const Attribute<Vec2>& uvs = mesh.uv_sets.empty() ? no_uvs : mesh.uv_sets[0];
    extend_indices(geometry.uv_corners, uvs, mesh, before.uvs, geometry);
    extend_indices(geometry.normal_corners, mesh.normals, mesh, before.normals, geometry);

    const auto extend = [](auto& all, const auto& more) {
        all.insert(all.end(), more.begin(), more.end());
    };
    extend(geometry.positions, mesh.positions);
    extend(geometry.normals, mesh.normals.values);
    extend(geometry.face_sizes, mesh.face_sizes);
    for (const Vec2& uv : uvs.values) geometry.uvs.emplace_back(uv.x, v_from_bottom(uv.y));
    for (const Index corner : mesh.corners) geometry.corners.push_back(before.positions + corner);

    // Readers expect a colour on every vertex or on none.
    if (mesh.colours.empty() && geometry.colours.empty()) return;
    geometry.colours.resize(before.positions, Vec4(1));
    extend(geometry.colours, mesh.colours.values);
    geometry.colours.resize(geometry.positions.size(), Vec4(1));
}

/// Copies the positions whose corners differ in colour.
void give_colours_to_positions(Mesh& mesh) {
    if (mesh.colours.indices.empty()) return;
    for_each_attribute(mesh, [&](auto& attribute) {
        if (!attribute.empty() && attribute.indices.empty()) attribute.indices = mesh.corners;
    });
    Attribute<Vec3> normals = std::exchange(mesh.normals, {});
    std::vector<Attribute<Vec2>> uv_sets = std::exchange(mesh.uv_sets, {});
    unify_vertices(mesh);
    mesh.normals = std::move(normals);
    mesh.uv_sets = std::move(uv_sets);
}

class DocumentBuilder {
public:
    DocumentBuilder(const WriteJob& job, std::span<const std::string> material_names)
        : job_(job),
          scene_(job.scene),
          model_(job.source_document<Model>()),
          material_names_(material_names) {}

    Document run() {
        if (model_) carry_over_heading();
        Pose pose = rest_pose(scene_);
        const std::vector<MeshInstance> instances = mesh_instances(scene_);
        check_instances(instances);
        for (const MeshInstance instance : instances) add_instance(instance, pose);
        if (Geometry& geometry = document_.geometry; !geometry.exact_positions.empty())
            geometry.exact_positions.resize(geometry.positions.size(), glm::dvec3(NAN));
        return std::move(document_);
    }

private:
    using Kind = Statement::Kind;

    void carry_over_heading() {
        if (!model_->document.uv_depths.empty())
            job_.dropped("the third texture coordinate", "the meshes were changed");
        for (const Statement& statement : model_->document.statements) {
            if (statement.kind == Kind::comment && statement.after == Counts{})
                document_.statements.push_back(statement);
            if (statement.kind == Kind::free_form)
                job_.dropped(free_form_geometry, "the vertices that they use changed");
        }
    }

    void check_instances(std::span<const MeshInstance> instances) const {
        std::vector<bool> drawn(scene_.meshes.size());
        double elements = 0;
        for (const MeshInstance instance : instances) {
            const Mesh& mesh = scene_.meshes[instance.mesh];
            drawn[instance.mesh] = true;
            elements += static_cast<double>(mesh.positions.size() + mesh.corners.size());
        }
        job_.options.limits.check_elements(elements, "vertices and corners");
        if (std::count(drawn.begin(), drawn.end(), false) > 0)
            job_.dropped("meshes that no node holds", "OBJ would show them");
    }

    Mesh placed_mesh(MeshInstance instance, const Pose& pose) const {
        const Mesh& mesh = scene_.meshes[instance.mesh];
        const bool is_in_place =
            mesh.bones.empty() && mesh.targets.empty() && pose.world[instance.node] == Mat4(1);
        Mesh placed = is_in_place ? mesh : posed_mesh(scene_, instance, pose);
        // A face is in one smoothing group at most, so only normals can say what overlaps mean.
        const auto overlaps = [](Index mask) { return std::popcount(mask) > 1; };
        if (placed.normals.empty() && std::ranges::any_of(placed.smoothing_groups, overlaps))
            placed.normals = computed_normals(placed);

        give_colours_to_positions(placed);
        bool had_alpha = false;
        for (Vec4& colour : placed.colours.values)
            if (!model_) had_alpha |= std::exchange(colour.w, 1.0f) != 1;
        if (had_alpha) job_.dropped("the alpha of vertex colours", "few OBJ readers accept it");
        return placed;
    }

    /// Like placed_mesh, but a far offset is added in doubles, and the sums go to the document.
    Mesh exactly_placed_mesh(MeshInstance instance, Pose& pose) {
        const Mesh& source = scene_.meshes[instance.mesh];
        Vec4& translation = pose.world[instance.node][3];
        const Vec3 offset(translation);
        if (!source.bones.empty() || !is_far_for(offset, source.positions))
            return placed_mesh(instance, pose);
        const Vec4 whole_translation = std::exchange(translation, Vec4(0, 0, 0, 1));
        Mesh mesh = placed_mesh(instance, pose);
        translation = whole_translation;

        std::vector<glm::dvec3>& exact = document_.geometry.exact_positions;
        exact.resize(document_.geometry.positions.size(), glm::dvec3(NAN));
        for (const glm::dvec3& sum : exact_sums(offset, mesh.positions)) exact.push_back(sum);
        for (Vec3& position : mesh.positions) position += offset;
        return mesh;
    }

    void add_instance(MeshInstance instance, Pose& pose) {
        const Mesh mesh = exactly_placed_mesh(instance, pose);
        const bool is_from_model = model_ && mesh.origin < model_->layout.parts.size();
        const Part part = is_from_model ? model_->layout.parts[mesh.origin] : new_part(instance);

        place_ = document_.geometry.counts();
        set_state(Kind::object, "o", part.object, state_.object);
        set_state(Kind::group, "g", part.groups.empty() ? "default" : part.groups, state_.groups);
        add_geometry(document_.geometry, mesh);
        const Index first_face = std::exchange(place_, document_.geometry.counts()).faces;
        place_.faces = first_face;
        for (const Index i : part.other_statements)
            document_.statements.emplace_back(model_->document.statements[i]).after = place_;
        for (Index face = 0; face < count_of(mesh.face_sizes); ++face, ++place_.faces) {
            set_material(mesh.material_of(face), face == 0);
            // Without groups, a mesh that has no normals is smooth throughout.
            const Index usual_mask = mesh.normals.empty() ? 1 : 0;
            set_smoothing(mesh.smoothing_groups.empty() ? usual_mask : mesh.smoothing_groups[face]);
        }
    }

    Part new_part(MeshInstance instance) {
        const Node& node = scene_.nodes[instance.node];
        const std::string& mesh_name = scene_.meshes[instance.mesh].name;
        const bool by_mesh = node.name.empty() || (node.meshes.size() > 1 && !mesh_name.empty());
        const std::string word =
            as_one_word(by_mesh ? mesh_name : node.name, scene_.source.codepage);
        const std::string name = object_names_.claim(word.empty() ? "mesh" : word);
        return {name, name};
    }

    void add_statement(Kind kind, const char* keyword, std::string text) {
        document_.statements.push_back({kind, keyword, std::move(text), place_});
    }

    void set_state(Kind kind, const char* keyword, const std::string& text, std::string& state) {
        if (std::exchange(state, text) != text) add_statement(kind, keyword, text);
    }

    void set_material(Index material, bool is_new_part) {
        // Some readers forget the material at each new object, so it is said again there.
        if (material == state_.material && (material == no_index || !is_new_part)) return;
        state_.material = material;
        add_statement(
            Kind::material, "usemtl",
            material == no_index ? std::string(no_material_name) : material_names_[material]);
    }

    void set_smoothing(Index mask) {
        if (std::exchange(state_.mask, mask) == mask) return;
        constexpr Index first_number_without_a_bit = 33;
        Index number = std::bit_width(mask);
        if (std::popcount(mask) > 1)
            number = first_number_without_a_bit +
                     overlaps_.try_emplace(mask, count_of(overlaps_)).first->second;
        add_statement(Kind::smoothing, "s", number == 0 ? "off" : std::to_string(number));
    }

    struct State {
        std::string object;
        std::string groups = "default";
        Index material = no_index;
        Index mask = 0;
    };

    const WriteJob& job_;
    const Scene& scene_;
    const Model* model_;
    std::span<const std::string> material_names_;
    Document document_;
    Counts place_;  ///< Where the next statement goes.
    State state_;
    UniqueNames object_names_;
    std::map<Index, Index> overlaps_;  ///< Masks of several bits, numbered as they turn up.
};

}  // namespace

std::optional<Document> original_document(const Scene& scene, const Model& model) {
    Document document = model.document;
    if (model.geometry_is_in_mesh) {
        if (scene.meshes.size() != 1 || !scene.meshes[0].colours.indices.empty())
            return std::nullopt;
        add_geometry(document.geometry, scene.meshes[0]);
        if (document.geometry.counts() != model.counts) return std::nullopt;
    }
    Scene as_read{.materials = scene.materials, .source = {.codepage = scene.source.codepage}};
    add_meshes(as_read, document.geometry, document.statements, model.layout);
    const SceneChanges changes(scene, std::move(as_read));
    if (!changes.nodes.are_unchanged() || !changes.meshes.are_unchanged()) return std::nullopt;
    return document;
}

Document new_document(const WriteJob& job, std::span<const std::string> material_names) {
    return DocumentBuilder(job, material_names).run();
}

}  // namespace rigmill::obj
