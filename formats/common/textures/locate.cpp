#include "formats/common/textures/locate.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "formats/common/look/retexture.h"
#include "formats/common/textures/finder.h"
#include "formats/common/textures/index.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

class TextureLocator {
public:
    TextureLocator(const ReadJob& job, int codepage)
        : diagnostics_(job.diagnostics),
          options_(job.options),
          folder_(job.path.parent_path()),
          codepage_(codepage),
          finder_(job.options.texture_paths, codepage) {
        if (!options_.texture_index) index_textures(options_, {});
    }

    /// Empty, after a warning, if there is no one file for the name.
    Path locate(const std::string& written) {
        if (auto file = finder_.find_image(folder_, written)) return *file;
        const std::string name = to_utf8(trim(written), codepage_);
        TextureMatch match = search_widely(folder_, name, options_);
        if (match.files.empty() && !is_utf8(written)) match = in_other_codepages(written);
        if (match.files.size() != 1) {
            warn(to_utf8(written, codepage_), match.files);
            return {};
        }
        if (!match.shares_a_folder)
            diagnostics_.note("guessed-texture", {},
                              fmt::format("the texture '{}' is taken to be {}, by its name alone",
                                          name, path_to_utf8(match.files[0])));
        return match.files[0];
    }

private:
    /// A few letters do not show their code page, but a file of that name does.
    TextureMatch in_other_codepages(const std::string& written) {
        if (options_.keeps_codepage) return {};
        for (const int codepage : {932, 936, 949, 950, 1251, 1250, western_codepage}) {
            if (codepage == codepage_ || !is_known_codepage(codepage)) continue;
            const std::string name = to_utf8(trim(written), codepage);
            const std::optional<Path> nearby = finder_.find_image(folder_, name);
            TextureMatch match =
                nearby ? TextureMatch{{*nearby}, true} : search_widely(folder_, name, options_);
            if (match.files.empty()) continue;
            diagnostics_.note(
                "codepage", {},
                fmt::format("a texture's name is read as '{}', in code page {}, since "
                            "there is such a file",
                            name, codepage),
                fmt::format("--codepage {} reads all names so", codepage));
            return match;
        }
        return {};
    }

    void warn(const std::string& name, const std::vector<Path>& equals) {
        constexpr std::size_t most_listed = 6;
        if (equals.empty())
            return diagnostics_.warn("missing-texture", {},
                                     fmt::format("cannot find the texture '{}'", name),
                                     std::exchange(hint_, ""));
        std::vector<std::string> files;
        for (std::size_t i = 0; i < std::min(equals.size(), most_listed); ++i)
            files.push_back(path_to_utf8(equals[i]));
        if (equals.size() > most_listed)
            files.push_back(fmt::format("and {} more", equals.size() - most_listed));
        diagnostics_.warn(
            "missing-texture", {},
            fmt::format("the texture '{}' could be any of {} different files, so none "
                        "is used: {}",
                        name, equals.size(), join(files, ", ")),
            "--texture names the right one, or --texture-path its folder");
    }

    Diagnostics& diagnostics_;
    ReadOptions options_;
    Path folder_;
    int codepage_;
    FileFinder finder_;
    const char* hint_ = "--texture-path names further folders to look in";
};

}  // namespace

void locate_textures(Scene& scene, const ReadJob& job) {
    std::vector<Index> retextured;
    for (const std::string& wanted : job.options.retextured_materials)
        for (const Index material : materials_named(scene, wanted)) retextured.push_back(material);
    const std::vector<bool> is_replaced = textures_replaced_in(scene, retextured);

    TextureLocator locator(job, scene.source.codepage);
    for (std::size_t i = 0; i < scene.textures.size(); ++i) {
        Texture& texture = scene.textures[i];
        if (texture.file.empty() && texture.embedded.empty() && !texture.name.empty() &&
            !is_replaced[i])
            texture.file = path_to_utf8(locator.locate(texture.name));
    }
}

}  // namespace rigmill
