#include "lib/core/bytes.h"

#include <fmt/core.h>

#include "lib/core/diagnostic.h"

namespace rigmill {

std::string ByteReader::read_terminated(std::string_view what) {
    const std::string_view text = until_nul(rest());
    take(text.size() + 1, what);
    return std::string(text);
}

ByteReader ByteReader::sub_reader(std::uint64_t size, std::string_view what) {
    const std::size_t start = offset();
    return ByteReader(take(size, what), start);
}

ByteReader ByteReader::at(std::int64_t position, std::string_view what) const {
    if (position < 0 || static_cast<std::uint64_t>(position) > bytes_.size()) {
        throw Error("bad-offset", at_offset(offset()),
                    fmt::format("the offset of {} is {}, outside the {} bytes there are", what,
                                position, bytes_.size()));
    }
    const auto start = static_cast<std::size_t>(position);
    return ByteReader(bytes_.substr(start), file_offset_ + start);
}

std::size_t ByteReader::checked_count(std::int64_t count, std::size_t record_size,
                                      std::string_view what) const {
    const auto size = static_cast<std::size_t>(count);
    if (count < 0 || (record_size > 0 && size > remaining() / record_size)) {
        throw Error("wrong-count", at_offset(offset()),
                    fmt::format("a count of {} {} does not fit in the {} bytes that are left",
                                count, what, remaining()),
                    "the file is cut short, or the count is wrong");
    }
    return size;
}

void ByteReader::fail_truncated(std::uint64_t size, std::string_view what) const {
    throw Error("truncated", at_offset(offset()),
                fmt::format("cut short in {}: {} bytes are needed and {} are left", what, size,
                            remaining()));
}

void ByteWriter::write_padded(std::string_view text, std::size_t size) {
    text = text.substr(0, size);
    bytes_.append(text).append(size - text.size(), '\0');
}

}  // namespace rigmill
