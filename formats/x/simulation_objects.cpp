#include "formats/x/simulation_objects.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include "formats/x/custom_objects.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

constexpr CustomType cloth_masses_type{"ClothMasses", "F5AD0F93-9BF2-4BCF-B7CF-D68CD6B54156"};
constexpr CustomType cloth_springs_type{"ClothSprings"};

/// A data object, with its numbers.
struct NumberedObject {
    const Object* object = nullptr;
    Index parent = no_index;
    Index frame = no_index;  ///< The innermost around it.
    std::vector<double> numbers;
};

/// In the file's order, given that the templates here have their integers before their reals. A
/// file need not declare them.
std::vector<double> numbers_in_order(const Values& values) {
    const auto loose = [&](char kind) {
        return static_cast<std::size_t>(std::ranges::count(values.loose, kind));
    };
    constexpr auto integer = static_cast<char>(ValueKind::integer);
    constexpr auto real = static_cast<char>(ValueKind::real);
    std::size_t next_integer =
        values.integers.size() - loose(integer) - loose(Values::negative_integer);
    std::size_t next_real = values.reals.size() - loose(real);

    std::vector<double> numbers(values.integers.data(), values.integers.data() + next_integer);
    numbers.insert(numbers.end(), values.reals.data(), values.reals.data() + next_real);
    for (const char kind : values.loose) {
        if (kind == real) numbers.push_back(values.reals[next_real++]);
        if (kind == integer) numbers.push_back(values.integers[next_integer++]);
        if (kind == Values::negative_integer)
            numbers.push_back(static_cast<std::int32_t>(values.integers[next_integer++]));
    }
    return numbers;
}

const Document* document_behind(const Scene& scene) {
    return dynamic_cast<const Document*>(scene.source.document.get());
}

std::vector<NumberedObject> objects_of_type(const Scene& scene, const CustomType& type) {
    std::vector<NumberedObject> found;
    const Document* document = document_behind(scene);
    if (!document) return found;
    const std::vector<Object>& objects = document->objects;
    struct Place {
        Index parent;
        Index frame;
    };
    std::vector<Place> open{{no_index, no_index}};
    for (Index i = 0; i < count_of(objects); ++i) {
        while (open.size() > 1 && objects[open.back().parent].end <= i) open.pop_back();
        const Object& object = objects[i];
        const Place place = open.back();
        if (object.values && is_of_type(object, type))
            found.push_back({&object, place.parent, place.frame, numbers_in_order(*object.values)});
        open.push_back({i, object.meaning() == Meaning::frame ? i : place.frame});
    }
    return found;
}

void count_as_used(Scene& scene, const Object& object) {
    std::erase(scene.source.unmodelled, object.type_name + " objects");
}

/// Nothing if the numbers make no such shape.
std::optional<Collider> collider_from(Collider::Kind shape, const std::vector<double>& n) {
    const bool is_capsule = shape == Collider::Kind::capsule;
    if (n.size() != (is_capsule ? 7 : 4)) return std::nullopt;
    if (!std::ranges::all_of(n, [](double x) { return std::isfinite(x); })) return std::nullopt;
    const Vec3 first(n[0], n[1], -n[2]);
    const auto last = static_cast<float>(n.back());
    if (shape == Collider::Kind::plane) {
        const float square = dot(first, first);
        if (!std::isnormal(square)) return std::nullopt;
        return Collider{.kind = shape, .a = first * (-last / square), .normal = first};
    }
    if (last < 0) return std::nullopt;
    return Collider{.kind = shape,
                    .a = first,
                    .b = is_capsule ? Vec3(n[3], n[4], -n[5]) : first,
                    .radius = last};
}

/// Those within reach of the mesh, the nearest first.
std::vector<NumberedObject> objects_for_mesh(const Scene& scene, Index mesh,
                                             const CustomType& type) {
    std::vector<NumberedObject> found = objects_of_type(scene, type);
    const Index origin = scene.meshes[mesh].origin;
    std::erase_if(found, [&](const NumberedObject& candidate) {
        if (origin == no_index) return true;
        const Index parent = candidate.parent;
        return parent != no_index &&
               (origin < parent || origin >= document_behind(scene)->objects[parent].end);
    });
    // Of two objects around the mesh, the inner one comes later. The top level wraps round to 0.
    std::ranges::stable_sort(found, [](const NumberedObject& a, const NumberedObject& b) {
        return a.parent + 1 > b.parent + 1;
    });
    return found;
}

