#include <omp.h>

#include <sstream>

#include "harness/system/cores.hpp"
#include "kernels/base/read_number.hpp"
#include "tests/support/models.hpp"

namespace schwarzbench {

namespace {

std::string name_from(const std::string& text) {
  std::istringstream cpuinfo(text);
  return processor_name(cpuinfo);
}

TEST(Machine, TheProcessorHasANameOnEachArchitecture) {
  EXPECT_EQ(name_from("processor\t: 0\ncpu family\t: 25\nmodel\t\t: 1\nmodel name\t: AMD EPYC\n\nmodel\t: 2\n"),
            "AMD EPYC (family 25, model 1)");
  EXPECT_EQ(name_from("processor\t: 0\nCPU implementer\t: 0x41\nCPU architecture: 8\nCPU part\t: 0xd4f\n"),
            "Neoverse V2 (implementer 0x41, part 0xd4f)");
  EXPECT_EQ(name_from("CPU implementer\t: 0x48\nCPU part\t: 0xd01\n"), "Arm (implementer 0x48, part 0xd01)");
  EXPECT_EQ(name_from("processor\t: 0\ncpu\t\t: POWER9, altivec supported\n"), "POWER9, altivec supported");
  EXPECT_EQ(name_from(""), "unknown");
}

TEST(Machine, HyperthreadsOfOneCoreCountOnceAndComeLast) {
  const Scratch folder;
  for (int cpu = 0; cpu < 4; ++cpu)
    folder.write(fmt::format("cpu{}/topology/thread_siblings_list", cpu), cpu < 2 ? "0-1\n" : "2-3\n");
  const Topology topology(folder / "");
  EXPECT_EQ(topology.count_cores({0, 1, 2, 3, 9}), 3);
  EXPECT_EQ(topology.cores_first({0, 1, 2, 3}), (std::vector{0, 2, 1, 3}));
}

TEST(Machine, ThreadsThatShareACoreAreAShortage) {
  if (allowed_cores() < 2 || omp_get_num_places() > 0) GTEST_SKIP() << "needs two processors, and unbound threads";
  const Scratch one_core;
  const cpu_set_t own = process_cores();
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &own)) one_core.write(fmt::format("cpu{}/topology/thread_siblings_list", cpu), "0-1023\n");
  }
  EXPECT_EQ(Placement(alone(), Topology(one_core / "")).shortage, "");
  set_thread_count(2);
  EXPECT_THAT(Placement(alone(), Topology(one_core / "")).shortage, HasSubstr("share cores as hyperthreads"));
  EXPECT_THAT(Placement(alone(), Topology(one_core / "none")).shortage, testing::Not(HasSubstr("hyperthreads")));
  set_thread_count(1);
}

TEST(Machine, LibrariesGetTheThreadsThatTheSuiteHas) {
  for (const int threads : {3, 1}) {
    set_thread_count(threads);
    EXPECT_EQ(omp_get_max_threads(), threads);
  }
}

TEST(Machine, NumbersReadAlikeWithoutFromChars) {
  for (const std::string text :
       {"1.5", "-2e-3x", ".5", "1e", "+1", " 1", "0x10", "1e999", "1e-999", "4e-320", "inf", "", "-", "1,5"}) {
    double standard = 7;
    double own = 7;
    const auto [end, error] = read_number(text.data(), text.data() + text.size(), standard);
    const std::from_chars_result result = read_double_by_strtod(text.data(), text.data() + text.size(), own);
    EXPECT_EQ(result.ptr, end) << text;
    EXPECT_EQ(result.ec, error) << text;
    EXPECT_EQ(own, standard) << text;
  }
}

}  // namespace

}  // namespace schwarzbench
