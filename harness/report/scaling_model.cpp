#include "harness/report/chart.hpp"
#include "harness/store/store.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {

// One subdomain a rank, each with the work and the messages that the record counted for one of its own, and a coarse
// mesh that grows with the ranks. The coarse factor follows nested dissection: its solve costs n log n in 2D and
// n^(4/3) in 3D, and its factorisation n^(3/2) and n².
void add_scaling_model(const PlotLayout& layout, const Json& record, Document& document) {
  const auto value = [&](const char* name) { return record_number(record, name).value_or(0); };
  const double subdomains = value("subdomains");
  const double coarse_size = value("coarse_unknowns");
  if (coarse_size < 2 || value("iterations") < 1) return;
  const double latency = layout.network.latency;
  const double bandwidth = layout.network.bandwidth;
  const bool plane = value("dimension") == 2;
  const double iterations = value("iterations");
  const double coarse_setup = value("cpu_seconds.coarse_setup");
  const double coarse_solves = value("cpu_seconds.coarse_solve");
  const double local =
      std::max(0.0, value("seconds.total") - coarse_setup - coarse_solves) * value("workers") / subdomains;
  const double exchange =
      iterations * (value("traffic.subdomain_messages") * latency + value("traffic.subdomain_bytes") / bandwidth) /
      subdomains;

  Table table{
      layout.name,
      layout.title + " (modelled, not measured)",
      1,
      {"Ranks", "Unknowns", "Local work (s)", "Neighbours (s)", "All-reduce (s)", "Coarse problem (s)", "Efficiency"}};
  Chart chart{"ranks (modelled)", "seconds for set-up and solve", true, true};
  chart.series = {{"total"}, {"local work"}, {"neighbour exchange"}, {"all-reduce"}, {"replicated coarse problem"}};
  std::optional<int> takeover;
  for (int ranks = 16; ranks <= layout.network.ranks; ranks *= 2) {
    const double growth = ranks / subdomains;
    const double solve_growth =
        plane ? growth * std::log(growth * coarse_size + 1) / std::log(coarse_size + 1) : std::pow(growth, 4.0 / 3);
    const double coarse = coarse_setup * std::pow(growth, growth < 1 ? 1
                                                          : plane    ? 1.5
                                                                     : 2) +
                          coarse_solves * solve_growth;
    const double reduce = iterations * (value("traffic.reductions") * 2 * std::log2(ranks) * latency +
                                        2 * growth * value("traffic.reduced_bytes") / bandwidth);
    const std::array times{local + exchange + reduce + coarse, local, exchange, reduce, coarse};
    std::vector<Cell>& row = table.rows.emplace_back(
        std::vector<Cell>{{std::to_string(ranks)}, {fmt::format("{:.2g}", growth * value("unknowns"))}});
    for (std::size_t k = 0; k < times.size(); ++k) {
      chart.series[k].add(ranks, times[k]);
      if (k > 0) row.push_back({fmt::format("{:.2g}", times[k])});
    }
    row.push_back({fmt::format("{:.2f}", local / times[0])});
    if (!takeover && coarse > local) takeover = ranks;
  }
  table.notes = {
      fmt::format("From a measured run of {:.0f} subdomains with {:.0f} unknowns and {:.0f} coarse unknowns each, in "
                  "{:.0f} iterations, which are taken to stay. "
                  "The network is assumed: {:g} microseconds a message and {:g} GB/s.",
                  subdomains, value("unknowns") / subdomains, coarse_size / subdomains, iterations, 1e6 * latency,
                  1e-9 * bandwidth),
      takeover
          ? fmt::format("The replicated coarse problem takes longer than the local work from {} ranks on.", *takeover)
          : "The replicated coarse problem stays below the local work in this range."};
  chart.add_to(document, table.name, table.title);
  document.tables.push_back(std::move(table));
}

}  // namespace schwarzbench
