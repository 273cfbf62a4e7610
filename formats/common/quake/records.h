#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/core.h>

#include "formats/common/fixed_text.h"
#include "lib/core/bytes.h"
#include "lib/core/diagnostic.h"
#include "lib/scene/transform.h"

// What the files of the Quake family (MD2, MD3 and Half-Life's MDL) have in common.
namespace rigmill::quake {

/// `count` records at `offset` from the start of `file`. With a count of 0 the offset is not used.
template <class Record>
std::vector<Record> read_section(const ByteReader& file, std::int64_t offset, std::int64_t count,
                                 std::string_view what) {
    if (count == 0) return {};
    return file.at(offset, what).template read_array<Record>(count, what);
}

/// The header of an MD2 or MD3 file, which has a signature and then a version.
template <class Header>
Header read_versioned_header(ByteReader file, std::string_view title, std::string_view signature,
                             std::int32_t version) {
    if (!signature.starts_with(file.rest().substr(0, signature.size())))
        throw Error("bad-signature", at_offset(0),
                    fmt::format("an {} file starts with {}, and this does not", title, signature));
    const auto header = file.read<Header>("the header");
    if (header.version != version)
        throw Error(
            "unsupported-version", at_offset(4),
            fmt::format("this is {} version {}; only {} is known", title, header.version, version));
    return header;
}

/// A part of a file that a header points to.
struct Section {
    std::int32_t& offset;  ///< In the header.
    std::string_view bytes;
};

template <class Record>
std::string_view bytes_of(const std::vector<Record>& records) {
    return {reinterpret_cast<const char*>(records.data()), records.size() * sizeof(Record)};
}

/// Puts the sections one after another from `start` and updates their offsets. They stay in the
/// order of their old offsets, since exporters differ in that. Returns their bytes.
std::string lay_out(std::size_t start, const std::vector<Section>& sections);

inline bool is_finite(const Vec3& v) {
    return std::isfinite(v.x) && std::isfinite(v.y) && std::isfinite(v.z);
}

}  // namespace rigmill::quake
