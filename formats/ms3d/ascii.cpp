#include "formats/ms3d/ascii.h"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/core.h>

#include "formats/ms3d/ascii_lines.h"
#include "lib/core/encoding.h"
#include "lib/core/names.h"
#include "lib/core/text.h"

namespace rigmill::ms3d {
namespace {

class AsciiParser {
public:
    AsciiParser(std::string_view text, Diagnostics& diagnostics)
        : in_(text, diagnostics), diagnostics_(diagnostics) {}

    Document parse() {
        document_.total_frames = static_cast<std::int32_t>(in_.titled_count("Frames:").value_or(1));
        document_.current_frame = static_cast<float>(in_.titled_count("Frame:").value_or(1));
        for (auto n = in_.titled_count("Meshes:").value_or(0); n > 0; --n) read_mesh();
        for (auto n = in_.titled_count("Materials:").value_or(0); n > 0; --n) read_material();
        for (auto n = in_.titled_count("Bones:").value_or(0); n > 0; --n) read_joint();
        pass_comments();
        const auto lacks_joint = [&](const Vertex& vertex) {
            return vertex.joint != none && vertex.joint >= document_.joints.size();
        };
        if (!document_.joints.empty() && std::ranges::any_of(document_.vertices, lacks_joint))
            diagnostics_.warn("bad-index", {},
                              "a vertex is on a bone that does not exist, and stays still");
        return std::move(document_);
    }

private:
    struct Corner {
        std::uint16_t vertex;
        Vec2 uv;
    };

    template <class Vector>
    Vector take_vector() {
        Vector vector;
        for (int i = 0; i < Vector::length(); ++i) vector[i] = in_.real();
        return vector;
    }

    std::uint8_t take_byte_index(std::string_view of_what) {
        const int index = in_.index(none, of_what, true);
        return index < 0 ? none : static_cast<std::uint8_t>(index);
    }

    template <class Field>
    Field fitted(std::string_view text) {
        if (text.size() > Field::longest)
            diagnostics_.warn("renamed", in_.where(),
                              fmt::format("a name is cut to MilkShape's {} bytes", Field::longest));
        return Field::of(text);
    }

    template <class Field>
    Field read_name(std::string_view what) {
        in_.open(what);
        return fitted<Field>(in_.quoted());
    }

    /// The index that the next of `records` will have.
    template <class Record>
    std::uint16_t next_index(const std::vector<Record>& records, std::string_view what) const {
        if (records.size() >= most_records)
            throw Error("format-limit", in_.where(),
                        fmt::format("a MilkShape model holds at most {} {}", most_records, what));
        return static_cast<std::uint16_t>(records.size());
    }

    void read_mesh() {
        next_index(document_.groups, "meshes");
        Group group{.name = read_name<Name>("a mesh's name")};
        group.flags = static_cast<std::uint8_t>(in_.integer());
        group.material = take_byte_index("material");
        const std::vector<Corner> corners = read_vertices();
        std::vector<Vec3> normals;
        for (std::size_t n = in_.count("the count of normals"); n > 0; --n) {
            in_.open("a normal");
            normals.push_back(take_vector<Vec3>());
        }
        for (std::size_t n = in_.count("the count of triangles"); n > 0; --n) {
            group.triangles.push_back(next_index(document_.triangles, "triangles"));
            document_.triangles.push_back(read_triangle(corners, normals));
        }
        document_.groups.push_back(std::move(group));
    }

    /// The text repeats a vertex for each of its UVs, which the binary file has in its triangles.
    std::vector<Corner> read_vertices() {
        std::vector<Corner> corners;
        std::map<std::tuple<float, float, float, std::uint8_t>, std::uint16_t> known;
        for (std::size_t n = in_.count("the count of vertices"); n > 0; --n) {
            in_.open("a vertex");
            Vertex vertex{.flags = static_cast<std::uint8_t>(in_.integer())};
            const Vec3& p = vertex.position = take_vector<Vec3>();
            const auto uv = take_vector<Vec2>();
            vertex.joint = take_byte_index("bone");
            const auto [entry, is_new] = known.try_emplace({p.x, p.y, p.z, vertex.joint});
            if (is_new) {
                entry->second = next_index(document_.vertices, "vertices");
                document_.vertices.push_back(vertex);
            }
            corners.push_back({entry->second, uv});
        }
        return corners;
    }

