#include "formats/ms3d/document.h"

#include <fmt/core.h>

#include "lib/core/bytes.h"
#include "lib/core/text.h"

namespace rigmill::ms3d {
namespace {

// The layout of each record, stated once for both directions: `io` takes the fields in file order.

void vertex_fields(auto& v, auto io) {
    io(v.flags, v.position, v.joint, v.references);
}

void triangle_fields(auto& t, auto io) {
    io(t.flags, t.vertices, t.normals, t.s, t.t, t.smoothing_group, t.group);
}

void material_fields(auto& m, auto io) {
    io(m.name, m.ambient, m.diffuse, m.specular, m.emissive, m.shininess, m.opacity, m.mode,
       m.texture, m.alpha_map);
}

void joint_fields(auto& j, auto io) {
    io(j.flags, j.name, j.parent, j.rotation, j.position);
}

void extra_fields(auto& extra, std::int32_t version, auto io) {
    io(extra.joints, extra.weights);
    for (std::int32_t i = 1; i < version; ++i) io(extra.user_data[i - 1]);
}

auto reading(ByteReader& in, std::string_view what) {
    return [&in, what]<class... Fields>(Fields&... fields) {
        ((fields = in.read<Fields>(what)), ...);
    };
}

auto writing(ByteWriter& out) {
    return [&out](const auto&... fields) { (out.write(fields), ...); };
}

template <class Record>
std::vector<Record> room_for(ByteReader& in, std::size_t least_size, std::string_view what) {
    return std::vector<Record>(in.checked_count(in.read<std::uint16_t>(what), least_size, what));
}

void read_geometry(ByteReader& in, Document& document) {
    document.vertices = room_for<Vertex>(in, 15, "vertices");
    for (Vertex& vertex : document.vertices) vertex_fields(vertex, reading(in, "a vertex"));
    document.triangles = room_for<Triangle>(in, 70, "triangles");
    for (Triangle& t : document.triangles) triangle_fields(t, reading(in, "a triangle"));
    document.groups = room_for<Group>(in, 36, "groups");
    for (Group& group : document.groups) {
        std::uint16_t count = 0;
        reading(in, "a group")(group.flags, group.name, count);
        group.triangles = in.read_array<std::uint16_t>(count, "triangles of a group");
        group.material = in.read<std::uint8_t>("a group");
    }
    document.materials = room_for<MaterialRecord>(in, 361, "materials");
    for (MaterialRecord& m : document.materials) material_fields(m, reading(in, "a material"));
}

void read_animation(ByteReader& in, Document& document) {
    reading(in, "the frame rate")(document.fps, document.current_frame, document.total_frames);
    document.joints = room_for<Joint>(in, 93, "joints");
    for (Joint& joint : document.joints) {
        joint_fields(joint, reading(in, "a joint"));
        const auto counts = in.read<std::array<std::uint16_t, 2>>("a joint");
        joint.rotation_keys = in.read_array<JointKey>(counts[0], "rotation keys");
        joint.position_keys = in.read_array<JointKey>(counts[1], "position keys");
    }
}

std::string read_comment_text(ByteReader& in) {
    return std::string(in.take(in.read<std::uint32_t>()));
}

Comments read_comments(ByteReader& in) {
    Comments comments;
    for (std::vector<Comment>* list : {&comments.groups, &comments.materials, &comments.joints}) {
        list->resize(in.checked_count(in.read<std::int32_t>(), 8, "comments"));
        for (Comment& comment : *list) comment = {in.read<std::int32_t>(), read_comment_text(in)};
    }
    if (in.read<std::int32_t>() != 0) comments.model = read_comment_text(in);
    return comments;
}

// Reads a section and moves past it, unless its version is unknown or it is cut short.
template <class Section, class Read>
bool read_section(ByteReader& in, std::int32_t newest, std::optional<Section>& section, Read read) {
    if (in.remaining() < sizeof(std::int32_t)) return false;
    ByteReader trial = in;
    const auto version = trial.read<std::int32_t>();
    if (version < 1 || version > newest) return false;
    try {
        section = read(trial, version);
    } catch (const Error&) {
        return false;
    }
    in = trial;
    return true;
}

Extensions read_extensions(ByteReader in, const Document& document) {
    const auto comments = [](ByteReader& from, std::int32_t) { return read_comments(from); };
    const auto extras = [&](ByteReader& from, std::int32_t version) {
        VertexExtras all{version, std::vector<VertexExtra>(document.vertices.size())};
        for (VertexExtra& extra : all.vertices) extra_fields(extra, version, reading(from, {}));
        return all;
    };
    const auto colours = [&](ByteReader& from, std::int32_t) {
        return from.read_array<Vec3>(std::ssize(document.joints), "joint colours");
    };
    const auto model = [](ByteReader& from, std::int32_t) { return from.read<ModelExtra>(); };

    Extensions found;
    if (read_section(in, 1, found.comments, comments) &&
        read_section(in, 3, found.extras, extras) &&
        read_section(in, 1, found.joint_colours, colours))
        read_section(in, 1, found.model, model);
    found.unknown = in.rest();
    return found;
}

// Files that went through a text-mode transfer have lost a few bytes. If that was among the keys,
// the weights are still whole, a little before where they should be.
Extensions find_extensions(const ByteReader& file, std::size_t start, const Document& document) {
    const auto from = [&](std::size_t offset) {
        return read_extensions(file.at(static_cast<std::int64_t>(offset), "extensions"), document);
    };
    Extensions in_place = from(start);
    if (in_place.comments || in_place.unknown.empty() || document.joints.empty()) return in_place;
    constexpr std::size_t most_lost = 16;
    for (std::size_t lost = 1; lost <= most_lost; ++lost) {
        Extensions earlier = from(start - lost);
        earlier.overlap = lost;
        if (earlier.extras && earlier.unknown.empty()) return earlier;
    }
    return in_place;
}

void write_comments(ByteWriter& out, const Comments& comments) {
    const auto write_text = [&](const std::string& text) {
        out.write(count_of(text));
        out.append(text);
    };
    for (const auto* list : {&comments.groups, &comments.materials, &comments.joints}) {
        out.write(count_of(*list));
        for (const Comment& comment : *list) {
            out.write(comment.subject);
            write_text(comment.text);
        }
    }
    out.write<std::int32_t>(comments.model ? 1 : 0);
    if (comments.model) write_text(*comments.model);
}

std::string extension_bytes(const Extensions& extensions) {
    constexpr std::int32_t first_version = 1;
    ByteWriter out;
    if (extensions.comments) {
        out.write(first_version);
        write_comments(out, *extensions.comments);
    }
    if (extensions.extras) {
        out.write(extensions.extras->version);
        for (const VertexExtra& extra : extensions.extras->vertices)
            extra_fields(extra, extensions.extras->version, writing(out));
    }
    if (extensions.joint_colours) {
        out.write(first_version);
        out.write_array(*extensions.joint_colours);
    }
    if (extensions.model) writing(out)(first_version, *extensions.model);
    out.append(extensions.unknown);
    return out.finish().substr(extensions.overlap);
}

std::uint16_t short_count(const auto& records) {
    return static_cast<std::uint16_t>(records.size());
}

}  // namespace

Document parse(std::string_view bytes, Diagnostics& diagnostics) {
    ByteReader in(bytes);
    if (in.take(signature.size(), "the header") != signature)
        throw Error("bad-signature", at_offset(0), "this is no MilkShape 3D binary file",
                    "such a file starts with MS3D000000");
    Document document;
    document.version = in.read<std::int32_t>("the header");
    if (document.version != 3 && document.version != 4)
        throw Error("unsupported-version", at_offset(signature.size()),
                    fmt::format("the MS3D version is {}, not 3 or 4", document.version));

    read_geometry(in, document);
    document.has_animation_section = !in.at_end();
    if (in.at_end())
        diagnostics.warn("truncated", at_offset(in.offset()), "the file ends before its joints");
    else
        read_animation(in, document);

    document.extensions = find_extensions(ByteReader(bytes), in.offset(), document);
    if (const std::size_t lost = document.extensions.overlap)
        diagnostics.warn("damaged", at_offset(in.offset() - lost),
                         fmt::format("the joints before here have lost {}", counted(lost, "byte")));
    if (const std::size_t size = document.extensions.unknown.size())
        diagnostics.warn("trailing-data", at_offset(bytes.size() - size),
                         fmt::format("the last {} are cut short or of an unknown version",
                                     counted(size, "byte")));
    return document;
}

std::string serialise(const Document& document) {
    ByteWriter out;
    const auto write = writing(out);
    out.append(signature);
    write(document.version, short_count(document.vertices));
    for (const Vertex& vertex : document.vertices) vertex_fields(vertex, write);
    write(short_count(document.triangles));
    for (const Triangle& triangle : document.triangles) triangle_fields(triangle, write);
    write(short_count(document.groups));
    for (const Group& group : document.groups) {
        write(group.flags, group.name, short_count(group.triangles));
        out.write_array(group.triangles);
        write(group.material);
    }
    write(short_count(document.materials));
    for (const MaterialRecord& material : document.materials) material_fields(material, write);
    if (!document.has_animation_section) return out.finish();

    write(document.fps, document.current_frame, document.total_frames,
          short_count(document.joints));
    for (const Joint& joint : document.joints) {
        joint_fields(joint, write);
        write(short_count(joint.rotation_keys), short_count(joint.position_keys));
        out.write_array(joint.rotation_keys);
        out.write_array(joint.position_keys);
    }
    out.append(extension_bytes(document.extensions));
    return out.finish();
}

}  // namespace rigmill::ms3d
