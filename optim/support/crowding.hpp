#pragma once

namespace pqqa {

/// Whether other processes have lately been pushing this one off its cores. It is cheap, and has to
/// be asked often to know. Let it decide how work is done, but never what comes of it.
bool is_crowded();

}  // namespace pqqa
