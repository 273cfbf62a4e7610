#include "formats/ms3d/from_scene.h"

#include <algorithm>

#include "formats/common/changes.h"
#include "formats/common/timeline_report.h"
#include "formats/common/write_ranges.h"
#include "formats/ms3d/geometry.h"
#include "formats/ms3d/keys.h"
#include "formats/ms3d/materials.h"
#include "formats/ms3d/to_scene.h"
#include "lib/anim/refit.h"
#include "lib/anim/timeline.h"

namespace rigmill::ms3d {
namespace {

// Sets the document's timeline, and returns the nodes as rigid joints that move along it.
Scene rigid_animation(Document& document, const WriteJob& job, const Pose& bind) {
    const Scene& scene = job.scene;
    if (!scene.clips.empty())
        document.fps =
            static_cast<float>(job.options.fps > 0 ? job.options.fps : natural_fps(scene));
    const Timeline joined = join_clips(scene, document.fps, job.options.limits);
    document.total_frames = std::max(1, static_cast<std::int32_t>(last_tick(joined.clip)));
    document.current_frame = 1;
    if (!joined.clip.tracks.empty() && needs_range_list(joined))
        ranges::add_range_list(job, joined.ranges);

    Scene rigid = refit_nodes(scene, joined.clip, bind, NodeFit::rigid);
    timeline::report_tracks_without_node(job);
    timeline::report_drift(job, worst_drift(scene, joined.clip, bind, rigid),
                           "the joints of MS3D cannot scale or shear");
    return rigid;
}

// Whether every node that moves is a joint of the source document.
bool moves_only_joints(const Scene& scene) {
    return std::ranges::all_of(scene.clips, [&](const Clip& clip) {
        return std::ranges::all_of(clip.tracks, [&](const Track& track) {
            return track.node == no_index || scene.nodes[track.node].origin != no_index;
        });
    });
}

void replace_keys(Document& document, const WriteJob& job) {
    const Scene rigid = rigid_animation(document, job, rest_pose(job.scene));
    for (Joint& joint : document.joints) {
        joint.rotation_keys.clear();
        joint.position_keys.clear();
    }
    for (const Track& track : rigid.clips.front().tracks) {
        const Node& node = job.scene.nodes[track.node];
        set_joint_keys(document.joints[node.origin], track, to_srt(node.rest), document.fps);
    }
    document.extensions.overlap = 0;
}

template <class Part>
std::vector<Index> origins_of(const std::vector<Part>& parts, std::span<const Index> picks) {
    std::vector<Index> origins;
    for (const Index pick : picks) origins.push_back(parts[pick].origin);
    return origins;
}

// `origins` has the old number of each new subject.
std::vector<Comment> renumbered(const std::vector<Comment>& comments,
                                const std::vector<Index>& origins) {
    std::vector<Comment> result;
    for (Index i = 0; i < count_of(origins); ++i)
        for (const Comment& comment : comments)
            if (comment.subject >= 0 && static_cast<Index>(comment.subject) == origins[i])
                result.push_back({static_cast<std::int32_t>(i), comment.text});
    return result;
}

// What the records of a rebuilt document were in the source.
struct Origins {
    std::vector<Index> groups;
    std::vector<Index> materials;
    std::vector<Index> joints;
};

void carry_over(Document& document, const Document& source, const Origins& origins,
                const WriteJob& job) {
    const Extensions& from = source.extensions;
    Extensions& to = document.extensions;
    if (from.comments) {
        to.comments = {renumbered(from.comments->groups, origins.groups),
                       renumbered(from.comments->materials, origins.materials),
                       renumbered(from.comments->joints, origins.joints), from.comments->model};
    }
    for (std::size_t i = 0; i < origins.groups.size(); ++i)
        if (origins.groups[i] != no_index)
            document.groups[i].flags = source.groups.at(origins.groups[i]).flags;
    if (from.joint_colours) {
        std::vector<Vec3>& colours = to.joint_colours.emplace();
        for (const Index joint : origins.joints)
            colours.push_back(joint == no_index ? Vec3(1) : from.joint_colours->at(joint));
    }
    to.model = from.model;
    if (has_user_data(from) || !from.unknown.empty())
        job.dropped("user data and unknown data", "the vertices that it belongs to have changed");
}

Document rebuilt(const WriteJob& job) {
    const Scene& scene = job.scene;
    check_triangle_count(scene);
    Document document;
    const Pose bind = pose_to_store(job);
    const Skeleton skeleton = build_skeleton(job, rigid_animation(document, job, bind));
    const MaterialTable materials = add_materials(document, job);
    const std::vector<Index> meshes = add_geometry(document, job, bind, skeleton, materials);
    document.joints = skeleton.joints;
    document.extensions.comments.emplace();

    if (const auto* source = job.source_document<Document>()) {
        const Origins origins{origins_of(scene.meshes, meshes),
                              origins_of(scene.materials, materials.sources),
                              origins_of(scene.nodes, skeleton.nodes)};
        carry_over(document, *source, origins, job);
    }
    // Loaders misread weights in several ways, so a model without blends is better off without.
    Extensions& more = document.extensions;
    const auto blends = [](const VertexExtra& extra) { return extra.joints[0] != none; };
    if (!more.joint_colours && std::ranges::none_of(more.extras->vertices, blends))
        more.extras.reset();
    return document;
}

}  // namespace

Document from_scene(const WriteJob& job) {
    const auto* source = job.source_document<Document>();
    if (!source) return rebuilt(job);

    const Scene& scene = job.scene;
    Diagnostics said_before;
    const SceneChanges changes(scene, to_scene(*source, said_before));
    if (!changes.nodes.are_unchanged() || !changes.materials.are_unchanged() ||
        !changes.meshes.are_unchanged() || !moves_only_joints(scene))
        return rebuilt(job);

    Document document = *source;
    for (std::size_t i = 0; i < scene.materials.size(); ++i)
        name_textures(document.materials[i], scene.materials[i], job);
    if (!changes.clips.are_unchanged() || job.options.fps > 0) replace_keys(document, job);
    return document;
}

}  // namespace rigmill::ms3d
