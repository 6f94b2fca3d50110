#include "pqqa/problems/formats/text/decode_text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/text/npy.hpp"
#include "pqqa/problems/formats/text/words.hpp"

namespace pqqa::formats {
namespace {

using namespace std::string_view_literals;
using Mapping = std::pair<std::string_view, std::string_view>;

constexpr auto kByteOrderMarks = std::to_array<Mapping>({{"\xef\xbb\xbf", "UTF-8"},
                                                         {"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                         {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                         {"\xff\xfe", "UTF-16LE"},
                                                         {"\xfe\xff", "UTF-16BE"}});

constexpr auto kPackedFiles = std::to_array<Mapping>({{"PK\x03\x04", "an .npz, zip or Excel"},
                                                      {"BZh91AY", "a bzip2"},
                                                      {"\xfd\x37zXZ", "an xz"},
                                                      {"\x28\xb5\x2f\xfd", "a Zstandard"}});

constexpr auto kLineEnds = std::to_array<Mapping>({{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}});

/// Characters that look like plain ones, or like nothing.
constexpr auto kLookalikes = std::to_array<Mapping>({{"\ufeff", ""},
                                                     {"\u200b", ""},
                                                     {"\u2060", ""},
                                                     {"\u00a0", " "},
                                                     {"\u202f", " "},
                                                     {"\u2212", "-"}});

using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

Converter open_converter(const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  return {reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr : opened, iconv_close};
}

/// Appends `input` to `text` up to its first bad byte, and returns what is left.
std::span<char> convert(const Converter& converter, std::span<char> input, std::string& text) {
  std::array<char, 1024> chunk;
  char* next = input.data();
  std::size_t left = input.size();
  for (bool failed = false; left > 0 && !failed;) {
    char* output = chunk.data();
    std::size_t room = chunk.size();
    const std::size_t status = iconv(converter.get(), &next, &left, &output, &room);
    failed = status == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(chunk.data(), output);
  }
  return {next, left};
}

/// Goes byte by byte where the text is not UTF-8, so that a name comes out the same wherever it
/// stands, even in a file that was pasted together from both encodings.
void convert_mixed(std::span<char> rest, const Converter& unicode, std::string& text) {
  const Converter western = open_converter("WINDOWS-1252");
  while (!rest.empty()) {
    if (!western || !convert(western, rest.first(1), text).empty()) {
      // Latin-1 gives a meaning to the five bytes that Windows-1252 leaves out.
      const auto byte = static_cast<unsigned char>(rest[0]);
      text += {static_cast<char>(0xc0 | byte >> 6), static_cast<char>(byte & 0xbf)};
    }
    rest = convert(unicode, rest.subspan(1), text);
  }
}

/// The code page in an XML declaration, or else "auto". A file that is saved again as UTF-8 keeps
/// its old declaration, but text in a code page is hardly ever valid UTF-8.
std::string declared_encoding(std::string_view bytes) {
  constexpr std::string_view kKey = "encoding=";
  if (!bytes.starts_with("<?xml")) return "auto";
  std::string_view declaration = bytes.substr(0, bytes.find('>'));
  const std::size_t key = declaration.find(kKey);
  if (key == std::string_view::npos) return "auto";
  declaration.remove_prefix(std::min(key + kKey.size() + 1, declaration.size()));
  const std::string name(declaration.substr(0, declaration.find_first_of("\"'")));
  if (is_one_of(name.substr(0, 3), {"utf", "ucs"}) || !is_known_encoding(name)) return "auto";
  std::string copy(bytes);
  std::string unicode;
  return convert(open_converter("UTF-8"), copy, unicode).empty() ? "auto" : name;
}

/// The encoding that the file shows by a mark, by the zero bytes of UTF-16, or by a declaration;
/// else `stated`.
std::string evident_encoding(std::string_view bytes, const std::string& stated) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) return std::string(encoding);
  }
  if (stated != "auto") return stated;
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  for (std::size_t at = 0; at < sample; ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  if (zeros[1] > 1 + sample / 32 + 4 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > 1 + sample / 32 + 4 * zeros[1]) return "UTF-16BE";
  return declared_encoding(bytes);
}

bool is_ascii(std::string_view bytes) {
  std::uint64_t seen = 0;
  for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
    std::memcpy(&word, bytes.data(), sizeof word);
    seen |= word;
  }
  for (const char byte : bytes) seen |= static_cast<unsigned char>(byte);
  return (seen & 0x8080808080808080) == 0;
}

