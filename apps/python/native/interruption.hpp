#pragma once

#include <atomic>
#include <csignal>

namespace pqqa::python {

/// While it lives, Ctrl-C sets a flag instead of waiting for the interpreter. A second one goes to
/// Python as usual. Only for the main thread.
class Interruption {
 public:
  Interruption();
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  [[nodiscard]] static const std::atomic<bool>& flag();

 private:
  struct sigaction outer_ {};
};

}  // namespace pqqa::python
