#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/x/guid.h"

namespace rigmill::x {

/// The array of Values that a primitive goes into.
enum class ValueKind : char { integer = 'i', real = 'f', string = 's' };

struct Primitive {
    std::string_view name;
    std::uint16_t token;  ///< In binary files.
    ValueKind kind;
    bool is_signed = false;
};

/// In any letter case; null if there is none.
const Primitive* primitive_named(std::string_view name);
const Primitive* primitive_of_token(std::uint16_t token);

/// What the objects of a type are to a scene.
enum class Meaning {
    none,
    header,
    frame,
    frame_matrix,
    mesh,
    normals,
    texture_coords,
    vertex_colours,
    material_list,
    material,
    texture_filename,
    normal_map_filename,
    bump_map_filename,
    decl_data,
    fvf_data,
    skin_header,
    skin_weights,
    mesh_cache,  ///< Derived from the mesh, such as adjacency, so no loss to other formats.
    ticks_per_second,
    animation_set,
    animation,
    animation_key,
    animation_options,
    morph_set,
    morph_poses,
    uv_animation
};

struct Template;
using TemplatePtr = std::shared_ptr<const Template>;

struct Member {
    std::string type;
    std::string name;
    std::vector<std::string> sizes;  ///< Numbers, or names of earlier members. None for a scalar.

    // TemplateTable works out the rest.
    const Primitive* primitive = nullptr;
    TemplatePtr nested;                     ///< If it is no primitive.
    std::uint64_t fixed_count = 1;          ///< The product of the sizes that are numbers.
    std::vector<std::size_t> counted_by;    ///< The slots of the sizes that are members.
    std::optional<std::size_t> gives_size;  ///< Its slot, if it is the size of a later array.
};

/// A type of object.
struct Template {
    /// How many members of one template may be sizes of its arrays.
    static constexpr std::size_t size_slots = 16;

    struct ChildType {
        std::string name;
        std::optional<Guid> guid;
    };

    std::string name;
    std::optional<Guid> guid;
    std::vector<Member> members;
    bool is_open = false;
    std::vector<ChildType> child_types;  ///< If it is restricted.

    // TemplateTable works out the rest.
    Meaning meaning = Meaning::none;
    bool is_usable = false;  ///< False if a type or size is unknown; its objects hold loose values.
    bool is_empty = true;    ///< Its objects hold no values.
    bool has_doubles = false;
    std::size_t depth = 0;  ///< Of nested templates.

    /// If its values are a fixed number of one kind, as a Vector's are, that number; else 0.
    std::uint64_t uniform_count = 0;
    ValueKind uniform_kind = ValueKind::integer;
};

/// The templates in force at some point of a file. Names match in any letter case.
class TemplateTable {
public:
    using Finder = TemplatePtr (*)(std::string_view name);

    /// `fallback` supplies whatever is not declared here.
    explicit TemplateTable(Finder fallback = nullptr) : fallback_(fallback) {}

    /// Works out a template's layout from the templates in force.
    void resolve(Template& type) const;

    /// Resolves a declaration and puts it in force. It inherits the meaning of the fallback's
    /// template of that name only if it lays out its values alike.
    TemplatePtr declare(Template declared);

    /// Null if there is none.
    TemplatePtr find(std::string_view name) const;

private:
    Finder fallback_;
    std::unordered_map<std::string, TemplatePtr> templates_;
};

}  // namespace rigmill::x
