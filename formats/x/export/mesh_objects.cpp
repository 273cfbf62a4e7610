#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "formats/x/export/parts.h"
#include "formats/x/export/vertex_data_objects.h"
#include "formats/x/space.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/triangulate.h"
#include "lib/mesh/vertices.h"
#include "lib/scene/faces.h"

namespace rigmill::x {
namespace {

/// Direct3D cuts every polygon into a fan, which folds over if it is concave.
bool fans_are_sound(const Mesh& mesh) {
    if (std::ranges::all_of(mesh.face_sizes, [](Index size) { return size == 3; })) return true;
    const Triangulation triangles = triangulation_of(mesh);
    const std::vector<Index> starts = face_starts(mesh);
    for (std::size_t i = 0; i < triangles.faces.size(); ++i)
        if (triangles.corners[3 * i] != starts[triangles.faces[i]]) return false;
    return true;
}

Values vectors_and_faces(const std::vector<Vec3>& vectors, std::vector<Index> corners,
                         const std::vector<Index>& face_sizes, bool is_mirrored) {
    Values values{.integers = {count_of(vectors), count_of(face_sizes)}};
    values.reals.reserve(3 * vectors.size());
    for (const Vec3& vector : vectors) put_vector(values.reals, vector);

    if (!is_mirrored) reverse_each_face(corners, face_sizes);
    values.integers.reserve(2 + face_sizes.size() + corners.size());
    auto corner = corners.begin();
    for (const Index size : face_sizes) {
        values.integers.push_back(size);
        for (Index i = 0; i < size; ++i) values.integers.push_back(*corner++);
    }
    return values;
}

Values uv_values(const std::vector<Vec2>& uvs) {
    Values values{.integers = {count_of(uvs)}};
    for (const Vec2& uv : uvs) put_numbers(values.reals, {uv.x, uv.y});
    return values;
}

Values colour_values(const std::vector<Vec4>& colours) {
    Values values{.integers = {count_of(colours)}};
    for (Index i = 0; i < count_of(colours); ++i) {
        values.integers.push_back(i);
        put_numbers(values.reals, {colours[i].r, colours[i].g, colours[i].b, colours[i].a});
    }
    return values;
}

/// The objects within a Mesh that are copied or written anew together, in the order of a new one.
enum class Section { normals, uvs, colours, materials, vertex_data, skin, other };

Section section_of(const Object& object) {
    switch (object.meaning()) {
        case Meaning::normals: return Section::normals;
        case Meaning::texture_coords: return Section::uvs;
        case Meaning::vertex_colours: return Section::colours;
        case Meaning::material_list: return Section::materials;
        case Meaning::decl_data:
        case Meaning::fvf_data: return Section::vertex_data;
        case Meaning::skin_header:
        case Meaning::skin_weights: return Section::skin;
        default: return Section::other;
    }
}

/// Writes one Mesh. While its faces are the source's, each section that still holds is copied.
class MeshExporter {
public:
    MeshExporter(Exporter& exporter, MaterialPlacer& materials, MeshInstance instance,
                 const Mesh& mesh, bool is_mirrored)
        : exporter_(exporter),
          out_(exporter.out),
          materials_(materials),
          mesh_(mesh),
          node_(instance.node),
          is_mirrored_(is_mirrored),
          as_read_(exporter.mesh_as_read(instance.mesh)),
          vertex_data_(exporter, mesh, as_read_),
          keeps_faces_(
              as_read_ && &mesh == &exporter.scene.meshes[instance.mesh] &&
              exporter.changes.meshes[instance.mesh] <= Change::values &&
              is_mirrored ==
                  exporter.was_mirrored[exporter.changes.meshes.index_before(instance.mesh)] &&
              is_self_contained()) {}

    void write() {
        open_mesh();
        if (as_read_)
            for (const Index child : exporter_.source->children(as_read_->origin)) carry(child);
        for (std::size_t section = 0; section < fates_.size(); ++section)
            if (fates_[section] == Fate::undecided) write_anew(static_cast<Section>(section));
        out_.close();
    }

private:
    enum class Fate { undecided, copied, rewritten };

    const Object& source_object(Index index) const { return exporter_.source->objects[index]; }

    // Whether it has none of its sections by reference.
    bool is_self_contained() const {
        return std::ranges::all_of(exporter_.source->children(as_read_->origin), [&](Index child) {
            return exporter_.can_carry(source_object(child));
        });
    }

    void open_mesh() {
        // Only morphs refer to a mesh that lies in its frame, so otherwise names may repeat.
        const bool keeps_name = as_read_ && as_read_->name == mesh_.name && mesh_.targets.empty();
        std::string name = keeps_name
                               ? mesh_.name
                               : exporter_.claim_name(exporter_.names, mesh_.name, "mesh", false);
        if (!keeps_faces_ || mesh_.positions != as_read_->positions) {
            out_.open(
                Meaning::mesh, std::move(name),
                vectors_and_faces(mesh_.positions, mesh_.corners, mesh_.face_sizes, is_mirrored_));
            return;
        }
        Object object = source_object(as_read_->origin);
        object.name = std::move(name);
        out_.open(std::move(object));
    }