    Triangle read_triangle(const std::vector<Corner>& corners, const std::vector<Vec3>& normals) {
        in_.open("a triangle");
        Triangle triangle{.flags = static_cast<std::uint16_t>(in_.integer()),
                          .group = static_cast<std::uint8_t>(document_.groups.size())};
        for (int c = 0; c < 3; ++c) {
            const Corner& corner = corners[in_.index(corners.size(), "vertex")];
            triangle.vertices[c] = corner.vertex;
            triangle.s[c] = corner.uv.x;
            triangle.t[c] = corner.uv.y;
            std::uint8_t& references = document_.vertices[corner.vertex].references;
            if (references < 0xFF) ++references;
        }
        for (Vec3& normal : triangle.normals) {
            if (normals.empty())
                in_.integer();
            else
                normal = normals[in_.index(normals.size(), "normal")];
        }
        triangle.smoothing_group = static_cast<std::uint8_t>(in_.integer());
        return triangle;
    }

    void read_material() {
        next_index(document_.materials, "materials");
        MaterialRecord material{.name = read_name<Name>("a material's name")};
        for (Vec4* colour :
             {&material.ambient, &material.diffuse, &material.specular, &material.emissive}) {
            in_.open("a colour");
            *colour = take_vector<Vec4>();
        }
        in_.open("a shininess");
        material.shininess = in_.real();
        in_.open("an opacity");
        material.opacity = in_.real();
        material.texture = read_name<FileName>("a texture's name");
        material.alpha_map = read_name<FileName>("an alpha map's name");
        document_.materials.push_back(material);
    }

    /// A parent is found by its name, so names that are cut must stay apart.
    Name read_joint_name(std::string_view what) {
        in_.open(what);
        const std::string_view name = in_.quoted();
        const Name cut = fitted<Name>(name);
        if (name.empty()) return cut;
        const auto [entry, is_new] = joint_names_.try_emplace(name);
        if (is_new) entry->second = short_names_.claim(name);
        return name.size() > Name::longest ? Name::of(entry->second) : cut;
    }

    void read_joint() {
        next_index(document_.joints, "bones");
        Joint joint{.name = read_joint_name("a bone's name")};
        joint.parent = read_joint_name("the name of a bone's parent");
        in_.open("a bone's place");
        joint.flags = static_cast<std::uint8_t>(in_.integer());
        joint.position = take_vector<Vec3>();
        joint.rotation = take_vector<Vec3>();
        read_keys(joint.position_keys, "the count of position keys");
        read_keys(joint.rotation_keys, "the count of rotation keys");
        document_.joints.push_back(std::move(joint));
    }

    void read_keys(std::vector<JointKey>& keys, std::string_view count) {
        for (std::size_t n = in_.count(count); n > 0; --n) {
            in_.open("a key");
            next_index(keys, "keys in a channel");
            const float frame = in_.real();
            keys.push_back({frame / document_.fps, take_vector<Vec3>()});
        }
    }

    /// Later versions end in lists of comments, which are nearly always empty.
    void pass_comments() {
        for (const char* title :
             {"GroupComments:", "MaterialComments:", "BoneComments:", "ModelComment:"}) {
            if (in_.titled_count(title).value_or(0) == 0) continue;
            return diagnostics_.note("skipped-line", in_.where(),
                                     "skipped the comments at the end");
        }
        if (in_.at_end()) return;
        in_.open("the end");
        throw Error("wrong-count", in_.where(), "this line belongs to no mesh, material or bone",
                    "a count before it may be too low");
    }

    AsciiLines in_;
    Diagnostics& diagnostics_;
    Document document_;
    UniqueNames short_names_{Name::longest};
    std::map<std::string_view, std::string> joint_names_;
};

}  // namespace

bool is_ascii_model(std::string_view bytes) {
    constexpr std::size_t enough = 2048;
    std::string storage;
    Diagnostics ignored;
    AsciiLines in(plain_text(bytes.substr(0, enough), storage), ignored);
    if (!starts_with_ignoring_case(in.peek(), "Frames:")) return false;
    in.open("the count of frames");
    return starts_with_ignoring_case(in.peek(), "Frame:") ||
           starts_with_ignoring_case(in.peek(), "Meshes:");
}

Document parse_ascii(std::string_view bytes, Diagnostics& diagnostics) {
    std::string storage;
    return AsciiParser(plain_text(bytes, storage), diagnostics).parse();
}

}  // namespace rigmill::ms3d
