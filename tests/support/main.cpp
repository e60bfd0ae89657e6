#include <gmock/gmock.h>

#include "harness/cli/mpi_program.hpp"
#include "kernels/base/threads.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  return schwarzbench::run_with_mpi([](const schwarzbench::Communicator&) {
    schwarzbench::set_thread_count(1);
    return RUN_ALL_TESTS();
  });
}
