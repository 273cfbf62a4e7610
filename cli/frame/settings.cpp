#include "cli/frame/settings.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "cli/frame/flag_values.h"
#include "cli/frame/look_flags.h"
#include "lib/core/diagnostic.h"
#include "lib/core/text.h"
#include "lib/mesh/normals.h"
#include "lib/mesh/weld.h"

namespace rigmill::cli {

void adjust(Scene& scene, const GeometryChanges& changes) {
    // New normals follow the new winding, and may then be flipped.
    Adjustments adjustments = static_cast<const Adjustments&>(changes);
    const bool flips_later =
        changes.crease_degrees && std::exchange(adjustments.flip_normals, false);
    rigmill::adjust(scene, adjustments);
    for (Mesh& mesh : scene.meshes) {
        if (changes.crease_degrees) recompute_normals(mesh, *changes.crease_degrees);
        if (changes.weld) weld_vertices(mesh);
    }
    if (flips_later) rigmill::adjust(scene, {.flip_normals = true});
}

Flag& declare_extension(Flags& flags, const char* name, std::string& target, const char* help) {
    return flags.add({name, "EXT", help, Flag::Kind::text, [&target](std::string_view value) {
                          target = to_lower(value.substr(value.starts_with('.') ? 1 : 0));
                      }});
}

void declare_reading_flags(Flags& flags, Settings& settings) {
    ReadOptions& read = settings.read;
    flags.start_group("Reading");
    flags.number("--source-tps", "N", read.ticks_per_second, Numbers::positive,
                 "How many of the input's ticks make a second");
    Flag& codepage = flags.number("--codepage", "N", read.codepage, Numbers::whole_positive,
                                  "The Windows code page of names that are not UTF-8 (default: "
                                  "932, 936 or 1252, by their look)");
    codepage.set = [&read, store = codepage.set](const std::string& value) {
        store(value);
        read.keeps_codepage = true;
        if (!is_known_codepage(read.codepage))
            throw usage_error(fmt::format("this system does not know code page {}", value));
    };
    flags.paths("--texture-path", "DIR", read.texture_paths, "Look for textures here too");
    flags.path("--confine", "DIR", settings.confining_folder,
               "Read no texture or side file outside this folder, even through a link");
    flags.text("--skin", "NAME", read.skin, "Which skin of an MD2, MD3 or MDL, by name or number");
    flags.number("--body", "N", read.body, Numbers::whole,
                 "Which models of an MDL's body parts; info lists the numbers");
    flags.toggle("--assemble", read.assemble, "Join the lower, upper and head of an MD3 player");
    declare_extension(flags, "--stdin-format", settings.stdin_format,
                      "The format of the input -, if its content does not tell")
        .role = Flag::Role::command_line_only;
    flags.number("--max-bytes", "N", read.limits.max_bytes, Numbers::whole_positive,
                 "The largest file, also after decompression");
    flags.number("--max-depth", "N", read.limits.max_depth, Numbers::whole_positive,
                 "The deepest nesting");
    flags.number("--max-elements", "N", read.limits.max_elements, Numbers::whole_positive,
                 "The most vertices, keys or pixels to compute");
}

void declare_writing_flags(Flags& flags, Settings& settings) {
    WriteOptions& write = settings.write;
    GeometryChanges& changes = settings.adjustments;
    flags.start_group("Writing");
    flags.choice("--encoding", write.encoding,
                 {{"txt", XEncoding::txt},
                  {"bin", XEncoding::bin},
                  {"tzip", XEncoding::tzip},
                  {"bzip", XEncoding::bzip}},
                 "The flavour of .X (default: the input's, or txt)");
    flags.choice("--float", write.float_bits, {{"32", 32}, {"64", 64}},
                 "The size of floats in .X (default: the input's, or 32)");
    flags.toggle("--whole-poses", write.whole_poses,
                 "In .X, a whole mesh for each blend of morph targets, as morph players need");
    flags.number("--fps", "N", write.fps, Numbers::positive,
                 "Frames a second, wherever frames are counted or sampled");
    flags.toggle("--compact", write.compact,
                 "A smaller glTF: round vertices, morphs and rotations to fewer bits");
    flags.toggle("--copy-textures", write.copy_textures, "Put the textures beside the output");
    declare_extension(flags, "--stdout-format", settings.stdout_format,
                      "The format for -o - (default: the input's)")
        .role = Flag::Role::command_line_only;
    flags.number("--scale", "X", changes.scale, Numbers::positive, "Multiply every length");
    flags.add({"--axes", "X,Y,Z",
               "The new axes in terms of the old. To stand up a z-up model: x,-z,y if its format "
               "is left-handed (.X, IWF), and x,z,-y otherwise",
               Flag::Kind::text,
               [&changes](const std::string& value) { changes.axes = parse_axes(value); }});
    flags.toggle("--flip-winding", changes.flip_winding, "Swap the front and back of every face");
    flags.toggle("--flip-normals", changes.flip_normals, "Point every normal the other way");
    flags.toggle("--flip-v", changes.flip_v, "Turn texture coordinates upside down");
    Flag& normals =
        flags.number("--normals", "ANGLE", changes.crease_degrees, Numbers::not_negative,
                     "Recompute normals, smooth across edges of up to so many degrees: 0 to 180");
    normals.set = [&changes, store = normals.set](const std::string& value) {
        store(value);
        if (changes.crease_degrees > 180)
            throw usage_error(fmt::format("--normals needs an angle from 0 to 180, not {}", value));
    };
    flags.toggle("--weld", changes.weld, "Join the vertices that are at one place in every pose");
    declare_look_flags(flags, settings);
}

void declare_ignore_flag(Flags& flags, RuleSet& ignored) {
    const auto ignore = [&ignored](const std::string& names) {
        for (const std::string_view name : list_items(names)) {
            // A script may name a rule of another version, so only a likely misspelling is refused.
            if (!find_rule(name) && nearest_rule(name))
                throw usage_error(fmt::format("there is no rule '{}'", name), suggest_rule(name));
            ignored.insert(name);
        }
    };
    flags
        .add({"--ignore", "RULE,...", "Do not report these rules, or let them fail --strict",
              Flag::Kind::text, ignore})
        .repeats = true;
}

void declare_strictness_flags(Flags& flags, Settings& settings) {
    flags.toggle("--strict", settings.strict, "Treat warnings as errors, and then write nothing");
    declare_ignore_flag(flags, settings.ignored);
}

void declare_general_flags(Flags& flags, Settings& settings) {
    const bool writes = std::ranges::any_of(flags.all(), [](const Flag& flag) {
        return flag.role == Flag::Role::model_output || flag.role == Flag::Role::own_output;
    });
    flags.start_group("General");
    if (writes)
        flags.path("--depfile", "FILE", settings.depfile,
                   "List the files that were read, for Make or Ninja");
    declare_strictness_flags(flags, settings);
    flags.toggle("-q,--quiet", settings.quiet, "Print no summary, notes or warnings");
}

}  // namespace rigmill::cli
