#include "formats/md2/surface.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_map>

#include <fmt/core.h>
#include <glm/common.hpp>

#include "formats/common/quake/skins.h"
#include "formats/common/quake/writing.h"
#include "formats/common/textures/load.h"

namespace rigmill::md2 {
namespace {

constexpr float furthest_texel = 32766;

// The texture on the most triangles, or no_index.
Index main_texture(const WriteJob& job, const VertexFrames& frames) {
    std::vector<std::size_t> uses(job.scene.textures.size());
    for (const VertexFrames::Part& part : frames.parts()) {
        for (const Index material : frames.mesh(part).face_materials)
            if (const Index texture = quake::diffuse_texture(job.scene, material);
                texture != no_index)
                ++uses[texture];
    }
    const std::size_t used = uses.size() - std::ranges::count(uses, 0);
    if (used > 1) {
        job.dropped(fmt::format("{} of the {} textures", used - 1, used),
                    "one skin covers all of an MD2", "an .md3 has a texture for each surface");
    }
    return used == 0 ? no_index : static_cast<Index>(std::ranges::max_element(uses) - uses.begin());
}

void name_skins(Document& document, const WriteJob& job, Index texture, const Document* source) {
    if (source) document.skins = source->skins;
    if (texture == no_index) return;
    const std::string& name = job.scene.textures[texture].name;
    const bool is_new_image = !job.scene.textures[texture].embedded.empty();
    if (source && name == source->shown_skin && !job.options.copy_textures && !is_new_image) return;

    quake::Skins skins(job, {.keeps_format = source != nullptr});
    const auto skin = FixedText<64>::of(skins.name_of(texture));
    const auto old = std::ranges::find(document.skins, name, &FixedText<64>::text);
    if (old != document.skins.end())
        *old = skin;
    else
        document.skins.insert(document.skins.begin(), skin);
}

// The size of the skin is also the grid that UVs are rounded to.
void choose_skin_size(Document& document, const WriteJob& job, Index texture,
                      const VertexFrames& frames, const Document* source) {
    glm::ivec2 size(256);
    if (source && source->skin_width > 0 && source->skin_height > 0) {
        size = {source->skin_width, source->skin_height};
    } else if (texture != no_index) {
        const auto image =
            load_texture(job.scene.textures[texture], job.diagnostics, job.options.limits);
        if (image) size = {image->width, image->height};
        while (std::max(size.x, size.y) < 64) size *= 2;
    }

    Vec2 reach(0);
    for (const VertexFrames::Part& part : frames.parts())
        for (const Vec2& uv : frames.mesh(part).uv_sets[0].values) reach = max(reach, abs(uv));
    for (int axis = 0; axis < 2; ++axis) {
        while (size[axis] > 0 && reach[axis] * static_cast<float>(size[axis]) > furthest_texel)
            size[axis] /= 2;
        if (size[axis] > 0) continue;
        throw Error("format-limit", {},
                    fmt::format("a texture coordinate is {:g}; MD2's limit is {}", reach[axis],
                                furthest_texel),
                    "an .md3 holds any");
    }
    document.skin_width = size.x;
    document.skin_height = size.y;
}

// Rounds UVs to texels and stores each texel once.
class TexelTable {
public:
    explicit TexelTable(Document& document) : document_(document) {}

    float worst_distance() const { return worst_; }

