#include "lib/mesh/weld.h"

#include <algorithm>
#include <numeric>
#include <string>
#include <unordered_map>

#include "lib/mesh/remap.h"

namespace rigmill {
namespace {

/// Sorts elements into classes, by all the numbers that each is given.
class EqualElements {
public:
    explicit EqualElements(std::size_t count) : keys_(count) {}

    void add(std::size_t element, float number) {
        number += 0.0f;  // Makes -0 equal to 0.
        keys_[element].append(reinterpret_cast<const char*>(&number), sizeof number);
    }

    template <class Vector>
    void add_each(const std::vector<Vector>& values) {
        for (std::size_t i = 0; i < values.size(); ++i)
            for (int part = 0; part < Vector::length(); ++part) add(i, values[i][part]);
    }

    /// Returns the first element of each class, and makes `indices` point at the classes.
    std::vector<Index> join(std::vector<Index>& indices) const {
        std::unordered_map<std::string_view, Index> classes;
        std::vector<Index> firsts;
        std::vector<Index> class_of(keys_.size());
        for (Index i = 0; i < count_of(keys_); ++i) {
            const auto [found, is_new] = classes.try_emplace(keys_[i], count_of(firsts));
            if (is_new) firsts.push_back(i);
            class_of[i] = found->second;
        }
        indices = gather(class_of, indices);
        return firsts;
    }

private:
    std::vector<std::string> keys_;
};

EqualElements equal_vertices(const Mesh& mesh) {
    EqualElements vertices(mesh.positions.size());
    vertices.add_each(mesh.positions);
    for (const MorphTarget& target : mesh.targets) vertices.add_each(target.positions);
    for (const VertexData& data : mesh.vertex_data)
        for (std::size_t i = 0; i < data.values.size(); ++i)
            vertices.add(i / data.width, data.values[i]);
    for (std::size_t b = 0; b < mesh.bones.size(); ++b) {
        const Bone& bone = mesh.bones[b];
        for (std::size_t i = 0; i < bone.vertices.size(); ++i) {
            if (bone.weights[i] == 0) continue;
            vertices.add(bone.vertices[i], static_cast<float>(b));
            vertices.add(bone.vertices[i], bone.weights[i]);
        }
    }
    return vertices;
}

}  // namespace

void weld_vertices(Mesh& mesh) {
    if (mesh.corners.empty()) return;
    for_each_attribute(mesh, [&](auto& attribute) {
        if (attribute.empty()) return;
        const bool is_normals = static_cast<const void*>(&attribute) == &mesh.normals;
        EqualElements values(attribute.values.size());
        values.add_each(attribute.values);
        for (const MorphTarget& target : mesh.targets)
            if (is_normals) values.add_each(target.normals);
        if (attribute.indices.empty()) attribute.indices = mesh.corners;
        const std::vector<Index> kept = values.join(attribute.indices);
        attribute.values = gather(attribute.values, kept);
        for (MorphTarget& target : mesh.targets)
            if (is_normals) target.normals = gather(target.normals, kept);
    });

    const std::vector<Index> kept = equal_vertices(mesh).join(mesh.corners);
    const auto keep_all = [](const std::vector<Index>& old, std::vector<Index>& /*now*/) {
        std::vector<Index> all(*std::ranges::max_element(old) + 1);
        std::iota(all.begin(), all.end(), Index{0});
        return all;
    };
    VertexRemapper(mesh).remap(mesh, kept, keep_all);
    for_each_attribute(mesh, [&](auto& attribute) {
        if (attribute.indices == mesh.corners && attribute.values.size() == mesh.positions.size())
            attribute.indices.clear();
    });
}

}  // namespace rigmill
