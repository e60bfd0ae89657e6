#include "kernels/base/threads.hpp"

#include <omp.h>

#include <atomic>
#include <chrono>
#include <ctime>
#include <exception>

namespace schwarzbench {
namespace {

int chosen_threads = 0;
thread_local double helper_seconds = 0;
thread_local int running_timers = 0;

}  // namespace

int thread_count() { return chosen_threads > 0 ? chosen_threads : omp_get_max_threads(); }

void set_thread_count(int threads) {
  static const int at_start = omp_get_max_threads();
  chosen_threads = threads;
  omp_set_num_threads(threads > 0 ? threads : at_start);  // for a library with OpenMP loops of its own, as hypre may be
}

void parallel_for(Index items, const std::function<void(Index)>& body, Schedule schedule) {
  if (items <= 1 || thread_count() == 1 || omp_in_parallel() != 0) {
    for (Index i = 0; i < items; ++i) body(i);
    return;
  }
  std::exception_ptr error;
  Index failed_item = items;
  std::atomic<Index> next = 0;
  const bool timed = running_timers > 0;
  double helped = 0;
  const auto attempt = [&](Index i) {
    try {
      body(i);
    } catch (...) {
#pragma omp critical(schwarzbench_loop_error)
      if (i < failed_item) {
        failed_item = i;
        error = std::current_exception();
      }
    }
  };
#pragma omp parallel num_threads(thread_count()) reduction(+ : helped)
  {
    const GlobalIndex me = omp_get_thread_num();
    const GlobalIndex team = omp_get_num_threads();
    const double start = timed && me > 0 ? thread_cpu_seconds() : 0;
    if (schedule == Schedule::dynamic) {
      for (Index i = next++; i < items; i = next++) attempt(i);
    } else {
      for (GlobalIndex i = me * items / team; i < (me + 1) * items / team; ++i) attempt(static_cast<Index>(i));
    }
    if (timed && me > 0) helped += thread_cpu_seconds() - start;
  }
  helper_seconds += helped;
  if (error) std::rethrow_exception(error);
}

void outer_for(Index items, const std::function<void(Index)>& body) {
  if (items >= thread_count()) return parallel_for(items, body);
  for (Index i = 0; i < items; ++i) body(i);
}

SingleThreaded::SingleThreaded() : threads_(omp_get_max_threads()), active_levels_(omp_get_max_active_levels()) {
  omp_set_num_threads(1);
  // CHOLMOD asks for four threads by name, which only this setting overrules.
  omp_set_max_active_levels(0);
}

SingleThreaded::~SingleThreaded() {
  omp_set_max_active_levels(active_levels_);
  omp_set_num_threads(threads_);
}

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double thread_cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

CpuTimer::CpuTimer(double& total) : total_(total), start_(thread_cpu_seconds() + helper_seconds) { ++running_timers; }

CpuTimer::~CpuTimer() {
  --running_timers;
  total_ += thread_cpu_seconds() + helper_seconds - start_;
}

}  // namespace schwarzbench
