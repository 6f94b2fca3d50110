#include "pqqa/core/loader/module.hpp"

#include <dlfcn.h>

#include <atomic>
#include <filesystem>

#include "pqqa/core/run/backend.hpp"

namespace pqqa {
namespace {

using SteadyClock = std::chrono::steady_clock;

std::atomic<SteadyClock::duration> loading_time;

[[noreturn]] void fail_to_load() {
  throw Error(std::string("this run needs LibTorch, but the tensor back end cannot be loaded: ") +
              dlerror());
}

void* load_module() {
  const SteadyClock::time_point began = SteadyClock::now();
  Dl_info library{};
  dladdr(&loading_time, &library);
  const auto path = std::filesystem::path(library.dli_fname).replace_filename(PQQA_MODULE_FILE);
  void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (module == nullptr) fail_to_load();
  loading_time = SteadyClock::now() - began;
  return module;
}

}  // namespace

void* module_symbol(const char* name) {
  static void* const module = load_module();
  void* symbol = dlsym(module, name);
  if (symbol == nullptr) fail_to_load();
  return symbol;
}

TensorBackend& open_backend() {
  static TensorBackend* const backend =
      *static_cast<TensorBackend**>(module_symbol("pqqa_tensor_backend"));
  return *backend;
}

bool backend_is_open() { return loading_time.load().count() > 0; }

SteadyClock::duration backend_loading_time() { return loading_time; }

}  // namespace pqqa
