#include "formats/assimp/bridge/mend.h"

#include <array>
#include <cstring>
#include <vector>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "lib/core/bytes.h"
#include "lib/scene/transform.h"

namespace rigmill::assimp {
namespace {

// Binary FBX 7.5 is a tree of records. Each has the offset of its end, the count and size of its
// properties, its name, the properties, and then any children, which a record of zeros closes.
constexpr std::uint32_t fbx_version = 7500;
constexpr std::size_t fbx_header_size = 27;
constexpr std::size_t end_mark_size = 25;
constexpr std::size_t footer_id_size = 16;
constexpr std::size_t footer_tail_size = 144;  // After padding to a multiple of 16 bytes.
constexpr std::size_t array_header_size = 13;

struct Record {
    std::size_t depth;
    std::string_view name;
    std::uint64_t property_count;
    std::string properties;
};

// In the order of the file. Leaves `in` at the mark that ends the top level.
std::vector<Record> read_records(ByteReader& in) {
    std::vector<Record> records;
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

void write_records(ByteWriter& out, const std::vector<Record>& records) {
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < records.size(); ++i) {
        const Record& record = records[i];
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

void fix_date(Record& record) {
    const std::array<std::pair<std::string_view, std::int32_t>, 6> date{
        {{"Year", 2000}, {"Month", 1}, {"Day", 1}, {"Hour", 0}, {"Minute", 0}, {"Second", 0}}};
    for (const auto& [name, value] : date)
        if (record.name == name && record.properties.size() == 1 + sizeof(value))
            std::memcpy(&record.properties[1], &value, sizeof(value));
}

void fix_scale_connection(Record& record) {
    constexpr std::string_view wrong{"S\x09\0\0\0Lcl Scale", 14};
    constexpr std::string_view right{"S\x0B\0\0\0Lcl Scaling", 16};
    if (record.name == "C" && record.properties.ends_with(wrong))
        record.properties.replace(record.properties.size() - wrong.size(), wrong.size(), right);
}

// Of all the Euler angles, in degrees, for the same rotation.
Vec3 angles_nearest(const Vec3& angles, const Vec3& previous) {
    const auto by_whole_turns = [&](const Vec3& a) {
        return a + 360.0f * glm::round((previous - a) / 360.0f);
    };
    const Vec3 plain = by_whole_turns(angles);
    const Vec3 flipped = by_whole_turns({angles.x + 180, 180 - angles.y, angles.z + 180});
    return glm::distance(plain, previous) <= glm::distance(flipped, previous) ? plain : flipped;
}

// The three are the properties of the x, y and z curves of a rotation.
void smooth_angles(std::span<std::string* const> curves) {
    const std::size_t size = curves[0]->size();
    if (curves[1]->size() != size || curves[2]->size() != size) return;
    Vec3 previous(0);
    for (std::size_t at = array_header_size; at + sizeof(float) <= size; at += sizeof(float)) {
        Vec3 angles;
        for (int axis = 0; axis < 3; ++axis)
            std::memcpy(&angles[axis], &(*curves[axis])[at], sizeof(float));
        previous = angles_nearest(angles, previous);
        for (int axis = 0; axis < 3; ++axis)
            std::memcpy(&(*curves[axis])[at], &previous[axis], sizeof(float));
    }
}

std::string mended_fbx(std::string_view fbx) {
    ByteReader in(fbx);
    ByteWriter out;
    out.append(in.take(fbx_header_size - sizeof(fbx_version)));
    if (in.read<std::uint32_t>() != fbx_version) return std::string(fbx);
    out.write(fbx_version);

    std::vector<Record> records = read_records(in);
    std::vector<std::string*> curves;
    for (Record& record : records) {
        fix_date(record);
        fix_scale_connection(record);
        if (record.name == "KeyValueFloat") curves.push_back(&record.properties);
    }
    // Each track has nine curves: translation, rotation, scale. Assimp does not compress them.
    for (std::size_t first = 0; first + 9 <= curves.size(); first += 9)
        smooth_angles(std::span(curves).subspan(first + 3, 3));

    write_records(out, records);
    out.append(in.take(end_mark_size + footer_id_size));
    out.write_padded("", 16 - out.size() % 16);
    out.append(fbx.substr(fbx.size() - footer_tail_size));
    return out.finish();
}

}  // namespace

std::string mended(std::string bytes, std::string_view extension) {
    if (extension == "fbx") return mended_fbx(bytes);
    if (extension != "dae") return bytes;
    constexpr std::string_view date = "2000-01-01T00:00:00";
    for (const std::string_view label : {"<created>", "<modified>"})
        if (const std::size_t found = bytes.find(label); found != std::string::npos)
            bytes.replace(found + label.size(), date.size(), date);
    return bytes;
}

}  // namespace rigmill::assimp
