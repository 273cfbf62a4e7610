#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "formats/common/memory_estimate.h"
#include "formats/common/textures/finder.h"
#include "formats/obj/format.h"
#include "formats/obj/materials.h"
#include "formats/obj/meshes.h"
#include "formats/obj/model.h"
#include "formats/obj/scanner.h"
#include "lib/core/file_identity.h"
#include "lib/core/text.h"

namespace rigmill::obj {
namespace {

std::string without_escaped_blanks(std::string_view text) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i)
        if (!text.substr(i).starts_with("\\ ") && text[i] != '"') plain += text[i];
    return plain;
}

/// "the MTL statements Ni, Tf", cut short if there are many.
std::string listed(std::string_view title, const std::set<std::string>& words) {
    constexpr std::size_t most = 8;
    constexpr std::size_t longest = 24;
    std::vector<std::string> shown;
    for (const std::string& word : words)
        if (shown.size() < most) shown.push_back(word.substr(0, longest));
    return fmt::format("{} ({}{})", title, join(shown, ", "), words.size() > most ? ", ..." : "");
}

/// Brings the materials and textures of a model's libraries into the scene.
class LibraryReader {
public:
    LibraryReader(const ReadJob& job, Model& model, Scene& scene)
        : job_(job),
          model_(model),
          scene_(scene),
          finder_(job.options.texture_paths, job.options.codepage) {}

    void run() {
        const std::vector<Statement>& statements = model_.document.statements;
        for (Index i = 0; i < count_of(statements); ++i)
            if (statements[i].kind == Statement::Kind::library && !read_named(statements[i]))
                model_.missing_libraries.push_back(i);
        if (!unmodelled_.empty())
            scene_.source.unmodelled.push_back(listed("MTL settings", unmodelled_));
    }

private:
    /// The statement names one file that may have blanks in its name, or several files.
    bool read_named(const Statement& statement) {
        const std::string_view names = name_in(statement.text);
        if (try_to_read(names) || try_to_read(without_escaped_blanks(names))) return true;

        std::vector<std::string_view> missing;
        const std::vector<std::string_view> words = split_words(names);
        for (const std::string_view word : words)
            if (!try_to_read(word)) missing.push_back(word);
        const bool found_any = missing.size() < words.size();
        if (!found_any) missing = {names};

        // People rename a model and its library together, and forget this statement.
        const std::string namesake = path_to_utf8(job_.path.stem()) + ".mtl";
        const bool found_namesake = !found_any && try_to_read(namesake);
        for (const std::string_view name : missing)
            job_.diagnostics.warn("missing-file", at_line(statement.line),
                                  fmt::format("cannot find the material library '{}'{}", name,
                                              found_namesake ? "; using " + namesake : ""));
        return found_any || found_namesake;
    }

    bool try_to_read(std::string_view name) {
        const std::optional<Path> path = finder_.find(job_.path.parent_path(), name);
        if (path && done_.insert(real_path(*path)).second)
            job_.diagnostics.about(path_to_utf8(*path), [&] { read_library(*path); });
        return path.has_value();
    }

    void read_library(const Path& path) {
        constexpr std::uint64_t most_bytes_per_byte = 32;
        const FileContents file = job_.read_side_file(path);
        check_memory_estimate(file.bytes().size() * most_bytes_per_byte,
                              "the memory that so large a library may need", job_.options.limits);
        MtlLibrary library = parse_library(file.bytes());
        if (library.materials.empty()) return;
        if (model_.library.materials.empty()) model_.library.preamble = std::move(library.preamble);
        for (MtlMaterial& definition : library.materials) {
            for (MtlStatement& statement : definition.statements)
                if (is_map_keyword(statement.keyword))
                    statement.texture = texture_for(parse_map(statement.text).file, path);
            scene_.materials.push_back(to_material(definition, job_.diagnostics, unmodelled_));
            scene_.materials.back().origin =
                append(model_.library.materials, std::move(definition));
        }
    }

    /// Names are relative to the library. Those not found from there are tried from the model
    /// later.
    Index texture_for(std::string_view name, const Path& library) {
        if (name.empty()) return no_index;
        const auto [entry, is_new] = textures_.try_emplace(
            {library.parent_path(), std::string(name)}, count_of(scene_.textures));
        if (is_new) {
            const std::optional<Path> file = finder_.find_image(library.parent_path(), name);
            scene_.textures.push_back({std::string(name), file ? path_to_utf8(*file) : ""});
        }
        return entry->second;
    }

    const ReadJob& job_;
    Model& model_;
    Scene& scene_;
    FileFinder finder_;
    std::set<Path> done_;
    std::map<std::pair<Path, std::string>, Index> textures_;
    std::set<std::string> unmodelled_;
};

/// A material that faces use and no library defines is white.
void add_undefined_materials(Scene& scene, const Model& model, Diagnostics& diagnostics) {
    MaterialsByName materials(scene.materials, scene.source.codepage);
    for (const Run& run : model.layout.runs) {
        if (run.material_statement == no_index) continue;
        const Statement& statement = model.document.statements[run.material_statement];
        const std::string name(name_in(statement.text));
        if (name.empty() || name == no_material_name || materials.find(name) != no_index) continue;
        materials.add(name, append(scene.materials, {.name = name}));
        if (model.missing_libraries.empty())
            diagnostics.warn("missing-material", at_line(statement.line),
                             fmt::format("no library defines the material '{}'", name));
    }
}

void survey_other_statements(const Model& model, Source& source, Diagnostics& diagnostics) {
    std::set<std::string> keywords;
    bool has_free_form = false;
    for (const Statement& statement : model.document.statements) {
        has_free_form = has_free_form || statement.kind == Statement::Kind::free_form;
        if (statement.kind != Statement::Kind::other) continue;
        keywords.insert(statement.keyword);
        const std::string keyword = to_lower(statement.keyword);
        if (keyword == "call" || keyword == "csh")
            diagnostics.warn("ignored-statement", at_line(statement.line),
                             fmt::format("rigmill never acts on '{}' statements", keyword));
    }
    if (model.counts.positions == 0 && !keywords.empty())
        throw Error("unknown-format", {}, "this is no Wavefront OBJ model: it has no vertices");
    if (has_free_form) source.unmodelled.emplace_back(free_form_geometry);
    if (!keywords.empty()) source.unmodelled.push_back(listed("other OBJ statements", keywords));
}

}  // namespace

Scene read_model(const ReadJob& job) {
    const auto model = std::make_shared<Model>();
    Document& document = model->document;
    document = parse_document(job.bytes, job.diagnostics, job.options.limits);
    model->counts = document.geometry.counts();
    model->layout = layout_of(document.statements, model->counts.faces);

    Scene scene;
    scene.source.codepage = job.options.codepage;
    survey_other_statements(*model, scene.source, job.diagnostics);
    LibraryReader(job, *model, scene).run();
    add_undefined_materials(scene, *model, job.diagnostics);

    model->geometry_is_in_mesh =
        !document.has_colours_in_comments && survives_as_one_mesh(document.geometry, model->layout);
    add_meshes(
        scene,
        model->geometry_is_in_mesh ? std::exchange(document.geometry, {}) : document.geometry,
        document.statements, model->layout);
    scene.source.document = model;
    return scene;
}

}  // namespace rigmill::obj
