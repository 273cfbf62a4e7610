#include "lib/morph/poses.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <glm/matrix.hpp>

#include "lib/anim/named_weights.h"
#include "lib/anim/pose.h"
#include "lib/core/encoding.h"
#include "lib/core/name_key.h"
#include "lib/core/names.h"
#include "lib/morph/side_by_side.h"
#include "lib/morph/target.h"
#include "lib/scene/remove_meshes.h"

namespace rigmill::morph {
namespace {

/// The first node that holds it, or no_index.
Index holder_of(const Scene& scene, Index mesh) {
    for (Index node = 0; node < count_of(scene.nodes); ++node)
        if (std::ranges::count(scene.nodes[node].meshes, mesh) > 0) return node;
    return no_index;
}

std::string name_of_holder(const Scene& scene, Index mesh) {
    const Index node = holder_of(scene, mesh);
    return node == no_index ? "" : to_utf8(scene.nodes[node].name, scene.source.codepage);
}

/// Its own, unless an artist has named only the node and left the mesh within it as "Cube.003".
std::string name_of_mesh(const Scene& scene, Index mesh) {
    const std::string& own = scene.meshes[mesh].name;
    const std::size_t dot = own.rfind('.');
    const bool says_nothing = own.empty() ||
                              std::ranges::count(scene.meshes, own, &Mesh::name) > 1 ||
                              (dot != std::string::npos && parse_number(own.substr(dot + 1)));
    std::string name = says_nothing ? name_of_holder(scene, mesh) : "";
    return name.empty() ? to_utf8(own, scene.source.codepage) : name;
}

bool is_named_like_a_base(std::string_view name) {
    const std::string key = name_key(name);
    for (const char* word : {"neutral", "base", "basis", "rest", "default"})
        if (key.starts_with(word) || key.ends_with(word)) return true;
    return key == "x" || key == "sil" || key == "visemesil";
}

/// Names new targets, and tells once of what went with them.
class TargetMaker {
public:
    TargetMaker(Scene& scene, Diagnostics& diagnostics) : scene_(scene), diagnostics_(diagnostics) {
        const NamedTargets targets(scene);
        for (const std::string& name : targets.names()) taken_.claim(name);
    }

    std::string claim(const std::string& wanted) {
        std::string name = taken_.claim(wanted.empty() ? "pose" : wanted);
        if (!wanted.empty() && name != wanted)
            diagnostics_.note("renamed", {},
                              fmt::format("there is a target '{}' already, so this one is '{}'",
                                          printable(wanted), printable(name)));
        return name;
    }

    void add(Index base, const std::string& name, const Mesh& pose, const Pairing& pairing) {
        add_target(scene_.meshes[base], name, pose, pairing);
        if (pairing.repaired > 0)
            repairs_.push_back(fmt::format("{} in '{}'", pairing.repaired, printable(name)));
        if (pairing.is_doubtful)
            diagnostics_.warn(
                "pose-order", {},
                fmt::format("'{}' seems to have its vertices in another order, so it will tear",
                            printable(name)),
                "make each pose from a copy of the base, and export it with the order kept");
    }

