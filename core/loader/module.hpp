#pragma once

// For the library without LibTorch, which finds the tensor back end in a module beside itself.

namespace pqqa {

/// The address of a symbol of the module, which is loaded on first use. Throws Error.
void* module_symbol(const char* name);

}  // namespace pqqa
