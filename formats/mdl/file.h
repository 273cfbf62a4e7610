#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/common/format.h"
#include "formats/mdl/records.h"

namespace rigmill::mdl {

/// Whether the bytes are Half-Life's: a model, or one of its companion files.
bool has_signature(std::string_view bytes);

/// A main file or a texture file. It views bytes that must outlive it.
struct StudioFile {
    explicit StudioFile(std::string_view file);

    template <class Record>
    std::vector<Record> read(Table table, std::string_view what) const {
        return quake::read_section<Record>(bytes, table.offset, table.count, what);
    }

    ByteReader bytes;
    Header header;
};

/// The job's own file. For a companion file, throws an Error that names the main one.
StudioFile open_main_file(const ReadJob& job);

struct Companion {
    std::string path;  ///< In UTF-8.
    FileContents contents;
};

/// "manT.mdl" for the suffix "T", if it is there. Otherwise warns that the model is `without` it.
std::optional<Companion> read_companion(const ReadJob& job, const std::string& suffix,
                                        std::string_view without);

/// Offsets let any number of records share the same data, so what is made of them is counted.
class Budget {
public:
    explicit Budget(const Limits& limits) : limits_(limits) {}

    void spend(double elements) {
        limits_.check_elements(spent_ += elements, "pixels, corners and key values");
    }

private:
    const Limits& limits_;
    double spent_ = 0;
};

}  // namespace rigmill::mdl
