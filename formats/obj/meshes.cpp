#include "formats/obj/meshes.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "formats/obj/far_positions.h"
#include "formats/obj/scanner.h"
#include "lib/mesh/gather.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/partition.h"
#include "lib/scene/faces.h"

namespace rigmill::obj {
namespace {

constexpr Index smoothing_bits = 32;

bool has_gaps(const std::vector<Index>& indices) {
    return std::ranges::find(indices, no_index) != indices.end();
}

/// Scanners write colours from 0 to 255.
bool are_bytes(const std::vector<Vec4>& colours) {
    return std::ranges::any_of(colours, [](const Vec4& c) {
        return std::max({c.x, c.y, c.z}) > 2;
    });
}

/// Corners without a value point at a NaN after the real ones, until fill_gaps replaces it.
template <class T>
Attribute<T> to_attribute(std::vector<T> values, std::vector<Index> indices, const Mesh& mesh) {
    if (values.empty() || (mesh.corners.empty() && values.size() != mesh.positions.size()))
        return {};
    if (indices.empty() && values.size() != mesh.positions.size()) indices = mesh.corners;
    if (has_gaps(indices)) std::ranges::replace(indices, no_index, append(values, T(NAN)));
    return {std::move(values), std::move(indices)};
}

/// `stand_ins()` gives the values for the corners that have none, unless that is all of them.
template <class T, class StandIns>
void fill_gaps(Attribute<T>& attribute, const Mesh& mesh, StandIns stand_ins) {
    if (attribute.empty() || !std::isnan(attribute.values.back().x)) return;
    attribute.values.pop_back();
    const Index gap = count_of(attribute.values);
    if (std::ranges::all_of(attribute.indices, [&](Index i) { return i == gap; })) {
        attribute = {};
        return;
    }
    const Attribute<T> source = stand_ins();
    std::vector<Index> added(source.values.size(), no_index);
    for (std::size_t c = 0; c < attribute.indices.size(); ++c) {
        if (attribute.indices[c] != gap) continue;
        const Index i = mesh.index_at(source, c);
        if (added[i] == no_index) added[i] = append(attribute.values, source.values[i]);
        attribute.indices[c] = added[i];
    }
}

void complete_attributes(Mesh& mesh) {
    fill_gaps(mesh.normals, mesh, [&] { return computed_normals(mesh); });
    if (mesh.uv_sets.empty()) return;
    fill_gaps(mesh.uv_sets[0], mesh, [&] {
        return Attribute<Vec2>{{Vec2(0, 1)}, std::vector<Index>(mesh.corners.size())};
    });
    if (mesh.uv_sets[0].empty()) mesh.uv_sets.clear();
}

Mesh to_mesh(Geometry geometry) {
    Mesh mesh{.positions = std::move(geometry.positions),
              .corners = std::move(geometry.corners),
              .face_sizes = std::move(geometry.face_sizes)};
    for (Vec2& uv : geometry.uvs) uv.y = 1 - uv.y;
    auto uvs = to_attribute(std::move(geometry.uvs), std::move(geometry.uv_corners), mesh);
    if (!uvs.empty()) mesh.uv_sets.push_back(std::move(uvs));
    mesh.normals =
        to_attribute(std::move(geometry.normals), std::move(geometry.normal_corners), mesh);

    // A vertex that gave no colour is white on either scale.
    if (are_bytes(geometry.colours))
        for (Vec4& c : geometry.colours)
            if (c != Vec4(1)) c = Vec4(Vec3(c) / 255.0f, c.w > 1 ? c.w / 255 : c.w);
    mesh.colours.values = std::move(geometry.colours);

    if (mesh.face_sizes.empty()) {
        mesh.face_sizes.assign(mesh.positions.size(), 1);
        mesh.corners.resize(mesh.positions.size());
        std::iota(mesh.corners.begin(), mesh.corners.end(), Index{0});
    }
    return mesh;
}

template <class ValueOf>
std::vector<Index> per_face(const Layout& layout, ValueOf value_of) {
    std::vector<Index> values;
    for (const Run& run : layout.runs) values.resize(run.end_face, value_of(run));
    return values;
}

/// A file may number any amount of smoothing groups, and a mask has 32 bits. Groups that do not
/// touch can share one.
std::vector<Index> masks_for_many_groups(const Mesh& mesh, const Layout& layout) {
    std::map<std::uint64_t, Index> rank_of_number{{0, 0}};
    const std::vector<Index> ranks = per_face(layout, [&](const Run& run) {
        return rank_of_number.try_emplace(run.smoothing, count_of(rank_of_number)).first->second;
    });
    const IndexGroups faces_of(ranks, rank_of_number.size());
    const std::vector<Index> starts = face_starts(mesh);
    const std::vector<Index> places = places_of_corners(mesh);

    std::vector<Index> bits_at(mesh.positions.size());
    std::vector<Index> masks(rank_of_number.size());
    for (Index rank = 1; rank < count_of(masks); ++rank) {
        const auto for_each_place = [&](auto visit) {
            for (const Index face : faces_of[rank])
                for (Index c = starts[face]; c < starts[face + 1]; ++c) visit(bits_at[places[c]]);
        };
        Index taken = 0;
        for_each_place([&](Index bits) { taken |= bits; });
        masks[rank] = Index{1} << std::countr_one(taken) % smoothing_bits;
        for_each_place([&](Index& bits) { bits |= masks[rank]; });
    }
    return gather(masks, ranks);
}

std::vector<Index> smoothing_masks(const Mesh& mesh, const Layout& layout) {
    std::uint64_t highest = 0;
    for (const Run& run : layout.runs) highest = std::max(highest, run.smoothing);
    if (highest > smoothing_bits) return masks_for_many_groups(mesh, layout);

    // Faces are flat by default, which matters only to those without normals.
    const bool all_have_normals =
        !mesh.normals.empty() && !std::isnan(mesh.normals.values.back().x);
    if (highest == 0 && all_have_normals) return {};
    return per_face(layout, [](const Run& run) {
        return run.smoothing == 0 ? 0 : Index{1} << (run.smoothing - 1);
    });
}

std::vector<Index> face_materials(const Scene& scene, std::span<const Statement> statements,
                                  const Layout& layout) {
    if (scene.materials.empty()) return {};
    const MaterialsByName materials(scene.materials, scene.source.codepage);
    return per_face(layout, [&](const Run& run) {
        if (run.material_statement == no_index) return no_index;
        return materials.find(name_in(statements[run.material_statement].text));
    });
}

std::vector<Mesh> split_into_parts(Mesh whole, const Layout& layout) {
    if (layout.parts.size() == 1) {
        std::vector<Mesh> meshes;
        meshes.push_back(std::move(whole));
        return meshes;
    }
    FaceGroups groups(layout.parts.size());
    for (const Run& run : layout.runs)
        for (Index face = run.first_face; face < run.end_face; ++face)
            groups[run.part].push_back(face);
    return extract_meshes(whole, groups);
}

}  // namespace

void add_meshes(Scene& scene, Geometry geometry, std::span<const Statement> statements,
                const Layout& layout) {
    if (geometry.positions.empty()) return;
    const std::vector<std::vector<glm::dvec3>> exact_corners = exact_corners_of(geometry, layout);
    Mesh whole = to_mesh(std::move(geometry));
    whole.face_materials = face_materials(scene, statements, layout);
    whole.smoothing_groups = smoothing_masks(whole, layout);
    scene.meshes = split_into_parts(std::move(whole), layout);

    std::map<std::string_view, Index> parts_in_object;
    for (const Part& part : layout.parts) ++parts_in_object[part.object];
    for (Index i = 0; i < count_of(layout.parts); ++i) {
        const Part& part = layout.parts[i];
        Mesh& mesh = scene.meshes[i];
        const Vec3 offset =
            exact_corners.empty() ? Vec3(0) : move_near_origin(mesh, exact_corners[i]);
        complete_attributes(mesh);
        mesh.name = part.groups.empty() ? part.object : part.groups;
        mesh.origin = i;
        const bool is_whole_object = !part.object.empty() && parts_in_object[part.object] == 1;
        scene.nodes.push_back({.name = is_whole_object ? part.object : mesh.name, .meshes = {i}});
        if (offset != Vec3(0)) scene.nodes.back().rest = Srt{.translation = offset};
    }
}

bool survives_as_one_mesh(const Geometry& geometry, const Layout& layout) {
    return layout.parts.size() == 1 && !geometry.face_sizes.empty() &&
           !has_gaps(geometry.uv_corners) && !has_gaps(geometry.normal_corners) &&
           !are_bytes(geometry.colours) && geometry.exact_positions.empty();
}

}  // namespace rigmill::obj
