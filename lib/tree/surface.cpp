#include "lib/tree/surface.h"

#include <algorithm>
#include <cmath>

#include "lib/scene/box.h"

namespace rigmill {
namespace {

/// Builds a skinned mesh from rows of vertices.
class Weaver {
public:
    explicit Weaver(const TreeRig& rig) {
        mesh_.bones.resize(rig.bones.size());
        mesh_.uv_sets.resize(1);
    }

    void add_vertex(const Vec3& position, const Vec3& normal, const Vec2& uv,
                    const BoneBlend& influences) {
        const Index vertex = append(mesh_.positions, position);
        mesh_.normals.values.push_back(normal);
        mesh_.uv_sets[0].values.push_back(uv);
        for (const BoneBlend::Pull& pull : influences.pulls) {
            if (pull.weight == 0) continue;
            mesh_.bones[pull.bone].vertices.push_back(vertex);
            mesh_.bones[pull.bone].weights.push_back(pull.weight);
        }
    }

    /// Joins the last two rows. From the front, a row runs to the right and the newer one is above.
    void join_rows(Index row_size) {
        const Index upper = count_of(mesh_.positions) - row_size;
        const Index lower = upper - row_size;
        for (Index i = 0; i + 1 < row_size; ++i) {
            add_triangle(lower + i, lower + i + 1, upper + i);
            add_triangle(lower + i + 1, upper + i + 1, upper + i);
        }
    }

    Mesh finish() { return std::move(mesh_); }

private:
    /// Leaves out those without area, such as every other one at the tip of a branch.
    void add_triangle(Index a, Index b, Index c) {
        const std::vector<Vec3>& at = mesh_.positions;
        const Vec3 normal = cross(at[b] - at[a], at[c] - at[a]);
        if (!std::isnormal(dot(normal, normal))) return;
        mesh_.corners.insert(mesh_.corners.end(), {a, b, c});
        mesh_.face_sizes.push_back(3);
    }

