#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/fixed_text.h"
#include "lib/core/bytes.h"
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
