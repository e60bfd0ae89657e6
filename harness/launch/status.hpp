#pragma once

#include "harness/store/store.hpp"

namespace schwarzbench {

/// Prints the counts, each failure with its cause, and why jobs are pending. Returns whether every run has converged.
bool print_status(const Store& store, bool every_run);

}  // namespace schwarzbench
