#include "pqqa/problems/formats/text/npy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/text/words.hpp"

namespace pqqa::formats {
namespace {

std::uint64_t to_bits(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? at : bytes.size() - 1 - at]);
  }
  return bits;
}

class NpyArray {
 public:
  NpyArray(std::string_view bytes, std::string_view name) : rest_(bytes), name_(name) {
    constexpr std::size_t kMagicAndVersion = 8;
    const bool first_version = take(kMagicAndVersion)[6] == 1;
    header_ = take(to_bits(take(first_version ? 2 : 4), /*big_endian=*/false));
    by_columns_ = field("'fortran_order':", ",}") == "True";
    read_type();
    read_shape();
  }

  [[nodiscard]] std::string text() const {
    std::string text;
    for (std::size_t row = 0; row < rows_; ++row) {
      if (text.size() + kLongestValue * columns_ > text.capacity()) {
        const std::size_t room = 2 * (text.size() + kLongestValue * columns_);
        require_memory(static_cast<double>(room), fmt::format("{}: holding the array", name_));
        text.reserve(room);
      }
      for (std::size_t column = 0; column < columns_; ++column) {
        append(by_columns_ ? column * rows_ + row : row * columns_ + column, text);
        text += column + 1 < columns_ ? ' ' : '\n';
      }
    }
    return text;
  }

 private:
  static constexpr std::size_t kLongestValue = 32;

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: the NumPy array {}", name_, cause));
  }

  std::string_view take(std::size_t size) {
    if (size > rest_.size()) fail("is cut off within its header");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  [[nodiscard]] std::string_view field(std::string_view key, std::string_view ends) const {
    const std::size_t at = header_.find(key);
    if (at == std::string_view::npos) fail(fmt::format("has no {} in its header", key));
    const std::string_view value = header_.substr(at + key.size());
    return trim(value.substr(0, value.find_first_of(ends)));
  }

  /// As in '<f8'.
  void read_type() {
    const std::string_view type = field("'descr':", ",}");
    if (type.size() != 5 || !is_one_of(type.substr(2, 2), {"f4", "f8", "i1", "i2", "i4", "i8", "u1",
                                                           "u2", "u4", "u8", "b1"})) {
      fail(fmt::format("has the type {}; save it with astype(float)", excerpt(type)));
    }
    big_endian_ = type[1] == '>';
    kind_ = type[2];
    item_bytes_ = type[3] - '0';
  }

  void read_shape() {
    std::string shape(field("'shape':", ")"));
    std::ranges::replace_if(
        shape, [](char byte) { return byte == '(' || byte == ',' || byte == 'L'; }, ' ');
    const std::vector<double> sizes = to_counts(Words(shape));
    if (sizes.empty() || sizes.size() > 2) fail("must have one or two dimensions");
    if (std::ranges::min(sizes) == 0) fail("is empty");
    const double columns = sizes.size() == 2 ? sizes[1] : 1;
    const double bytes = sizes[0] * columns * static_cast<double>(item_bytes_);
    if (const auto found = static_cast<double>(rest_.size()); found != bytes) {
      fail(fmt::format("{}: its shape takes {:.15g} bytes, and there are {}",
                       found < bytes ? "is cut off" : "is followed by more", bytes, rest_.size()));
    }
    rows_ = static_cast<std::size_t>(sizes[0]);
    columns_ = static_cast<std::size_t>(columns);
  }

  void append(std::size_t index, std::string& text) const {
    const std::uint64_t bits = to_bits(rest_.substr(index * item_bytes_, item_bytes_), big_endian_);
    const auto write = [&](auto value) {
      std::array<char, kLongestValue> word;
      text.append(word.data(), std::to_chars(word.data(), word.data() + word.size(), value).ptr);
    };
    const std::size_t spare_bits = 64 - 8 * item_bytes_;
    if (bits == 0) {
      text += '0';
    } else if (kind_ == 'f') {
      write(item_bytes_ == 8 ? std::bit_cast<double>(bits)
                             : std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
    } else if (kind_ == 'i') {
      write(static_cast<std::int64_t>(bits << spare_bits) >> spare_bits);
    } else {
      write(bits);
    }
  }

  std::string_view rest_;
  std::string_view name_;
  std::string_view header_;
  bool by_columns_ = false;
  bool big_endian_ = false;
  char kind_ = 'f';
  std::size_t item_bytes_ = 0;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
};

}  // namespace

std::string npy_to_text(std::string_view bytes, std::string_view name) {
  return NpyArray(bytes, name).text();
}

}  // namespace pqqa::formats
