#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Binary FBX 7.5 is a tree of records, each with a name and a run of typed properties.
namespace rigmill::assimp {

struct FbxRecord {
    std::size_t depth = 0;
    std::string_view name;  ///< Into the file's bytes.
    std::uint64_t property_count = 0;
    std::string properties;  ///< Each is a letter for its type, and then its value.
};

/// In the order of the file. Nothing if it is of another version.
std::optional<std::vector<FbxRecord>> read_fbx_records(std::string_view fbx);

/// The file with these records in place of its own, and with the end marks that readers need.
std::string with_fbx_records(std::string_view fbx, const std::vector<FbxRecord>& records);

}  // namespace rigmill::assimp
