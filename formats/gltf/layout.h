#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/common/format.h"
#include "formats/gltf/position_grid.h"

namespace rigmill::gltf {

/// A scene's nodes arranged as glTF needs them: each with at most one mesh, camera and light and
/// without shear, and the joints of a skin distinct and under one root. The scene's nodes keep
/// their indices; those that had to be added follow, so a parent may come after its child. A
/// skinned mesh is on a still node at the top, since players ignore where its node is.
struct Layout {
    struct Node {
        std::string name;
        Index parent = no_index;
        Srt rest;
        Index mesh = no_index;
        Index skin = no_index;
        Index camera = no_index;
        Index light = no_index;
        Index origin = no_index;

        bool holds_something() const {
            return mesh != no_index || camera != no_index || light != no_index;
        }
    };

    struct Skin {
        std::vector<Index> joints;
        std::vector<Mat4> inverse_binds;
        Index node = no_index;  ///< The scene's node that holds the mesh.
    };

    struct Mesh {
        Index source = no_index;  ///< Into Scene::meshes.
        std::vector<Index> holders;
        bool is_mirrored = false;          ///< To be written with z negated; the skin undoes that.
        std::vector<Index> joint_of_bone;  ///< Empty if the mesh is written without a skin.
        Index loose_joint = no_index;      ///< For the positions that no bone moves.
        Index joint_count = 0;             ///< Those that may have weights, which come first.
        std::optional<PositionGrid> grid;  ///< If its positions are rounded. The holders undo it.
    };

    std::vector<Node> nodes;
    std::vector<Skin> skins;
    std::vector<Mesh> meshes;
    std::vector<const Light*> lights;

    std::vector<Index> mesh_of_source;  ///< no_index for a mesh that is left out.
    std::vector<bool> is_animated;      ///< For each of the scene's nodes and stand-ins.
    Index common_root = no_index;       ///< The node that was added to join skeletons, if any.

    /// The nodes that stand in for those that tracks name and the scene lacks.
    std::unordered_map<std::string, Index> stand_ins;

    Index node_of(const Track& track) const {
        return track.node != no_index ? track.node : stand_ins.at(track.node_name);
    }
};

/// What an index of 16 bits can tell apart.
constexpr std::size_t most_joints = 65536;

/// With exactly (0, 0, 0, 1) as the last row, as glTF demands. Files have rounding noise there.
Mat4 made_affine(Mat4 m);

Layout lay_out(const WriteJob& job);

}  // namespace rigmill::gltf
