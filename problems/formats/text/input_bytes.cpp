#include "pqqa/problems/formats/text/input_bytes.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <new>
#include <system_error>
#include <utility>

#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/text/npy.hpp"

namespace pqqa::formats {
namespace {

constexpr std::size_t kChunkBytes = 1 << 16;
constexpr std::string_view kGzipMagic = "\x1f\x8b";

/// Collects a stream of unknown length, within the limits on lines and on memory.
class Collector {
 public:
  explicit Collector(std::string_view name) : name_(name) {}

  void reserve(std::size_t size) {
    require_memory(static_cast<double>(size), fmt::format("{}: holding the file", name_));
    bytes_.reserve(size);
  }

  void append(std::string_view chunk) {
    const auto has = [&](char byte) { return chunk.find(byte) != std::string_view::npos; };
    line_bytes_ = has('\n') || has('\r') ? 0 : line_bytes_ + chunk.size();
    if (line_bytes_ > kMaxLineBytes && is_made_of_lines()) {
      throw InputError(fmt::format("{}:{}: the line is longer than the limit of {} MB", name_,
                                   std::ranges::count(bytes_, '\n') + 1,
                                   kMaxLineBytes / 1'000'000));
    }
    const std::size_t size = bytes_.size() + chunk.size();
    if (size > bytes_.capacity()) reserve(2 * size);
    bytes_.append(chunk);
  }

  std::string take() { return std::move(bytes_); }

 private:
  /// JSON, XML and arrays may go on for as long as memory does.
  [[nodiscard]] bool is_made_of_lines() const {
    return !bytes_.starts_with('{') && !bytes_.starts_with('<') && !is_npy(bytes_);
  }

  std::string_view name_;
  std::string bytes_;
  std::size_t line_bytes_ = 0;
};

[[noreturn]] void fail_with_errno(std::string_view name) {
  throw InputError(fmt::format("{}: {}", name, std::generic_category().message(errno)));
}

std::string read_all(std::FILE* file, std::string_view name) {
  Collector collector(name);
  struct stat status {};
  if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    collector.reserve(status.st_size);
  }
  std::string chunk(kChunkBytes, '\0');
  while (std::feof(file) == 0) {
    const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file);
    if (std::ferror(file) != 0) fail_with_errno(name);
    collector.append({chunk.data(), size});
  }
  return collector.take();
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string read_bytes(const std::string& path) {
  if (path == "-") return read_all(stdin, display_name(path));
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  if (!file) fail_with_errno(path);
  return read_all(file.get(), path);
}

std::string decompress(std::string bytes, std::string_view name) {
  if (!bytes.starts_with(kGzipMagic)) return bytes;
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> release(&stream, inflateEnd);

  Collector collector(name);
  std::string chunk(kChunkBytes, '\0');
  for (std::size_t used = 0;;) {
    const auto offered = static_cast<uInt>(std::min(bytes.size() - used, kChunkBytes));
    stream.next_in = reinterpret_cast<Bytef*>(bytes.data() + used);
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = kChunkBytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: the gzip data is {}", name,
                                   status == Z_BUF_ERROR ? "cut off" : "damaged"));
    }
    used += offered - stream.avail_in;
    collector.append({chunk.data(), kChunkBytes - stream.avail_out});
    if (status == Z_STREAM_END) {
      if (bytes.find_first_not_of('\0', used) == std::string::npos) return collector.take();
      inflateReset(&stream);  // Another member follows, as bgzip and cat write them.
    }
  }
}

}  // namespace pqqa::formats
