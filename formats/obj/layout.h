#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/obj/document.h"
#include "lib/scene/scene.h"

// What a file's `o`, `g`, `s` and `usemtl` statements say about its faces.
namespace rigmill::obj {

/// The faces that share an object and a list of groups, wherever in the file they are. A part
/// becomes a mesh, whose origin is the part's index.
struct Part {
    std::string object;
    std::string groups;
    std::vector<Index> other_statements;  ///< Those that stand among its faces or just before.
};

/// Faces in a row that agree in everything.
struct Run {
    Index first_face = 0;
    Index end_face = 0;
    Index part = 0;
    Index material_statement = no_index;
    std::uint64_t smoothing = 0;
};

struct Layout {
    std::vector<Part> parts;
    std::vector<Run> runs;
};

Layout layout_of(std::span<const Statement> statements, Index face_count);

/// What Blender calls the lack of a material.
constexpr std::string_view no_material_name = "(null)";

/// Finds materials by name, in another code page or letter case if need be.
class MaterialsByName {
public:
    MaterialsByName(std::span<const Material> materials, int codepage);

    void add(std::string_view name, Index material);

    /// no_index if there is none.
    Index find(std::string_view name) const;

private:
    int codepage_;
    std::unordered_map<std::string, Index> exact_;
    std::unordered_map<std::string, Index> in_lower_case_;
};

}  // namespace rigmill::obj
