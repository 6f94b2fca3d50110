#pragma once

// Only for a library without LibTorch.

namespace at {

/// Defining a function that returns a tensor takes a complete type. A class with a destructor is
/// built in the caller's memory, so such a function need never touch one.
class Tensor {
 public:
  Tensor(const Tensor&);
  ~Tensor();

 private:
  [[maybe_unused]] void* impl_;
};

}  // namespace at