    std::uint16_t index_of(const Vec2& uv) {
        const Vec2 exact = uv * Vec2(document_.skin_width, document_.skin_height) - 0.5f;
        // The edges of the image lie halfway between texels; both round inwards.
        const auto nearest = [](float at) {
            return at < 0 ? std::floor(at + 0.5f) : std::ceil(at - 0.5f);
        };
        const Texel texel{static_cast<std::int16_t>(nearest(exact.x)),
                          static_cast<std::int16_t>(nearest(exact.y))};
        const Vec2 moved = abs(exact - Vec2(texel.s, texel.t));
        worst_ = std::max({worst_, moved.x, moved.y});

        const auto [entry, is_new] =
            indices_.try_emplace(std::bit_cast<std::uint32_t>(texel), count_of(document_.texels));
        if (is_new) document_.texels.push_back(texel);
        if (document_.texels.size() > most_vertices) {
            throw Error("format-limit", {},
                        fmt::format("there are more texture coordinates than MD2's limit of {}",
                                    most_vertices),
                        "an .md3 can be cut into surfaces");
        }
        return static_cast<std::uint16_t>(entry->second);
    }

private:
    Document& document_;
    std::unordered_map<std::uint32_t, Index> indices_;
    float worst_ = 0;
};

void build_triangles(Document& document, const WriteJob& job, const VertexFrames& frames,
                     const VertexPicks& picks) {
    TexelTable texels(document);
    std::uint16_t next_vertex = 0;
    for (std::size_t p = 0; p < picks.size(); ++p) {
        const VertexFrames::Part& part = frames.parts()[p];
        const Mesh& mesh = frames.mesh(part);
        std::vector<std::uint16_t> vertex_of(mesh.positions.size());
        for (const Index position : picks[p]) vertex_of[position] = next_vertex++;
        for (Index t = 0; t < count_of(mesh.face_sizes); ++t) {
            const std::array<Index, 3> corners = quake::clockwise_corners(part, t);
            Triangle& triangle = document.triangles.emplace_back();
            for (std::size_t i = 0; i < 3; ++i) {
                triangle.vertices[i] = vertex_of[mesh.corners[corners[i]]];
                triangle.texels[i] = texels.index_of(mesh.value_at(mesh.uv_sets[0], corners[i]));
            }
        }
    }
    const auto has_uvs = [](const Mesh& mesh) { return !mesh.uv_sets.empty(); };
    if (texels.worst_distance() > 0.01f && std::ranges::any_of(job.scene.meshes, has_uvs)) {
        job.diagnostics.note(
            "quantised", {},
            fmt::format(
                "texture coordinates are rounded to the texels of a {}x{} skin, which moves "
                "them up to {:.2g} of a texel",
                document.skin_width, document.skin_height, texels.worst_distance()));
    }
}

bool has_triangles_of(const Document& source, const VertexFrames& frames) {
    if (frames.parts().size() != 1) return false;
    const VertexFrames::Part& part = frames.parts()[0];
    const Mesh& mesh = frames.mesh(part);
    if (mesh.positions.size() != source.frames[0].vertices.size() ||
        mesh.face_sizes.size() != source.triangles.size())
        return false;
    for (Index t = 0; t < count_of(source.triangles); ++t) {
        const std::array<Index, 3> corners = quake::clockwise_corners(part, t);
        for (std::size_t i = 0; i < 3; ++i) {
            const std::size_t texel = source.triangles[t].texels[i];
            if (mesh.corners[corners[i]] != source.triangles[t].vertices[i] ||
                texel >= source.texels.size() ||
                mesh.value_at(mesh.uv_sets[0], corners[i]) != source.uv_of(source.texels[texel]))
                return false;
        }
    }
    return true;
}

}  // namespace

VertexPicks used_vertices(const VertexFrames& frames) {
    VertexPicks picks;
    for (const VertexFrames::Part& part : frames.parts()) {
        const Mesh& mesh = frames.mesh(part);
        std::vector<bool> used(mesh.positions.size());
        for (const Index corner : mesh.corners) used[corner] = true;
        picks.emplace_back();
        for (Index v = 0; v < count_of(used); ++v)
            if (used[v]) picks.back().push_back(v);
    }
    return picks;
}

bool build_surface(Document& document, const WriteJob& job, const VertexFrames& frames,
                   VertexPicks& picks, const Document* source) {
    const Index texture = main_texture(job, frames);
    name_skins(document, job, texture, source);
    if (source && has_triangles_of(*source, frames)) {
        document.skin_width = source->skin_width;
        document.skin_height = source->skin_height;
        document.texels = source->texels;
        document.triangles = source->triangles;
        document.gl_commands = source->gl_commands;
        picks[0].resize(source->frames[0].vertices.size());
        std::iota(picks[0].begin(), picks[0].end(), Index{0});
        return true;
    }
    choose_skin_size(document, job, texture, frames, source);
    build_triangles(document, job, frames, picks);
    return false;
}

}  // namespace rigmill::md2