/// Works in place, as no replacement is longer than what it replaces.
template <typename Table, typename MayMatch>
void replace_all(std::string& text, const Table& table, MayMatch may_match) {
  char* kept = text.data();
  for (std::string_view rest = text; !rest.empty();) {
    const auto starts = [&](const Mapping& mapping) { return rest.starts_with(mapping.first); };
    const auto match = may_match(rest[0]) ? std::ranges::find_if(table, starts) : table.end();
    if (match == table.end()) {
      *kept++ = rest[0];
      rest.remove_prefix(1);
    } else {
      kept = std::ranges::copy(match->second, kept).out;
      rest.remove_prefix(match->first.size());
    }
  }
  text.resize(kept - text.data());
}

/// Text that was copied from Markdown comes between two lines of backticks.
void blank_code_fence(std::string& text) {
  constexpr std::string_view kFence = "\n```";
  if (!text.starts_with(kFence.substr(1))) return;
  const std::size_t end = text.rfind(kFence);
  if (end == std::string::npos || text.find_first_not_of("` \n", end) != std::string::npos) return;
  text.resize(end + 1);
  text.erase(0, text.find('\n'));
}

[[noreturn]] void fail_after(std::string_view before, std::string_view name,
                             std::string_view cause) {
  const auto line_ends =
      std::max(std::ranges::count(before, '\n'), std::ranges::count(before, '\r'));
  throw InputError(fmt::format("{}:{}: {}", name, line_ends + 1, cause));
}

Text to_utf8(std::string bytes, std::string_view name, const std::string& encoding) {
  if (encoding == "auto" && is_ascii(bytes)) return {std::move(bytes)};
  require_memory(2.0 * static_cast<double>(bytes.size()), fmt::format("{}: decoding", name));
  const Converter converter = open_converter(encoding == "auto" ? "UTF-8" : encoding);
  if (!converter) throw OptionError("encoding", fmt::format("'{}' is not known", encoding));
  Text text;
  text.contents.reserve(bytes.size());
  if (const std::span<char> rest = convert(converter, bytes, text.contents); !rest.empty()) {
    if (encoding != "auto") {
      fail_after(text.contents, name,
                 fmt::format("the text is not valid {}; --encoding names another", encoding));
    }
    text.code_page_guessed = true;
    convert_mixed(rest, converter, text.contents);
  }
  replace_all(text.contents, kLookalikes, [](char byte) { return (byte & 0x80) != 0; });
  return text;
}

}  // namespace

bool is_known_encoding(const std::string& encoding) {
  return encoding == "auto" || (!encoding.empty() && open_converter(encoding) != nullptr);
}

Text decode_text(std::string bytes, std::string_view name, const std::string& encoding) {
  if (is_npy(bytes)) return {.contents = npy_to_text(bytes, name), .is_array = true};
  if (bytes.starts_with("DIMODBQM")) {
    throw InputError(fmt::format(
        "{}: this is dimod's binary file; save json.dumps(bqm.to_serializable()) instead", name));
  }
  for (const auto& [magic, kind] : kPackedFiles) {
    if (!bytes.starts_with(magic)) continue;
    throw InputError(fmt::format("{}: this is {} file; unpack or export it as text", name, kind));
  }
  const std::string evident = evident_encoding(bytes, encoding);
  Text text = to_utf8(std::move(bytes), name, evident);
  std::string& contents = text.contents;
  if (contents.ends_with('\x1a')) contents.pop_back();  // The end-of-file mark of DOS.
  if (contents.find('\r') != std::string::npos) {
    replace_all(contents, kLineEnds, [](char byte) { return byte == '\r'; });
  }
  blank_code_fence(contents);
  if (const std::size_t zero = contents.find('\0'); zero != std::string::npos) {
    fail_after({contents.data(), zero}, name,
               "a zero byte: the file is binary or damaged, or needs --encoding");
  }
  return text;
}

}  // namespace pqqa::formats
