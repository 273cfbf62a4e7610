#include "formats/md3/surfaces.h"

#include <numeric>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/common/quake/skins.h"
#include "formats/common/quake/writing.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/mesh/gather.h"
#include "lib/mesh/partition.h"

namespace rigmill::md3 {
namespace {

// What ioquake3 loads, which is one less than Quake III does.
constexpr std::size_t most_surface_vertices = 999;
constexpr std::size_t most_surface_triangles = 1999;

class SurfaceBuilder {
public:
    SurfaceBuilder(Document& document, const WriteJob& job, const VertexFrames& frames,
                   const Document* source)
        : document_(document), job_(job), frames_(frames), source_(source) {}

    std::vector<SurfaceSource> run() {
        for (Index part = 0; part < count_of(frames_.parts()); ++part) add_part(part);
        add_skins();
        return std::move(sources_);
    }

private:
    void add_part(Index part) {
        const Mesh& mesh = frames_.mesh(frames_.parts()[part]);
        const FaceGroups by_material = faces_by_material(mesh);
        const Surface* old = source_ && mesh.origin < source_->model.surfaces.size()
                                 ? &source_->model.surfaces[mesh.origin]
                                 : nullptr;
        vertex_of_.assign(mesh.positions.size(), no_index);
        if (old && by_material.size() == 1 && old->uvs.size() == mesh.positions.size()) {
            std::iota(vertex_of_.begin(), vertex_of_.end(), Index{0});
            return add_surface({part, vertex_of_, old}, by_material[0]);
        }
        const FaceGroups groups =
            limit_groups(mesh, by_material, most_surface_vertices, most_surface_triangles);
        for (const std::vector<Index>& triangles : groups) add_surface({part}, triangles);
        if (groups.size() > by_material.size()) {
            job_.diagnostics.note("cut-up", {},
                                  fmt::format("a mesh is cut into surfaces of at most {} vertices "
                                              "and {} triangles, which is what Quake III loads",
                                              most_surface_vertices, most_surface_triangles));
        }
    }

    void add_surface(SurfaceSource from, const std::vector<Index>& triangles) {
        const VertexFrames::Part& part = frames_.parts()[from.part];
        const Mesh& mesh = frames_.mesh(part);
        Surface surface;
        if (const Surface* old = from.old) {
            surface = {old->signature, old->name, old->flags, 0, old->shaders};
            surface.offsets = old->offsets;
            keys_.insert(surface_key(old->name.text()));
        } else {
            surface.name = FixedText<64>::of(new_name(mesh, part.instance.node));
        }
        for (const Index triangle : triangles) {
            Triangle corners = quake::clockwise_corners(part, triangle);
            for (Index& corner : corners) {
                Index& vertex = vertex_of_[mesh.corners[corner]];
                if (vertex == no_index) vertex = append(from.positions, mesh.corners[corner]);
                corner = vertex;
            }
            surface.triangles.push_back(corners);
        }
        for (const Index position : from.positions) vertex_of_[position] = no_index;
        surface.uvs = gather(mesh.uv_sets[0].values, from.positions);
        set_shader(surface, mesh.material_of(triangles[0]), from.old ? mesh.origin : no_index);
        document_.model.surfaces.push_back(std::move(surface));
        sources_.push_back(std::move(from));
    }

    // Skin files must be able to tell the surfaces apart.
    std::string new_name(const Mesh& mesh, Index node) {
        const std::string& given = mesh.name.empty() ? job_.scene.nodes[node].name : mesh.name;
        std::string stem = to_lower(to_identifier(to_utf8(given, job_.scene.source.codepage)));
        stem = stem.empty() ? "surface" : stem.substr(0, 50);
        std::string name = stem;
        for (std::size_t n = sources_.size(); !keys_.insert(surface_key(name)).second; ++n)
            name = fmt::format("{}_{:02}", stem, n);
        return name;
    }

    void set_shader(Surface& surface, Index material, Index origin) {
        const Index texture = quake::diffuse_texture(job_.scene, material);
        std::string shader = texture == no_index ? "" : skins_.name_of(texture);
        if (origin == no_index || shader != source_->shown_shaders[origin]) {
            if (surface.shaders.empty()) surface.shaders.emplace_back();
            surface.shaders[0].name = FixedText<64>::of(shader);
            shaders_changed_ = true;
        }
        if (!shader.empty()) entries_.try_emplace(surface_key(surface.name.text()), shader);
    }

    void add_skins() {
        if (source_) document_.skins = source_->skins;
        if (!source_ && !entries_.empty())
            document_.skins = {{"default", print_skin(entries_)}};
        else if (source_ && shaders_changed_ && source_->shown_skin != no_index)
            document_.skins[source_->shown_skin].file = print_skin(entries_);
    }

    Document& document_;
    const WriteJob& job_;
    const VertexFrames& frames_;
    const Document* source_;
    quake::Skins skins_{job_, {.game_loads_jpeg = true, .keeps_format = source_ != nullptr}};

    std::vector<SurfaceSource> sources_;
    std::vector<Index> vertex_of_;  // For each position of a part, its vertex in the surface.
    std::unordered_set<std::string> keys_;
    SkinEntries entries_;
    bool shaders_changed_ = false;
};

}  // namespace

std::vector<SurfaceSource> build_surfaces(Document& document, const WriteJob& job,
                                          const VertexFrames& frames, const Document* source) {
    return SurfaceBuilder(document, job, frames, source).run();
}

}  // namespace rigmill::md3
