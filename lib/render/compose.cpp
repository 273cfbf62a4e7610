#include "lib/render/compose.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "lib/anim/deform.h"
#include "lib/render/colour.h"
#include "lib/render/haze.h"
#include "lib/render/strokes.h"
#include "lib/scene/bounds.h"
#include "lib/scene/faces.h"
#include "lib/scene/properties.h"

namespace rigmill::render {
namespace {

// A mesh instance in world space.
struct PosedShape {
    const Mesh& mesh;
    std::vector<Vec3> positions;
    std::vector<Vec3> normals;
    bool mirrored;
};

enum class Side { front, back };

// Direct3D's fixed-function lighting, with a key light over the viewer's left shoulder and a
// weaker one low on the right.
class Lighting {
public:
    explicit Lighting(const Lens& lens)
        : key_(lens.axes * normalize(Vec3(-0.4f, 0.55f, 0.75f))),
          fill_(lens.axes * normalize(Vec3(0.8f, -0.2f, 0.55f))),
          halfway_(normalize(key_ + lens.axes[2])) {}

    float brightness(const Vec3& normal) const {
        return 0.36f + 0.66f * std::max(dot(normal, key_), 0.0f) +
               0.22f * std::max(dot(normal, fill_), 0.0f);
    }

    Vec3 highlight(const Vec3& normal, const Material& material) const {
        // Exporters write a white highlight with an exponent near 0 and mean none.
        if (material.shininess < 2 || material.unlit) return Vec3(0);
        const float facing = std::clamp(dot(normal, halfway_), 0.0f, 1.0f);
        return material.specular * (0.3f * std::pow(facing, material.shininess));
    }

private:
    Vec3 key_;
    Vec3 fill_;
    Vec3 halfway_;
};

// Orders items by ascending `key`, keeping the order of equals. NaN counts as 0.
template <class T, class KeyOf>
void sort_by(std::vector<T>& items, KeyOf key_of) {
    std::vector<std::pair<float, Index>> order;
    for (const T& item : items) {
        const float key = key_of(item);
        order.emplace_back(std::isnan(key) ? 0 : key, count_of(order));
    }
    std::ranges::sort(order);
    std::vector<T> sorted;
    sorted.reserve(items.size());
    for (const auto& entry : order) sorted.push_back(std::move(items[entry.second]));
    items = std::move(sorted);
}

std::vector<Segment> distinct_edges_of(const Mesh& mesh) {
    std::vector<Segment> edges = edges_of(mesh);
    std::ranges::sort(edges);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
}

Vec2 uv_on(const TextureMap& map, const Mesh& mesh, Index vertex) {
    if (map.uv_set >= mesh.uv_sets.size() || mesh.uv_sets[map.uv_set].empty()) return Vec2(0);
    return placed_uv(map, mesh.uv_sets[map.uv_set].values[vertex]);
}

// The model's surfaces with their maps where the pose has moved them.
std::vector<Surface> posed_surfaces(const Model& model, const Pose& pose) {
    std::vector<Surface> surfaces = model.surfaces;
    for (const auto& [property, value] : pose.properties) {
        if (property.is_of_camera()) continue;
        Surface& surface = surfaces[property.owner];
        for (Layer* layer : {&surface.base, &surface.glow})
            if (layer->map.role == property.map) set_placement(layer->map, property.kind, value);
    }
    return surfaces;
}

class Composer {
public:
    Composer(const Model& model, const Pose& pose, const Lens& lens, const Style& style)
        : model_(model),
          surfaces_(posed_surfaces(model, pose)),
          lens_(lens),
          style_(style),
          lighting_(lens) {}

    // As in a game, the sky keeps its distance wherever the eye goes, and fog does not hide it.
    void add_backdrop(PosedShape shape, const std::vector<Part>& parts) {
        if (style_.wireframe) return;
        const Box box = box_around(shape.positions);
        float reach = 0;
        for (const Vec3& position : shape.positions)
            reach = std::max(reach, dot(box.centre() - position, lens_.axes[2]));
        const float factor = 0.99f * lens_.far_depth / reach;
        for (Vec3& position : shape.positions)
            position = lens_.eye + (position - box.centre()) * factor;
        for (const Part& part : parts)
            if (surfaces_[part.surface].base.texture)
                backdrop_.emplace_back(batch_of(shape, part, Side::front)).pass = Pass::blend;
    }