    Mesh mesh_;
};

struct Ring {
    Vec3 centre;
    Heading heading;
    float thickness;
    BoneBlend influences;
};

std::vector<Ring> rings_of(const Branch& branch, const Branching& shape, const TreeRig& rig,
                           float root_flare) {
    std::vector<Ring> rings;
    for (Index i = branch.first; i <= branch.last; ++i) {
        const Knot& knot = shape.knots[i];
        const Vec3& onward = shape.knots[std::min(i + 1, branch.last)].heading.forward;
        rings.push_back({knot.position, knot.heading.towards(knot.heading.forward + onward),
                         knot.thickness, rig.influences[i]});
    }
    if (root_flare > 0 && shape.knots[branch.first].parent == no_index) {
        constexpr float height = 0.4f;
        const Ring ankle{mix(rings[0].centre, rings[1].centre, height), rings[0].heading,
                         glm::mix(rings[0].thickness, rings[1].thickness, height) + root_flare / 5,
                         mixed(rings[0].influences, rings[1].influences, height)};
        rings[0].thickness += root_flare;
        rings.insert(rings.begin() + 1, ankle);
    }
    return rings;
}

void add_tube(Weaver& weaver, const std::vector<Ring>& rings, Index sides, float thickness,
              const TreeProperties& tree) {
    const Vec2 radii = Vec2(tree.initial_dimensions) / 2.0f;
    // A whole number of tiles around hides the seam, and a tile is as long as it is wide.
    const float tiles = std::max(std::round(tree.texture_scale_u * thickness), 1.0f);
    const float girth = 3.1415927f * (radii.x + radii.y) * thickness;
    const float v_per_length = tree.texture_scale_v * tiles / girth;

    float v = 0;
    for (std::size_t i = 0; i < rings.size(); ++i) {
        const Ring& ring = rings[i];
        const Ring& before = rings[i == 0 ? i : i - 1];
        const Ring& after = rings[std::min(i + 1, rings.size() - 1)];
        v -= distance(before.centre, ring.centre) * v_per_length;
        const float span =
            distance(before.centre, ring.centre) + distance(ring.centre, after.centre);
        const float narrowing = (before.thickness - after.thickness) * radii.x * radii.y;
        const Vec3 right = ring.heading.right;
        const Vec3 across = ring.heading.across();
        for (Index side = 0; side <= sides; ++side) {
            // The last vertex is exactly the first again, with another u.
            const float angle = 360 * static_cast<float>(side % sides) / static_cast<float>(sides);
            const Vec3 x = right * cosine_of(angle);
            const Vec3 y = across * sine_of(angle);
            const Vec3 normal =
                (x * radii.y + y * radii.x) * span + ring.heading.forward * narrowing;
            weaver.add_vertex(
                ring.centre + (x * radii.x + y * radii.y) * ring.thickness, unit_or(normal, x + y),
                {tiles * static_cast<float>(side) / static_cast<float>(sides), v}, ring.influences);
        }
        if (i > 0) weaver.join_rows(sides + 1);
    }
}

/// A point on the midrib of a frond.
struct Rib {
    Vec3 position;
    Heading heading;
    float along;  ///< From 0 at the base to 1 at the end.
};

Vec3 base_of(const Frond& frond, const Branching& shape) {
    const Knot& knot = shape.knots[frond.knot];
    return mix(shape.knots[knot.parent].position, knot.position, frond.along);
}

std::vector<Rib> midrib_of(const Frond& frond, const Vec3& base, const TreeExtras& extras) {
    const int pieces = frond_pieces(extras);
    const float droop = extras.frond_droop;
    const float pull = droop + 10 * droop * droop * droop;
    std::vector<Rib> ribs{{base, frond.heading, 0}};
    for (int i = 1; i <= pieces; ++i) {
        // A hanging frond does its bending near the base, so its pieces are shorter there.
        const float even = static_cast<float>(i) / static_cast<float>(pieces);
        const float along = glm::mix(even, even * even, droop);
        const Rib last = ribs.back();
        const float step = along - last.along;
        const Heading next = last.heading.towards(last.heading.forward - skyward * (pull * step));
        ribs.back().heading = i == 1 ? next : next.towards(next.forward + last.heading.forward);
        ribs.push_back({last.position + next.forward * (frond.size.z * step), next, along});
    }
    return ribs;
}

/// Lit by its own normal, foliage looks like a heap of cards. Lit as the surface of the crown, it
/// has a bright side and a shaded one, and leaning each frond's normals away from its own base
/// breaks that up into clumps. The result still points out of the face.
Vec3 foliage_normal(const Vec3& face, const Vec3& from_crown, const Vec3& from_base) {
    const Vec3 outward =
        unit_or(unit_or(from_crown, skyward) + unit_or(from_base, skyward) * 0.7f + skyward * 0.4f,
                skyward);
    return normalize(outward + face * (0.4f + std::max(-dot(outward, face), 0.0f)));
}

/// One side of one card. `roll` turns it about the midrib.
void add_card(Weaver& weaver, const std::vector<Rib>& ribs, float roll, float width,
              const Vec3& crown, const BoneBlend& influences) {
    const bool mirrored = roll >= 180;  // So that the two sides of a leaf coincide.
    for (std::size_t i = 0; i < ribs.size(); ++i) {
        const Vec3 right = ribs[i].heading.aside(90, mirrored ? roll - 180 : roll);
        const Vec3 face = cross(right, ribs[i].heading.forward) * (mirrored ? -1.0f : 1.0f);
        const float v = 1 - ribs[i].along;
        for (const bool right_edge : {mirrored, !mirrored}) {
            const float u = right_edge ? 1 : 0;
            const Vec3 position = ribs[i].position + right * (width * (u - 0.5f));
            const Vec3 normal = foliage_normal(face, position - crown, position - ribs[0].position);
            weaver.add_vertex(position, normal, {u, v}, influences);
        }
        if (i > 0) weaver.join_rows(2);
    }
}

}  // namespace

Mesh bark_mesh(const Branching& shape, const TreeRig& rig, const TreeProperties& tree) {
    Weaver weaver(rig);
    for (const Branch& branch : shape.branches)
        add_tube(weaver, rings_of(branch, shape, rig, tree.extras.root_flare), branch.sides,
                 shape.knots[branch.first].thickness, tree);
    return weaver.finish();
}

Mesh frond_mesh(const Branching& shape, const TreeRig& rig, const TreeProperties& tree) {
    Box crown;
    for (const Frond& frond : shape.fronds) crown.add(base_of(frond, shape));

    Weaver weaver(rig);
    for (const Frond& frond : shape.fronds) {
        const std::vector<Rib> ribs = midrib_of(frond, base_of(frond, shape), tree.extras);
        const BoneBlend influences = mixed(rig.influences[shape.knots[frond.knot].parent],
                                           rig.influences[frond.knot], frond.along);
        for (int quarter = 0; quarter < 4; ++quarter)
            add_card(weaver, ribs, 90 * static_cast<float>(quarter), frond.size[quarter % 2],
                     crown.centre(), influences);
    }
    return weaver.finish();
}

}  // namespace rigmill
