#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace rigmill {

static_assert(std::endian::native == std::endian::little, "every format here is little-endian");

/// A cursor over little-endian binary data. Every read is checked, and a failure throws an Error
/// with the offset in the file. `what` names the thing being read, for that message.
class ByteReader {
public:
    /// `file_offset` is where `bytes` start within their file.
    explicit ByteReader(std::string_view bytes, std::size_t file_offset = 0)
        : bytes_(bytes), file_offset_(file_offset) {}

    std::size_t offset() const { return file_offset_ + position_; }
    std::size_t remaining() const { return bytes_.size() - position_; }
    bool at_end() const { return position_ == bytes_.size(); }
    std::string_view rest() const { return bytes_.substr(position_); }

    std::string_view take(std::uint64_t size, std::string_view what = "data") {
        if (size > remaining()) fail_truncated(size, what);
        position_ += size;
        return bytes_.substr(position_ - size, size);
    }

    /// A number, or a vector or array of numbers.
    template <class T>
    T read(std::string_view what = "data") {
        static_assert(std::is_trivially_copyable_v<T>);
        T value;
        std::memcpy(&value, take(sizeof(T), what).data(), sizeof(T));
        return value;
    }

    template <class T>
    std::vector<T> read_array(std::int64_t count, std::string_view what) {
        static_assert(std::is_trivially_copyable_v<T>);
        std::vector<T> values(checked_count(count, sizeof(T), what));
        const std::string_view data = take(values.size() * sizeof(T));
        if (!data.empty()) std::memcpy(values.data(), data.data(), data.size());
        return values;
    }

    /// Bytes up to a NUL, which is consumed.
    std::string read_terminated(std::string_view what);

    /// A reader over the next `size` bytes, which this one skips.
    ByteReader sub_reader(std::uint64_t size, std::string_view what);

    /// A reader from `position`, counted from this reader's start, to its end.
    ByteReader at(std::int64_t position, std::string_view what) const;

    /// `count`, once it is known that so many records of `record_size` bytes can follow. Call it
    /// before allocating.
    std::size_t checked_count(std::int64_t count, std::size_t record_size,
                              std::string_view what) const;

private:
    [[noreturn]] void fail_truncated(std::uint64_t size, std::string_view what) const;

    std::string_view bytes_;
    std::size_t file_offset_;
    std::size_t position_ = 0;
};

/// Builds little-endian binary data.
class ByteWriter {
public:
    std::size_t size() const { return bytes_.size(); }
    void reserve(std::size_t size) { bytes_.reserve(size); }

    void append(std::string_view bytes) { bytes_.append(bytes); }

    template <class T>
    void write(const T& value) {
        write_array(std::span<const T>(&value, 1));
    }

    template <class Range>
    void write_array(const Range& values) {
        using T = std::remove_cvref_t<decltype(*std::data(values))>;
        static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>);
        append({reinterpret_cast<const char*>(std::data(values)), std::size(values) * sizeof(T)});
    }

    /// Exactly `size` bytes: `text` cut or padded with NULs.
    void write_padded(std::string_view text, std::size_t size);

    /// Overwrites a value written earlier, such as a length.
    template <class T>
    void patch(std::size_t position, const T& value) {
        std::memcpy(&bytes_.at(position + sizeof(T) - 1) - (sizeof(T) - 1), &value, sizeof(T));
    }

    std::string finish() { return std::move(bytes_); }

private:
    std::string bytes_;
};

/// The text in a fixed-size field: all before the first NUL.
inline std::string_view until_nul(std::string_view field) {
    return field.substr(0, field.find('\0'));
}

}  // namespace rigmill
