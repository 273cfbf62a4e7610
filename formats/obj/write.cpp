#include <algorithm>

#include "formats/obj/from_scene.h"
#include "formats/obj/materials.h"
#include "formats/obj/model.h"
#include "formats/obj/scanner.h"
#include "lib/core/file_identity.h"
#include "lib/core/names.h"

namespace rigmill::obj {
namespace {

/// Names that came from an OBJ file stay as they are. Others become single, distinct words.
std::vector<std::string> material_names_for(const WriteJob& job, bool from_obj) {
    UniqueNames taken;
    taken.claim(no_material_name);
    std::vector<std::string> names;
    for (const Material& material : job.scene.materials) {
        const std::string word = as_one_word(material.name, job.scene.source.codepage);
        names.push_back(from_obj && !word.empty() ? material.name
                                                  : taken.claim(word.empty() ? "material" : word));
    }
    return names;
}

MtlLibrary library_for(const WriteJob& job, const Model* model,
                       std::span<const std::string> names) {
    MtlLibrary library;
    if (model) library.preamble = model->library.preamble;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Material& material = job.scene.materials[i];
        const bool was_defined = model && material.origin < model->library.materials.size();
        // A stand-in must not hide the real material, should its library turn up.
        if (model && material == Material{.name = material.name}) continue;
        const MtlMaterial* original =
            was_defined ? &model->library.materials[material.origin] : nullptr;
        library.materials.push_back({names[i], to_statements(material, original, job)});
    }
    return library;
}

/// Named after the output, unless that would replace a library that the input still needs.
std::string library_name_for(const WriteJob& job) {
    const std::vector<std::string>& inputs = job.scene.source.files;
    const auto is_same_file = [](const Path& path, const std::string& input) {
        return are_one_file(path, path_from_utf8(input));
    };
    const bool in_place = !inputs.empty() && is_same_file(job.path, inputs[0]);
    const std::string stem = as_one_word(path_to_utf8(job.path.stem()), job.scene.source.codepage);
    for (UniqueNames stems;;) {
        std::string name = stems.claim(stem) + ".mtl";
        const Path path = job.path.parent_path() / path_from_utf8(name);
        if (in_place ||
            std::ranges::none_of(inputs, [&](auto& input) { return is_same_file(path, input); }))
            return name;
    }
}

/// Replaces the `mtllib` statements with one for each name, straight after the opening comments.
void name_libraries(std::vector<Statement>& statements, std::span<const std::string> names) {
    std::erase_if(statements,
                  [](const Statement& s) { return s.kind == Statement::Kind::library; });
    std::vector<Statement> added;
    for (const std::string& name : names)
        added.push_back({Statement::Kind::library, "mtllib", name});
    const auto place = std::ranges::find_if(statements, [](const Statement& s) {
        return s.kind != Statement::Kind::comment || s.after != Counts{};
    });
    statements.insert(place, added.begin(), added.end());
}

}  // namespace

std::string write_model(const WriteJob& job) {
    const Model* model = job.source_document<Model>();
    const std::vector<std::string> material_names = material_names_for(job, model != nullptr);
    std::optional<Document> document = model ? original_document(job.scene, *model) : std::nullopt;
    if (!document) document = new_document(job, material_names);

    std::vector<std::string> library_names;
    const MtlLibrary library = library_for(job, model, material_names);
    if (!library.materials.empty()) {
        library_names.push_back(library_name_for(job));
        job.side_files.push_back(
            {job.path.parent_path() / path_from_utf8(library_names[0]), print_library(library)});
    }
    if (model)
        for (const Index i : model->missing_libraries)
            library_names.push_back(model->document.statements[i].text);
    name_libraries(document->statements, library_names);
    std::string text = print_document(*document);
    // At the very start, a statement that we do not know might pass for a mark or a signature.
    if (!document->statements.empty() && document->statements[0].kind == Statement::Kind::other &&
        document->statements[0].after == Counts{})
        text.insert(0, "#\n");
    if (text.empty()) text = "# no geometry\n";  // An empty file passes for a failed export.
    return text;
}

}  // namespace rigmill::obj
