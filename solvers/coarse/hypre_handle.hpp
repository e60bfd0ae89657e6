#pragma once

#include <HYPRE_utilities.h>

namespace schwarzbench {

inline void start_hypre() { [[maybe_unused]] static const HYPRE_Int started = HYPRE_Init(); }

/// Owns one of hypre's objects.
template <class Handle, HYPRE_Int (*Destroy)(Handle)>
class HypreHandle {
 public:
  HypreHandle() { start_hypre(); }
  ~HypreHandle() {
    if (handle_ != nullptr) Destroy(handle_);
  }
  HypreHandle(const HypreHandle&) = delete;
  HypreHandle& operator=(const HypreHandle&) = delete;

  /// For the function that creates it.
  Handle* receive() { return &handle_; }
  Handle get() const { return handle_; }

 private:
  Handle handle_ = nullptr;
};

}  // namespace schwarzbench
