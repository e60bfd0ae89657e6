// Plug-ins that go wrong in the ways that the harness must notice and survive.

#include <csignal>
#include <thread>

#include "solvers/schwarzbench.hpp"

namespace {

using namespace schwarzbench;

class Faulty final : public Preconditioner {
 public:
  explicit Faulty(const Setup& setup)
      : a_(setup.discretisation), fault_(setup.options.text("fault")), weights_(random_vector(a_, 5)) {
    if (fault_ == "crash") std::raise(SIGSEGV);
    if (fault_ == "killed") std::raise(SIGKILL);
    if (fault_ == "hang") std::this_thread::sleep_for(std::chrono::seconds(120));
    if (fault_ == "slow") std::this_thread::sleep_for(std::chrono::milliseconds(400));
    if (fault_ == "last-rank" && a_.comm().rank() == a_.comm().size() - 1) fail("only this rank has failed");
    a_.space().multiply(weights_, weights_, weights_);
  }

  void apply(const Vector& r, Vector& z) const override {
    const VectorSpace& space = a_.space();
    space.assign(z,
                 fault_ == "nan"          ? std::nan("")
                 : fault_ == "indefinite" ? -1
                 : fault_ == "nonlinear"  ? 1 / space.norm(r)
                 : fault_ == "ranks"      ? a_.comm().size()
                                          : 1,
                 r);
    if (fault_ != "unsymmetric") return;
    a_.apply(r, z);
    space.multiply(z, weights_, z);
    space.add(z, 50, r);
  }

 private:
  const Discretisation& a_;
  std::string fault_;
  Vector weights_;
};

const Registration registration({
    .name = "faulty",
    .summary = "for tests",
    .options = {Option::choice("fault",
                               {"none", "crash", "killed", "hang", "slow", "last-rank", "nan", "indefinite",
                                "nonlinear", "ranks", "unsymmetric"},
                               "what goes wrong")},
    .build = construct<Faulty>,
});

}  // namespace
