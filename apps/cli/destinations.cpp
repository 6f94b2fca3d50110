#include "pqqa/apps/cli/destinations.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <map>
#include <optional>

#include "pqqa/apps/cli/streams.hpp"
#include "pqqa/optim/error.hpp"
#include "pqqa/optim/support/atomic_file.hpp"

namespace pqqa::cli {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;

/// The name under which a missing file would be created, past any dangling links.
fs::path final_name(fs::path path) {
  std::error_code ignored;
  path = fs::absolute(path, ignored);
  for (int link = 0; link < kMaxLinks && fs::is_symlink(path, ignored); ++link) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  const fs::path canonical = fs::weakly_canonical(path, ignored);
  return canonical.empty() ? path : canonical;
}

/// A text that is equal for all names of one file; "-" stands for `stream`. There is none for
/// devices such as /dev/null, where writing replaces nothing.
std::optional<std::string> identity(const std::string& path, int stream) {
  struct stat status {};
  const int failed = path == "-" ? ::fstat(stream, &status) : ::stat(path.c_str(), &status);
  if (failed != 0) return final_name(path).string();
  if (S_ISCHR(status.st_mode) || S_ISSOCK(status.st_mode)) return std::nullopt;
  return fmt::format("{}:{}", status.st_dev, status.st_ino);
}

bool is_standard_output(const std::string& path) {
  if (path.empty()) return false;
  if (path == "-" || path == "/dev/stdout") return true;
  const auto file = identity(path, STDOUT_FILENO);
  return file && file == identity("-", STDOUT_FILENO);
}

using FlagPath = std::pair<const char*, const std::string&>;

std::vector<std::string> flags_on_standard_output(const Request& request) {
  std::vector<std::string> flags;
  for (const auto& [flag, path] : {FlagPath{"save-instance", request.save_instance},
                                   {"output", request.output},
                                   {"report", request.report},
                                   {"trace", request.trace}}) {
    if (is_standard_output(path)) flags.emplace_back(flag);
  }
  return flags;
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

/// The files that a run has a use for, so that none is put to two.
class Claims {
 public:
  void read(const std::string& path, const std::string& use) {
    if (path.empty()) return;
    if (const auto file = identity(path, STDIN_FILENO)) uses_.emplace(*file, use);
  }

  /// `may_replace` is a use that this write is allowed to follow.
  void write(const std::string& flag, const std::string& path, const std::string& use,
             const std::string& may_replace = {}) {
    if (path.empty()) return;
    if (const auto file = identity(path, STDOUT_FILENO)) {
      const auto [claim, is_new] = uses_.emplace(*file, use);
      if (!is_new && claim->second != may_replace) {
        throw OptionError(flag, fmt::format("{} would overwrite {}", path, claim->second));
      }
      claim->second = use;
    }
    try {
      if (!is_standard_output(path)) require_writable(path);
    } catch (const InputError& error) {
      throw InputError(fmt::format("--{}: {}", flag, error.what()));
    }
  }

 private:
  std::map<std::string, std::string> uses_;
};

}  // namespace

std::string solution_path(const Request& request, const Origin& origin) {
  if (!is_folder(request.output)) return request.output;
  const std::string name = origin.name == "-" ? "stdin" : fs::path(origin.name).filename().string();
  return (fs::path(request.output) / (name + ".sol")).string();
}

void require_room_for_several(const Request& request, const std::string& several) {
  if (!request.output.empty() && !is_folder(request.output)) {
    throw OptionError("output",
                      fmt::format("must be an existing folder, not '{}', for several instances: {}",
                                  request.output, several));
  }
  for (const auto& [flag, path] : {FlagPath{"save-instance", request.save_instance},
                                   {"initial", request.initial},
                                   {"verify", request.verify},
                                   {"checkpoint", request.options.checkpoint},
                                   {"resume", request.options.resume},
                                   {"report", request.report},
                                   {"trace", request.trace}}) {
    if (!path.empty()) throw OptionError(flag, "takes one instance, not " + several);
  }
}

void check_destinations(const Request& request) {
  if (request.origins.size() > 1)
    require_room_for_several(request, std::to_string(request.origins.size()));
  const std::vector<std::string> sharers = flags_on_standard_output(request);
  if (sharers.size() > (request.json ? 0 : 1)) {
    throw OptionError(sharers.back(), "cannot share standard output with --" +
                                          (request.json ? "json" : sharers.front()));
  }

  const std::string initial = "the --initial solution";
  const std::string resumed = "the --resume checkpoint";
  Claims claims;
  for (const Origin& origin : request.origins) {
    if (!origin.generated) claims.read(origin.name, "the input " + origin.name);
  }
  claims.read(request.verify, "the --verify solution");
  claims.read(request.options.resume, resumed);
  claims.read(request.initial, initial);

  // A checkpoint or a solution may replace the one it continues from: nothing is lost that way.
  claims.write("save-instance", request.save_instance, "the --save-instance file");
  claims.write("report", request.report, "the --report page");
  claims.write("trace", request.trace, "the --trace file");
  claims.write("checkpoint", request.options.checkpoint, "the --checkpoint file", resumed);
  for (const Origin& origin : request.origins) {
    claims.write("output", solution_path(request, origin), "the solution of " + origin.name,
                 initial);
  }
}

bool writes_data_to_standard_output(const Request& request) {
  return !flags_on_standard_output(request).empty();
}

void write_destination(const std::string& path, std::string_view contents) {
  if (is_standard_output(path)) {
    write_standard_output(contents);
  } else {
    write_atomically(path, contents);
  }
}

}  // namespace pqqa::cli
