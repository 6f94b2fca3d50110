#include "pqqa/optim/support/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>

#include "pqqa/optim/error.hpp"

namespace pqqa {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;
constexpr mode_t kNewFileMode = 0666;

void check(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) { check(number >= 0); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

void write_all(int descriptor, std::string_view contents) {
  while (!contents.empty()) {
    const ssize_t written = write(descriptor, contents.data(), contents.size());
    if (written < 0 && errno == EINTR) continue;
    check(written >= 0);
    contents.remove_prefix(written);
  }
}

/// The standard stream that `path` names. Replacing a file that a stream is redirected to would
/// lose whatever else is printed there.
std::optional<int> standard_stream(const std::string& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return std::nullopt;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};
    if (fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev &&
        stream.st_ino == file.st_ino) {
      return descriptor;
    }
  }
  return std::nullopt;
}

bool is_special(const fs::path& path) { return fs::exists(path) && !fs::is_regular_file(path); }

/// Unlike fs::canonical, this follows a link whose target does not exist yet.
fs::path follow_links(const fs::path& path) {
  fs::path target = fs::absolute(path);
  for (int links = 0; links < kMaxLinks && fs::is_symlink(target); ++links) {
    target = target.parent_path() / fs::read_symlink(target);
  }
  return target;
}

/// Makes the rename durable. Some file systems refuse, and the contents are safe either way.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

void replace(const fs::path& target, std::string_view contents) {
  static std::atomic<unsigned> serial{0};
  fs::path temporary;
  int opened = -1;
  while (opened < 0) {
    temporary = target.parent_path() / fmt::format(".pqqa-{}-{}.tmp", getpid(), serial++);
    opened = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode);
    check(opened >= 0 || errno == EEXIST);
  }
  const Descriptor file(opened);
  try {
    struct stat old {};
    if (stat(target.c_str(), &old) == 0) fchmod(file.number(), old.st_mode & ACCESSPERMS);
    write_all(file.number(), contents);
    check(fsync(file.number()) == 0);
    fs::rename(temporary, target);
  } catch (const std::system_error&) {
    unlink(temporary.c_str());
    throw;
  }
  sync_folder(target.parent_path());
}

std::string cannot_write(const std::string& path, std::string_view cause) {
  return fmt::format("cannot write {}: {}", path, cause);
}

}  // namespace

void write_atomically(const std::string& path, std::string_view contents) {
  try {
    if (const auto stream = standard_stream(path)) {
      check(std::fflush(nullptr) == 0);
      write_all(*stream, contents);
    } else if (is_special(path)) {
      write_all(Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC)).number(), contents);
    } else {
      replace(follow_links(path), contents);
    }
  } catch (const std::system_error& error) {
    throw OutputError(cannot_write(path, error.code().message()));
  }
}

void require_writable(const std::string& path) {
  if (path.empty()) throw InputError("cannot write a file with an empty name");
  try {
    if (standard_stream(path)) return;
    if (fs::is_directory(path)) throw InputError(cannot_write(path, "it is a folder"));
    if (fs::exists(path)) check(access(path.c_str(), W_OK) == 0);
    if (is_special(path)) return;
    const fs::path folder = follow_links(path).parent_path();
    if (!fs::is_directory(folder)) {
      throw InputError(cannot_write(path, fmt::format("there is no folder {}", folder.string())));
    }
    check(access(folder.c_str(), W_OK | X_OK) == 0);
  } catch (const std::system_error& error) {
    throw InputError(cannot_write(path, error.code().message()));
  }
}

}  // namespace pqqa