    void add_shape(const PosedShape& shape, const std::vector<Part>& parts) {
        if (style_.wireframe)
            return add_lines(shape, distinct_edges_of(shape.mesh), 0.7f, ink_on(style_.background));
        for (const Part& part : parts) {
            const Material& material = surfaces_[part.surface].material;
            add_lines(shape, part.lines, 1.5f, to_rgba(material.diffuse));
            if (part.triangles.empty()) continue;
            // Backs are nearly all hidden, and what is hidden already need not be coloured.
            const bool backs_first =
                material.two_sided || surfaces_[part.surface].pass == Pass::blend;
            if (!backs_first) add_side(shape, part, Side::front);
            if (material.two_sided || style_.back_faces) add_side(shape, part, Side::back);
            if (backs_first) add_side(shape, part, Side::front);
        }
    }

    void add_skeleton(const Pose& pose) {
        Batch& batch = overlays_.emplace_back(Batch{Pass::overlay});
        const float width = std::clamp(lens_.half_size.y / 150, 1.0f, 4.0f);
        const auto place = [&](Index node) { return Vec3(pose.world[node][3]); };
        for (const Segment& bone : model_.skeleton)
            add_stroke(batch, lens_, place(bone[0]), place(bone[1]), width, bone_colour);
        for (const Segment& bone : model_.skeleton)
            add_stroke(batch, lens_, place(bone[0]), place(bone[0]), 2.5f * width,
                       ink_on(style_.background));
    }

    void add_fog(const Haze& haze) {
        if (style_.wireframe) return;
        for (std::size_t i = 0, count = solid_.size(); i < count; ++i)
            solid_.push_back(haze.veil_over(solid_[i]));
        for (Batch& batch : blended_) haze.tint(batch);
        for (Batch& batch : glowing_) haze.tint(batch);
    }

    std::vector<Batch> finish() {
        sort_by(blended_, [&](const Batch& batch) {
            Box box;
            for (const DrawVertex& vertex : batch.vertices) box.add(vertex.position);
            return -lens_.depth_of(box.centre());
        });
        std::vector<Batch> all;
        for (std::vector<Batch>* layer : {&backdrop_, &solid_, &blended_, &glowing_, &overlays_})
            std::ranges::move(*layer, std::back_inserter(all));
        return all;
    }

private:
    void add_lines(const PosedShape& shape, const std::vector<Segment>& lines, float width,
                   Rgba colour) {
        if (lines.empty()) return;
        Batch& batch = solid_.emplace_back();
        for (const Segment& line : lines)
            add_stroke(batch, lens_, shape.positions[line[0]], shape.positions[line[1]], width,
                       colour);
    }

    DrawVertex lit_vertex(const PosedShape& shape, Index i, const Surface& surface,
                          Side side) const {
        const Material& material = surface.material;
        const Mesh& mesh = shape.mesh;
        const Vec3 normal =
            unit_or(side == Side::front ? shape.normals[i] : -shape.normals[i], lens_.axes[2]);
        const Vec4 base =
            material.diffuse * (mesh.colours.empty() ? Vec4(1) : mesh.colours.values[i]);
        const float brightness = material.unlit ? 1 : lighting_.brightness(normal);

        Vec3 tinted = Vec3(base) * brightness;
        Vec3 added = lighting_.highlight(normal, material);
        if (!surface.glow.texture) (material.emissive_adds ? added : tinted) += material.emissive;

        DrawVertex vertex{shape.positions[i], to_rgba(Vec4(tinted, base.w)),
                          to_rgba(Vec4(added, 0)), uv_on(surface.base.map, mesh, i)};
        if (side == Side::back && !material.two_sided) {
            // As a highlight the warning is not tinted by the texture, yet is cut out by it.
            vertex.colour = {0, 0, 0, vertex.colour[3]};
            vertex.highlight = to_rgba(to_vec4(warning_colour) * (0.5f + brightness / 2));
            // Many models pair each face with a reversed copy, and that must win.
            vertex.position += (vertex.position - lens_.eye) * (lens_.pixel_slope / 4);
        }
        return vertex;
    }

