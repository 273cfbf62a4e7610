#include "formats/gltf/skeleton.h"

#include <algorithm>
#include <optional>

#include "lib/core/finite.h"
#include "lib/scene/bind_pose.h"
#include "lib/scene/hierarchy.h"

namespace rigmill::gltf {
namespace {

// Every skin lists the whole of its skeleton, so many skins on many nodes would multiply.
constexpr std::size_t most_repeated_joints = 1 << 18;

class SkeletonLister {
public:
    explicit SkeletonLister(Layout& layout)
        : layout_(layout),
          nodes_(layout.nodes),
          children_(nodes_.size()),
          roots_(nodes_.size()),
          inverse_binds_(nodes_.size()),
          listed_by_(nodes_.size(), no_index) {
        std::vector<Index> parents;
        std::vector<Mat4> rests;
        parents.reserve(nodes_.size());
        rests.reserve(nodes_.size());
        for (const Layout::Node& node : nodes_) {
            parents.push_back(node.parent);
            rests.push_back(to_matrix(node.rest));
        }
        order_ = parents_first_order(parents);
        for (const Index node : order_) {
            roots_[node] = parents[node] == no_index ? node : roots_[parents[node]];
            if (parents[node] != no_index) children_[parents[node]].push_back(node);
        }
        for (Index skin = 0; skin < count_of(layout.skins); ++skin) {
            const Layout::Skin& own = layout.skins[skin];
            for (std::size_t i = 0; i < own.joints.size(); ++i) {
                if (!inverse_binds_[own.joints[i]])
                    inverse_binds_[own.joints[i]] = own.inverse_binds[i];
                listed_by_[own.joints[i]] = skin;
            }
        }
        find_members();
        find_containers();
        extend_bind_pose(inverse_binds_, parents, rests);
    }

    void run() {
        for (Index skin = 0; skin < count_of(layout_.skins); ++skin)
            if (added_ < most_repeated_joints) list_relatives(skin);
        list_the_rest();
    }

private:
    bool is_animated(Index node) const {
        return node < layout_.is_animated.size() && layout_.is_animated[node];
    }

    // Only scenery stays out: still nodes with nothing but still meshes, cameras or lights below.
    void find_members() {
        is_member_.resize(nodes_.size());
        for (auto node = order_.rbegin(); node != order_.rend(); ++node) {
            const bool is_marker = children_[*node].empty() && !nodes_[*node].holds_something();
            if (inverse_binds_[*node] || is_animated(*node) || is_marker) is_member_[*node] = true;
            if (is_member_[*node] && nodes_[*node].parent != no_index)
                is_member_[nodes_[*node].parent] = true;
        }
    }

    // A still node that holds both a mesh and its skeleton is the model itself, not one of its
    // bones. So are those above it, and the node that was added to join skeletons.
    void find_containers() {
        std::vector<bool> is_still(nodes_.size());
        for (const Index node : order_) {
            const Index parent = nodes_[node].parent;
            is_still[node] = !inverse_binds_[node] && !is_animated(node) &&
                             (parent == no_index || is_still[parent]);
        }
        is_container_.resize(nodes_.size());
        if (layout_.common_root != no_index) is_container_[layout_.common_root] = true;
        for (const Layout::Skin& skin : layout_.skins) {
            if (!is_still[skin.node] || children_[skin.node].empty()) continue;
            Index node = skin.joints[0];
            while (node != no_index && node != skin.node) node = nodes_[node].parent;
            for (; node != no_index; node = nodes_[node].parent) is_container_[node] = true;
        }
    }

    void list(Index node, Index skin) {
        Layout::Skin& own = layout_.skins[skin];
        if (listed_by_[node] == skin || is_container_[node] || own.joints.size() == most_joints)
            return;
        const Mat4 inverse_bind = made_affine(*inverse_binds_[node]);
        own.joints.push_back(node);
        own.inverse_binds.push_back(all_finite(std::span(&inverse_bind, 1)) ? inverse_bind
                                                                            : Mat4(1));
        listed_by_[node] = skin;
        ++added_;
    }

    // What lies above and below the skin's joints.
    void list_relatives(Index skin) {
        const std::vector<Index>& joints = layout_.skins[skin].joints;
        std::vector<Index> pending = joints;
        for (const Index joint : joints) listed_by_[joint] = skin;
        while (!pending.empty()) {
            const Index node = pending.back();
            pending.pop_back();
            for (const Index child : children_[node]) {
                if (!is_member_[child] || listed_by_[child] == skin) continue;
                list(child, skin);
                pending.push_back(child);
            }
        }
        // The list grows as it is walked, and so climbs to the top.
        for (std::size_t next = 0; next < joints.size();)
            if (const Index parent = nodes_[joints[next++]].parent; parent != no_index)
                list(parent, skin);
    }

    // Side branches without any weights go to the first skin of their tree.
    void list_the_rest() {
        std::vector<Index> skin_of_root(nodes_.size(), no_index);
        for (Index skin = count_of(layout_.skins); skin-- > 0;)
            skin_of_root[roots_[layout_.skins[skin].joints[0]]] = skin;
        for (const Index node : order_) {
            const Index skin = skin_of_root[roots_[node]];
            if (is_member_[node] && listed_by_[node] == no_index && skin != no_index)
                list(node, skin);
        }
    }

    Layout& layout_;
    const std::vector<Layout::Node>& nodes_;
    std::vector<Index> order_;  // Parents first.
    std::vector<std::vector<Index>> children_;
    std::vector<Index> roots_;
    std::vector<bool> is_member_;
    std::vector<bool> is_container_;
    std::vector<std::optional<Mat4>> inverse_binds_;
    std::vector<Index> listed_by_;  // The last skin that has the node as a joint.
    std::size_t added_ = 0;
};

}  // namespace

void list_whole_skeletons(Layout& layout) {
    if (!layout.skins.empty()) SkeletonLister(layout).run();
}

}  // namespace rigmill::gltf
