#include "formats/assimp/bridge/fbx_records.h"

#include <array>

#include "lib/core/bytes.h"

namespace rigmill::assimp {
namespace {

// A record has the offset of its end, the count and size of its properties, its name, the
// properties, and then any children, which a record of zeros closes.
constexpr std::uint32_t fbx_version = 7500;
constexpr std::size_t fbx_header_size = 27;
constexpr std::size_t end_mark_size = 25;
constexpr std::size_t footer_id_size = 16;
constexpr std::size_t footer_tail_size = 144;  // After padding to a multiple of 16 bytes.

// Leaves `in` at the mark that ends the top level.
std::vector<FbxRecord> read_records(ByteReader& in) {
    std::vector<FbxRecord> records;
    std::vector<std::uint64_t> ends;
    while (!ends.empty() || ByteReader(in.rest()).read<std::uint64_t>() != 0) {
        const auto [end, property_count, property_size] = in.read<std::array<std::uint64_t, 3>>();
        const std::string_view name = in.take(in.read<std::uint8_t>());
        if (end != 0) {
            records.push_back(
                {ends.size(), name, property_count, std::string(in.take(property_size))});
            ends.push_back(end);
        }
        while (!ends.empty() && in.offset() >= ends.back()) ends.pop_back();
    }
    return records;
}

void write_records(ByteWriter& out, const std::vector<FbxRecord>& records) {
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < records.size(); ++i) {
        const FbxRecord& record = records[i];
        starts.push_back(out.size());
        out.write(std::array<std::uint64_t, 3>{0, record.property_count, record.properties.size()});
        out.write(static_cast<std::uint8_t>(record.name.size()));
        out.append(record.name);
        out.append(record.properties);

        // These count as lists, and are closed even if they are empty.
        bool needs_mark = record.property_count == 0 || record.name == "AnimationStack" ||
                          record.name == "AnimationLayer";
        const std::size_t next_depth = i + 1 < records.size() ? records[i + 1].depth : 0;
        for (; starts.size() > next_depth; starts.pop_back(), needs_mark = true) {
            if (needs_mark) out.write_padded("", end_mark_size);
            out.patch(starts.back(), std::uint64_t{out.size()});
        }
    }
}

// Where the mark that ends the top level starts.
std::size_t end_of_records(std::string_view fbx) {
    std::size_t offset = fbx_header_size;
    while (const auto end = ByteReader(fbx.substr(offset)).read<std::uint64_t>()) offset = end;
    return offset;
}

}  // namespace

std::optional<std::vector<FbxRecord>> read_fbx_records(std::string_view fbx) {
    ByteReader in(fbx);
    in.take(fbx_header_size - sizeof(fbx_version));
    if (in.read<std::uint32_t>() != fbx_version) return std::nullopt;
    return read_records(in);
}

std::string with_fbx_records(std::string_view fbx, const std::vector<FbxRecord>& records) {
    ByteWriter out;
    out.append(fbx.substr(0, fbx_header_size));
    write_records(out, records);
    out.append(fbx.substr(end_of_records(fbx), end_mark_size + footer_id_size));
    out.write_padded("", 16 - out.size() % 16);
    out.append(fbx.substr(fbx.size() - footer_tail_size));
    return out.finish();
}

}  // namespace rigmill::assimp
