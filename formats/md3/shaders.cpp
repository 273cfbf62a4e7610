#include "formats/md3/shaders.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "formats/common/quake/skins.h"
#include "formats/common/textures/load.h"
#include "formats/md3/steady_motion.h"
#include "formats/syntax/images/images.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/mesh/place_uvs.h"
#include "lib/scene/texels.h"

namespace rigmill::md3 {
namespace {

constexpr std::size_t most_animmap_frames = 8;

/// `images` is the line that names them.
std::string shader_text(std::string_view name, const Material& material, std::string_view images,
                        const SteadyMotion& motion) {
    std::string text = fmt::format("{}\n{{\n{}\t{{\n\t\t{}\n", name,
                                   material.two_sided ? "\tcull none\n" : "", images);
    if (motion.degrees != 0) text += fmt::format("\t\ttcMod rotate {:g}\n", motion.degrees);
    if (motion.scroll != Vec2(0))
        text += fmt::format("\t\ttcMod scroll {:g} {:g}\n", motion.scroll.x, motion.scroll.y);
    if (material.alpha == Material::Alpha::cut_out) text += "\t\talphaFunc GE128\n";
    if (material.alpha == Material::Alpha::blend) text += "\t\tblendFunc blend\n";
    return text + fmt::format("\t\trgbGen {}\n\t}}\n}}\n",
                              material.unlit ? "identity" : "lightingDiffuse");
}

class ScriptWriter {
public:
    explicit ScriptWriter(const WriteJob& job)
        : scene_(job.scene), job_{scene_, job.path, job.options, job.diagnostics, job.side_files} {}

    Scene run() {
        for (const Clip& clip : scene_.clips)
            for (const UvMotion& motion : uv_motions(scene_, clip))
                if (motion.map == TextureMap::Role::diffuse) add(motion, clip.ticks_per_second);
        build_placement_into_uvs(scene_);

        // What only moved textures would become frames that are all alike.
        std::erase_if(scene_.clips, [](const Clip& clip) {
            return moves_textures(clip) && clip.tracks.empty() && clip.morph_tracks.empty();
        });
        for (Clip& clip : scene_.clips) clip.property_tracks.clear();
        if (!shaders_.empty()) add_script();
        return std::move(scene_);
    }

private:
    void add(const UvMotion& motion, double ticks_per_second) {
        const std::optional<SteadyMotion> steady = as_steady(motion, ticks_per_second);
        if (!steady)
            return job_.dropped("the motion of a texture",
                                "a Quake III shader only scrolls, spins or flips at a steady pace");
        if (!done_.insert(motion.material).second)
            return job_.dropped("the motion of a texture in all clips but the first that moves it",
                                "a Quake III shader knows no clips");

        // Images of its own give the shader a name that no still surface has.
        const std::string stem = fmt::format("moving{}", shaders_.size() + 1);
        const std::vector<std::string> images = add_frames(motion.material, *steady, stem);
        const double shown_share =
            static_cast<double>(images.size()) / static_cast<double>(steady->frames.size());
        const std::string line =
            images.empty()
                ? "map " + add_whole_image(motion.material, stem)
                : fmt::format("animMap {:g} {}", steady->fps * shown_share, join(images, " "));

        const std::string& name = scene_.textures[map_of(motion.material).texture].name;
        shaders_.push_back(
            shader_text(without_extension(name), scene_.materials[motion.material], line, *steady));
    }

    std::string add_whole_image(Index material, const std::string& stem) {
        const Texture own = scene_.textures[map_of(material).texture];
        std::string bytes = texture_bytes(own, job_.options.limits);
        if (bytes.empty()) {  // The game may have it.
            name_shader(material, to_identifier(path_to_utf8(job_.path.stem())) + '_' + stem);
            return skins_.name_of(append(scene_.textures, own));
        }
        std::string image = add_image(stem, std::move(bytes));
        name_shader(material, image);
        return image;
    }

    /// Cuts from the atlas what the faces show in each frame, and has their UVs span that.
    std::vector<std::string> add_frames(Index material, const SteadyMotion& motion,
                                        const std::string& stem) {
        const Box uvs = uv_bounds(scene_, material);
        if (motion.frames.empty() || uvs.empty()) return {};
        const auto atlas = load_texture(scene_.textures[map_of(material).texture], job_.diagnostics,
                                        job_.options.limits);
        if (!atlas) return {};
        const std::size_t count = std::min(motion.frames.size(), most_animmap_frames);
        if (count < motion.frames.size())
            job_.dropped(fmt::format("{} of a flip-book's {} frames", motion.frames.size() - count,
                                     motion.frames.size()),
                         fmt::format("a Quake III shader has at most {}", most_animmap_frames));

        const Vec2 size(atlas->width, atlas->height);
        const TexelWindow first = window_around(uvs, atlas->width, atlas->height, 1);
        job_.options.limits.check_elements(static_cast<double>(first.width) * first.height,
                                           "pixels in a frame");
        std::vector<std::string> images;
        images.reserve(count);
        for (std::size_t i = 0; i < count; ++i) {
            const Vec2 shift = motion.frames[i * motion.frames.size() / count];
            TexelWindow window = first;
            window.left += static_cast<int>(std::lround(std::fmod(shift.x, 2) * size.x));
            window.top += static_cast<int>(std::lround(std::fmod(shift.y, 2) * size.y));
            images.push_back(
                add_image(fmt::format("{}_{}", stem, i + 1),
                          encode_tga(cut_window(*atlas, window, map_of(material).wrap))));
        }
        const Vec2 cut(first.width, first.height);
        map_of(material).scale = size / cut;
        map_of(material).offset = -Vec2(first.left, first.top) / cut;
        name_shader(material, images[0]);
        return images;
    }

    /// Returns its path in the game.
    std::string add_image(const std::string& stem, std::string bytes) {
        return skins_.name_of(
            append(scene_.textures, {.name = stem, .embedded = std::move(bytes)}));
    }

    /// A texture without a file is written under its name, and the game takes that for a shader's.
    void name_shader(Index material, const std::string& name) {
        map_of(material).texture = append(scene_.textures, {.name = name});
    }

    TextureMap& map_of(Index material) {
        return *std::ranges::find(scene_.materials[material].maps, TextureMap::Role::diffuse,
                                  &TextureMap::role);
    }

    void add_script() const {
        const Path script = Path(job_.path).replace_extension(".shader");
        job_.side_files.push_back({script, join(shaders_, "\n")});
        job_.diagnostics.note(
            "shader-script", {},
            fmt::format("the textures move by {}", path_to_utf8(script.filename())),
            "put it into the game's scripts folder");
    }

    Scene scene_;
    WriteJob job_;
    quake::Skins skins_{job_, {.game_loads_jpeg = true}};
    std::set<Index> done_;
    std::vector<std::string> shaders_;
};

}  // namespace

Scene with_shader_script(const WriteJob& job) {
    return ScriptWriter(job).run();
}

}  // namespace rigmill::md3