    Batch batch_of(const PosedShape& shape, const Part& part, Side side) const {
        const Surface& surface = surfaces_[part.surface];
        Batch batch{surface.pass, surface.base.texture, surface.base.map.wrap, {}, part.triangles};
        batch.vertices.reserve(part.vertices.size());
        for (const Index i : part.vertices)
            batch.vertices.push_back(lit_vertex(shape, i, surface, side));
        if (shape.mirrored != (side == Side::back))
            for (std::size_t i = 0; i < batch.indices.size(); i += 3)
                std::swap(batch.indices[i + 1], batch.indices[i + 2]);
        return batch;
    }

    void add_side(const PosedShape& shape, const Part& part, Side side) {
        const Surface& surface = surfaces_[part.surface];
        Batch batch = batch_of(shape, part, side);
        if (surface.glow.texture && (side == Side::front || surface.material.two_sided))
            add_glow(batch, shape.mesh, part);
        if (batch.pass == Pass::blend) put_far_triangles_first(batch);
        (batch.pass == Pass::blend ? blended_ : solid_).push_back(std::move(batch));
    }

    void add_glow(Batch batch, const Mesh& mesh, const Part& part) {
        const Surface& surface = surfaces_[part.surface];
        const float opacity = surface.pass == Pass::opaque ? 1 : surface.material.diffuse.a;
        const Rgba colour = to_rgba(Vec4(surface.material.emissive, opacity));
        batch.pass = Pass::add;
        batch.texture = surface.glow.texture;
        batch.wrap = surface.glow.map.wrap;
        for (std::size_t i = 0; i < part.vertices.size(); ++i)
            batch.vertices[i] = {batch.vertices[i].position,
                                 colour,
                                 {},
                                 uv_on(surface.glow.map, mesh, part.vertices[i])};
        glowing_.push_back(std::move(batch));
    }

    void put_far_triangles_first(Batch& batch) const {
        using Triangle = std::array<Index, 3>;
        std::vector<Triangle> triangles;
        for (std::size_t i = 0; i < batch.indices.size(); i += 3)
            triangles.push_back({batch.indices[i], batch.indices[i + 1], batch.indices[i + 2]});
        sort_by(triangles, [&](const Triangle& triangle) {
            float sum = 0;
            for (const Index i : triangle) sum -= lens_.depth_of(batch.vertices[i].position);
            return sum;
        });
        for (std::size_t i = 0; i < batch.indices.size(); ++i)
            batch.indices[i] = triangles[i / 3][i % 3];
    }

    const Model& model_;
    std::vector<Surface> surfaces_;
    const Lens& lens_;
    const Style& style_;
    Lighting lighting_;
    std::vector<Batch> backdrop_;
    std::vector<Batch> solid_;
    std::vector<Batch> blended_;
    std::vector<Batch> glowing_;
    std::vector<Batch> overlays_;
};

// Distances in the fog count from `fog_depth` in front of the eye.
DrawList compose_through(const Model& model, const Pose& pose, const Lens& lens, Size size,
                         const Style& style, float fog_depth) {
    const Scene& scene = model.scene;
    Composer composer(model, pose, lens, style);
    for (const MeshInstance instance : mesh_instances(scene)) {
        PosedShape shape{scene.meshes[instance.mesh], posed_positions(scene, instance, pose),
                         posed_normals(scene, instance, pose).values,
                         is_mirrored(scene, instance, pose)};
        if (model.is_backdrop[instance.mesh])
            composer.add_backdrop(std::move(shape), model.parts[instance.mesh]);
        else
            composer.add_shape(shape, model.parts[instance.mesh]);
    }
    if (scene.fog) composer.add_fog(Haze(*scene.fog, model.fog_strip, lens, fog_depth));
    if (style.skeleton || !model.has_faces) composer.add_skeleton(pose);
    return {size, style.background, lens.world_to_clip, composer.finish()};
}

}  // namespace

DrawList compose(const Model& model, const Pose& pose, const Orbit& orbit, Size size,
                 const Style& style) {
    const Lens lens(orbit, size);
    const std::optional<Fog>& fog = model.scene.fog;
    return compose_through(model, pose, lens, size, style,
                           fog ? fog_depth_for_overview(*fog, lens, orbit.subject) : 0);
}

DrawList compose(const Model& model, const Pose& pose, const Lens& lens, Size size,
                 const Style& style) {
    return compose_through(model, pose, lens, size, style, 0);
}

}  // namespace rigmill::render