/// A mass for each position, or nothing if the list does not fit. Vertices that were split off
/// after it was made, such as those of back faces, follow the listed ones and take their masses.
std::vector<double> masses_from(const NumberedObject& list, const std::vector<Vec3>& positions) {
    if (list.numbers.empty() || list.numbers.size() > positions.size() + 1) return {};
    std::vector<double> masses(list.numbers.begin() + 1, list.numbers.end());
    masses.reserve(positions.size());
    std::map<std::array<float, 3>, double> mass_at;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const std::array place{positions[i].x, positions[i].y, positions[i].z};
        if (i < masses.size())
            mass_at.emplace(place, masses[i]);
        else if (const auto known = mass_at.find(place); known != mass_at.end())
            masses.push_back(known->second);
        else
            return {};
    }
    return masses;
}

std::vector<double> masses_for_mesh(Scene& scene, Index mesh, Diagnostics& diagnostics) {
    const std::size_t count = scene.meshes[mesh].positions.size();
    const std::vector<NumberedObject> lists = objects_for_mesh(scene, mesh, cloth_masses_type);
    for (const NumberedObject& list : lists) {
        std::vector<double> masses = masses_from(list, scene.meshes[mesh].positions);
        if (masses.empty()) continue;
        count_as_used(scene, *list.object);
        if (std::ranges::all_of(masses, [](double m) { return std::isfinite(m) && m >= 0; }))
            return masses;
        diagnostics.warn("cloth-data", {},
                         "ClothMasses is ignored: a mass is negative or no number");
        return {};
    }
    if (!lists.empty())
        diagnostics.warn("cloth-data", {},
                         fmt::format("ClothMasses is ignored: it has {}, and the mesh has {}",
                                     counted(std::max<std::size_t>(lists[0].numbers.size(), 1) - 1,
                                             "mass", "masses"),
                                     counted(count, "vertex", "vertices")),
                         "it needs one for each vertex of the Mesh, in the same order");
    return {};
}

std::vector<Index> springs_for_mesh(Scene& scene, Index mesh, Diagnostics& diagnostics) {
    const std::size_t count = scene.meshes[mesh].positions.size();
    const auto is_vertex = [&](double i) { return i >= 0 && i < static_cast<double>(count); };
    const std::vector<NumberedObject> lists = objects_for_mesh(scene, mesh, cloth_springs_type);
    for (const NumberedObject& list : lists) {
        const std::vector<double>& n = list.numbers;
        if (n.size() < 2 || n.size() % 2 != 0 || !std::all_of(n.begin() + 2, n.end(), is_vertex))
            continue;
        count_as_used(scene, *list.object);
        std::vector<Index> ends(n.size() - 2);
        for (std::size_t i = 0; i < ends.size(); ++i) ends[i] = static_cast<Index>(n[i + 2]);
        return ends;
    }
    if (!lists.empty())
        diagnostics.warn("cloth-data", {},
                         fmt::format("ClothSprings is ignored: it must list pairs of the mesh's {}",
                                     counted(count, "vertex", "vertices")));
    return {};
}

void add_collider(const Scene& scene, Collider collider, Index frame, std::vector<Collider>& all) {
    if (frame == no_index) return all.push_back(collider);
    // A frame that others refer to has several nodes.
    for (Index node = 0; node < count_of(scene.nodes); ++node) {
        collider.node_index = node;
        if (scene.nodes[node].origin == frame) all.push_back(collider);
    }
}

}  // namespace

std::vector<Collider> use_colliders(Scene& scene, Diagnostics& diagnostics) {
    using enum Collider::Kind;
    std::vector<Collider> colliders;
    for (const auto& [shape, type] :
         {std::pair(plane, plane_type), {sphere, sphere_type}, {capsule, capsule_type}}) {
        for (const NumberedObject& found : objects_of_type(scene, type)) {
            count_as_used(scene, *found.object);
            if (const std::optional<Collider> collider = collider_from(shape, found.numbers))
                add_collider(scene, *collider, found.frame, colliders);
            else
                diagnostics.warn("bad-collider", {},
                                 fmt::format("{} is ignored: its numbers make no such shape",
                                             describe(*found.object)));
        }
    }
    return colliders;
}

ClothObjects use_cloth_objects(Scene& scene, Index mesh, Diagnostics& diagnostics) {
    return {masses_for_mesh(scene, mesh, diagnostics), springs_for_mesh(scene, mesh, diagnostics)};
}

bool has_cloth_masses(const Scene& scene, Index mesh) {
    return std::ranges::any_of(objects_for_mesh(scene, mesh, cloth_masses_type),
                               [&](const NumberedObject& list) {
                                   return !masses_from(list, scene.meshes[mesh].positions).empty();
                               });
}

}  // namespace rigmill::x
