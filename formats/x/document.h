#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/options.h"
#include "formats/x/templates.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/movable_document.h"

// An .X file as its grammar sees it, the same for all four encodings.
namespace rigmill::x {

/// The data of one object, sorted by kind. Its template says how they interleave.
struct Values {
    std::vector<std::uint32_t> integers;
    std::vector<float> reals;
    std::vector<double> exact_reals;  ///< Parallel to `reals` if the file has doubles; else empty.
    std::vector<std::string> strings;
    std::vector<std::string> spellings;  ///< Of the strings, as they stood in a text file.

    /// The values that follow those of the template, which is all of them if there is none: a
    /// ValueKind or `negative_integer` for each, and the separators between them.
    std::string loose;
    static constexpr char negative_integer = '-';
};

struct Object {
    enum class Kind { data, reference, declaration, comment };

    Kind kind = Kind::data;
    std::string type_name;  ///< As the file spells it.
    std::string name;       ///< Its own, or its target's; for a comment, the text with its leader.
    std::optional<Guid> guid;
    TemplatePtr
        type;  ///< What it declares, or what lays out its values. Null if it has only loose ones.
    std::shared_ptr<const Values> values;  ///< Of data. Shared, so that copying an object is cheap.
    Index end = 0;                         ///< The index after its last descendant.
    std::size_t offset = 0;                ///< In the file it was read from, after decompression.

    Meaning meaning() const { return kind == Kind::data && type ? type->meaning : Meaning::none; }

    /// Whether it is data that a scene has no place for.
    bool is_foreign() const { return kind == Kind::data && meaning() == Meaning::none; }
};

struct Flavour {
    std::string version = "0303";
    XEncoding encoding = XEncoding::txt;
    int float_bits = 32;

    bool is_text() const { return encoding == XEncoding::txt || encoding == XEncoding::tzip; }
    bool is_compressed() const {
        return encoding == XEncoding::tzip || encoding == XEncoding::bzip;
    }
};

/// Objects lie in one array, each before its descendants, so nothing recurses on a file's depth.
/// The `origin` of a scene's parts is an index into it.
struct Document : MovableDocument {
    Flavour flavour;
    std::vector<Object> objects;

    /// What we read but stricter parsers refuse, for lint to report.
    Diagnostics strictness;

    /// The types of foreign object that hold vectors or matrices of unknown meaning, and that have
    /// stayed as they were while the scene was scaled or given other axes.
    std::vector<std::string> left_behind;

    std::shared_ptr<const SourceDocument> moved(float scale, const AxisMap& axes) const override;

    /// The children of an object, or for no_index the top level.
    std::vector<Index> children(Index parent) const;
};

/// Appends objects to a document.
class DocumentBuilder {
public:
    explicit DocumentBuilder(Document& document) : objects_(document.objects) {}

    /// Adds an object whose children follow, until close().
    Index open(Object object);
    Index open(Meaning meaning, std::string name = {}, Values values = {});
    void close();

    /// Adds an object without children.
    void add(Object object);
    void add(Meaning meaning, Values values);
    void add(const TemplatePtr& type, std::string name, Values values);
    void add_reference(std::string name);

    /// Adds an object with all its descendants. `from` may be the array that is being built.
    void copy(const std::vector<Object>& from, Index object);

    const std::vector<Object>& objects() const { return objects_; }
    const std::vector<Index>& open_objects() const { return open_; }

private:
    std::vector<Object>& objects_;
    std::vector<Index> open_;
};

/// For messages: "Mesh 'Body'", or "Mesh".
std::string describe(const Object& object);

}  // namespace rigmill::x