    void carry(Index child) {
        const Section section = section_of(source_object(child));
        if (section == Section::other) return carry_other(child);
        Fate& fate = fates_[static_cast<std::size_t>(section)];
        if (fate == Fate::undecided) {
            fate = keeps_faces_ && still_holds(section, child) ? Fate::copied : Fate::rewritten;
            if (fate == Fate::rewritten) write_anew(section);
        }
        if (fate == Fate::rewritten) return;
        if (section == Section::materials)
            materials_.copy_list(child);
        else
            out_.copy(exporter_.source->objects, child);
    }

    void carry_other(Index child) {
        const Object& object = source_object(child);
        const auto faces_are_the_same = [&] {
            const Object& written = out_.objects()[out_.open_objects().back()];
            return written.values->integers == source_object(as_read_->origin).values->integers;
        };
        if (object.meaning() == Meaning::mesh_cache && !faces_are_the_same())
            exporter_.job.diagnostics.note(
                "dropped", {},
                fmt::format("dropped {}: the faces that it was derived from have changed",
                            object.type_name));
        else if (exporter_.can_carry(object))
            out_.copy(exporter_.source->objects, child);
    }

    bool still_holds(Section section, Index object) const {
        const auto same_material = [&](Index now, Index then) {
            return exporter_.changes.materials.index_now(then) == now &&
                   (now == no_index) == (then == no_index);
        };
        const auto same_bone = [&](const Bone& now, const Bone& then) {
            return exporter_.name_of(now) == then.name && now.inverse_bind == then.inverse_bind &&
                   now.weights == then.weights;
        };
        switch (section) {
            case Section::normals: return mesh_.normals == as_read_->normals;
            case Section::uvs: return mesh_.uv_sets == as_read_->uv_sets;
            case Section::colours: return mesh_.colours == as_read_->colours;
            case Section::materials:
                return std::ranges::equal(mesh_.face_materials, as_read_->face_materials,
                                          same_material) &&
                       materials_.can_copy_list(object);
            case Section::skin: return std::ranges::equal(mesh_.bones, as_read_->bones, same_bone);
            default: return false;
        }
    }

    void write_anew(Section section) {
        switch (section) {
            case Section::normals:
                if (mesh_.normals.empty() || vertex_data_.holds_first(ElementHome::normals)) break;
                out_.add(Meaning::normals,
                         vectors_and_faces(
                             mesh_.normals.values,
                             mesh_.normals.indices.empty() ? mesh_.corners : mesh_.normals.indices,
                             mesh_.face_sizes, is_mirrored_));
                break;
            case Section::uvs:
                if (!mesh_.uv_sets.empty() && !vertex_data_.holds_first(ElementHome::uv_set))
                    out_.add(Meaning::texture_coords, uv_values(mesh_.uv_sets[0].values));
                break;
            case Section::colours:
                if (!mesh_.colours.empty() && !vertex_data_.holds_first(ElementHome::colours))
                    out_.add(Meaning::vertex_colours, colour_values(mesh_.colours.values));
                break;
            case Section::materials: materials_.write_list(mesh_); break;
            case Section::vertex_data: vertex_data_.write(); break;
            default:
                if (!mesh_.bones.empty()) export_skin(exporter_, mesh_, node_);
        }
    }

    Exporter& exporter_;
    DocumentBuilder& out_;
    MaterialPlacer& materials_;
    const Mesh& mesh_;
    Index node_;
    bool is_mirrored_;
    const Mesh* as_read_;
    VertexDataExporter vertex_data_;
    bool keeps_faces_;
    std::array<Fate, static_cast<std::size_t>(Section::other)> fates_{};
};

}  // namespace

std::optional<Mesh> prepared_mesh(const Exporter& exporter, Index index) {
    const Mesh& mesh = exporter.scene.meshes[index];
    if (exporter.changes.meshes[index] == Change::none && mesh.targets.empty()) return std::nullopt;
    const bool has_lines =
        std::ranges::any_of(mesh.face_sizes, [](Index size) { return size < 3; });
    const bool needs_triangles = has_lines || (!exporter.source && !fans_are_sound(mesh));
    const bool needs_normals = mesh.normals.empty() && !mesh.smoothing_groups.empty();
    // Players match the vertices of poses after D3DX has split them by normal.
    const bool needs_unifying =
        !mesh.colours.indices.empty() || (!mesh.targets.empty() && !mesh.normals.indices.empty()) ||
        std::ranges::any_of(mesh.uv_sets, [](const auto& uvs) { return !uvs.indices.empty(); });
    if (!needs_triangles && !needs_normals && !needs_unifying) return std::nullopt;

    Mesh prepared = mesh;
    if (has_lines) exporter.job.dropped("lines and points", ".X has only polygons");
    if (needs_triangles) triangulate(prepared);
    if (needs_normals) prepared.normals = computed_normals(prepared);
    Attribute<Vec3> indexed_normals;
    if (prepared.targets.empty() && !prepared.normals.indices.empty())
        std::swap(indexed_normals, prepared.normals);
    unify_vertices(prepared);
    if (!indexed_normals.empty()) prepared.normals = std::move(indexed_normals);
    return prepared;
}

void export_mesh(Exporter& exporter, MaterialPlacer& materials, MeshInstance instance,
                 const Mesh& mesh, bool is_mirrored) {
    MeshExporter(exporter, materials, instance, mesh, is_mirrored).write();
}

}  // namespace rigmill::x
