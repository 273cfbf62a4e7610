#include "lib/route/lines.h"

#include <algorithm>
#include <map>
#include <utility>

#include "lib/anim/deform.h"
#include "lib/core/encoding.h"

namespace rigmill::route {
namespace {

/// Joins lines where their ends are at one place, since exporters often repeat a vertex.
class LineChains {
public:
    LineChains(const Mesh& mesh, const std::vector<Vec3>& positions) {
        for_each_face(mesh, [&](Index, Index first, Index size) {
            if (size != 2) return;
            const Line line{positions[mesh.corners[first]], positions[mesh.corners[first + 1]]};
            // This also keeps NaN, which an overflow can give, out of the map.
            if (!(distance(line.start, line.end) > 0)) return;
            const Index index = append(lines_, line);
            meeting_at(line.start).push_back(index);
            meeting_at(line.end).push_back(index);
        });
        for (auto& [place, lines] : meetings_) std::ranges::reverse(lines);
    }

    /// The points of each chain.
    std::vector<std::vector<Vec3>> take_all() {
        std::vector<std::vector<Vec3>> chains;
        for (Index first = 0; first < count_of(lines_); ++first) {
            if (std::exchange(lines_[first].is_taken, true)) continue;
            const std::vector<Vec3> ahead = take_from(lines_[first].end, first);
            const std::vector<Vec3> behind = take_from(lines_[first].start, first);
            std::vector<Vec3>& chain = chains.emplace_back(behind.rbegin(), behind.rend());
            chain.insert(chain.end(), ahead.begin(), ahead.end());
        }
        return chains;
    }

private:
    struct Line {
        Vec3 start;
        Vec3 end;
        bool is_taken = false;
    };

    std::vector<Index>& meeting_at(const Vec3& point) {
        return meetings_[{point.x, point.y, point.z}];
    }

    /// Where lines cross, the file's next line is the way on.
    Index line_after(Index previous, const Vec3& point) {
        const Index next = previous + 1;
        if (next < lines_.size() && !lines_[next].is_taken && lines_[next].start == point)
            return next;
        std::vector<Index>& lines = meeting_at(point);
        while (!lines.empty() && lines_[lines.back()].is_taken) lines.pop_back();
        return lines.empty() ? no_index : lines.back();
    }

    std::vector<Vec3> take_from(const Vec3& start, Index previous) {
        std::vector<Vec3> points{start};
        while ((previous = line_after(previous, points.back())) != no_index) {
            Line& line = lines_[previous];
            line.is_taken = true;
            points.push_back(line.start == points.back() ? line.end : line.start);
        }
        return points;
    }

    std::vector<Line> lines_;
    std::map<std::array<float, 3>, std::vector<Index>> meetings_;  ///< The earliest line last.
};

}  // namespace

std::vector<Route> routes_along_lines(const Scene& scene) {
    const Pose rest = rest_pose(scene);
    std::vector<Route> routes;
    for (const MeshInstance instance : mesh_instances(scene)) {
        const Mesh& mesh = scene.meshes[instance.mesh];
        const std::string& node = scene.nodes[instance.node].name;
        const std::string name = to_utf8(node.empty() ? mesh.name : node, scene.source.codepage);
        LineChains chains(mesh, posed_positions(scene, instance, rest));
        for (const std::vector<Vec3>& points : chains.take_all())
            routes.push_back({name, straight_legs(points, false)});
    }
    return routes;
}

}  // namespace rigmill::route