    void report_repairs() {
        if (repairs_.empty()) return;
        diagnostics_.note(
            "seams-repaired", {},
            "vertices that were out of order were paired by their UVs: " + join(repairs_, ", "));
    }

private:
    Scene& scene_;
    Diagnostics& diagnostics_;
    UniqueNames taken_;
    std::vector<std::string> repairs_;
};

/// A mesh of the scene, and the mesh of another model that is a pose of it.
struct Match {
    Index base;
    Index pose;
    Pairing pairing;
};

/// Meshes of one name pair first, and the others in their order.
std::vector<Match> match_meshes(const Scene& scene, Index only_base, const Scene& model) {
    std::vector<Match> matches;
    std::vector<bool> is_taken(model.meshes.size());
    for (const bool by_name : {true, false}) {
        for (Index base = 0; base < count_of(scene.meshes); ++base) {
            if (only_base != no_index && base != only_base) continue;
            if (std::ranges::count(matches, base, &Match::base) > 0) continue;
            for (Index pose = 0; pose < count_of(model.meshes); ++pose) {
                if (is_taken[pose] ||
                    (by_name && scene.meshes[base].name != model.meshes[pose].name))
                    continue;
                if (auto pairing = pair_vertices(scene.meshes[base], model.meshes[pose])) {
                    matches.push_back({base, pose, std::move(*pairing)});
                    is_taken[pose] = true;
                    break;
                }
            }
        }
    }
    return matches;
}

/// How far the pose moves the base's vertices, all told.
double travel(const Mesh& base, const Mesh& pose, const Pairing& pairing) {
    double sum = 0;
    for (std::size_t i = 0; i < base.positions.size(); ++i)
        if (pairing.in_pose[i] != no_index)
            sum += glm::distance(base.positions[i], pose.positions[pairing.in_pose[i]]);
    return sum;
}

Mat4 place_of(const Scene& scene, Index mesh) {
    const Index node = holder_of(scene, mesh);
    return node == no_index ? Mat4(1) : rest_pose(scene).world[node];
}

/// Some formats have their nodes' transforms baked into the vertices. So the pose is taken either
/// as it is or by way of the world, whichever leaves it nearer to the base.
Mesh in_space_of_base(const Scene& scene, const Scene& model, const Match& match) {
    const Mesh& base = scene.meshes[match.base];
    const Mesh& pose = model.meshes[match.pose];
    const Mat4 of_base = place_of(scene, match.base);
    const Mat4 of_pose = place_of(model, match.pose);
    if (of_base == of_pose) return pose;

    const Mat4 across = glm::inverse(of_base) * of_pose;
    const glm::mat3 for_normals = glm::transpose(glm::inverse(glm::mat3(across)));
    Mesh moved = pose;
    for (Vec3& position : moved.positions) position = Vec3(across * Vec4(position, 1));
    for (Vec3& normal : moved.normals.values)
        if (normal != Vec3(0)) normal = glm::normalize(for_normals * normal);
    return travel(base, moved, match.pairing) < travel(base, pose, match.pairing) ? moved : pose;
}

std::string vertex_counts(const Scene& scene, Index only) {
    constexpr std::size_t most_listed = 6;
    std::vector<std::string> counts;
    for (Index mesh = 0; mesh < count_of(scene.meshes) && counts.size() < most_listed; ++mesh)
        if (only == no_index || mesh == only)
            counts.push_back(std::to_string(scene.meshes[mesh].positions.size()));
    return counts.empty() ? "no" : join(counts, ", ");
}

}  // namespace

Index find_mesh(const Scene& scene, std::string_view name) {
    std::vector<std::string> names;
    for (Index mesh = 0; mesh < count_of(scene.meshes); ++mesh) {
        names.push_back(to_utf8(scene.meshes[mesh].name, scene.source.codepage));
        if (name == names.back() || name == fmt::format("#{}", mesh)) return mesh;
    }
    for (Index mesh = 0; mesh < count_of(scene.meshes); ++mesh)
        if (equals_ignoring_case(name, names[mesh]) ||
            equals_ignoring_case(name, name_of_holder(scene, mesh)))
            return mesh;
    throw Error("bad-pose", {}, fmt::format("there is no mesh '{}'", printable(name)),
                printable(spelling_hint(
                    name, names, "give the name of a mesh or of its node, or #N to count from 0")));
}

Index likely_base(const Scene& scene) {
    std::map<std::size_t, std::vector<Index>> by_vertex_count;
    for (Index mesh = 0; mesh < count_of(scene.meshes); ++mesh)
        by_vertex_count[scene.meshes[mesh].positions.size()].push_back(mesh);
    // Of groups of one size the finer meshes win: a head and its pose, rather than two eyes.
    std::vector<Index> family;
    for (const auto& [count, meshes] : by_vertex_count)
        if (meshes.size() >= family.size()) family = meshes;
    if (family.size() < 2) return no_index;
    for (const Index mesh : family)
        if (!scene.meshes[mesh].targets.empty() || is_named_like_a_base(name_of_mesh(scene, mesh)))
            return mesh;
    return family.front();
}

std::vector<std::string> fold_siblings(Scene& scene, Index base, Diagnostics& diagnostics) {
    TargetMaker maker(scene, diagnostics);
    std::vector<std::string> names;
    std::vector<Index> folded;
    for (Index mesh = 0; mesh < count_of(scene.meshes); ++mesh) {
        if (mesh == base || !scene.meshes[mesh].targets.empty()) continue;
        Mesh& pose = scene.meshes[mesh];
        std::optional<Pairing> pairing = pair_vertices(scene.meshes[base], pose);
        if (!pairing) continue;
        if (move_onto_base(scene.meshes[base], pose, *pairing)) {
            diagnostics.note("side-by-side", {},
                             "a pose that stood beside the base was moved onto it");
            // Seams are mended by distance, which has changed.
            pairing = pair_vertices(scene.meshes[base], pose).value_or(*pairing);
        }
        names.push_back(maker.claim(name_of_mesh(scene, mesh)));
        maker.add(base, names.back(), pose, *pairing);
        folded.push_back(mesh);
    }
    maker.report_repairs();
    if (!folded.empty()) remove_meshes(scene, folded);
    return names;
}

std::string add_pose(Scene& scene, Index base, const Scene& pose, const std::string& name,
                     Diagnostics& diagnostics) {
    const std::vector<Match> matches = match_meshes(scene, base, pose);
    if (matches.empty())
        throw Error("bad-pose", {},
                    fmt::format("the pose has {} vertices where the base has {}, and other faces",
                                vertex_counts(pose, no_index), vertex_counts(scene, base)),
                    "make each pose from a copy of the base, by moving its vertices");
    if (base == no_index && matches.size() < pose.meshes.size())
        diagnostics.warn(
            "dropped", {},
            fmt::format("dropped {} of the pose: the base has no partner of that size",
                        counted(pose.meshes.size() - matches.size(), "mesh", "meshes")));

    TargetMaker maker(scene, diagnostics);
    std::string claimed = maker.claim(name);
    bool moves_any = false;
    for (const Match& match : matches) {
        const Mesh shape = in_space_of_base(scene, pose, match);
        if (travel(scene.meshes[match.base], shape, match.pairing) == 0) continue;
        maker.add(match.base, claimed, shape, match.pairing);
        moves_any = true;
    }
    if (!moves_any) {
        diagnostics.note("same-pose", {}, "the pose is the same as the base, so it moves nothing");
        maker.add(matches[0].base, claimed, in_space_of_base(scene, pose, matches[0]),
                  matches[0].pairing);
    }
    maker.report_repairs();
    return claimed;
}

}  // namespace rigmill::morph
