#include "kernels/algebra/names.hpp"

#include "kernels/base/errors.hpp"

namespace schwarzbench {

Vector name_unknowns(const SubdomainMatrices& a, const std::function<std::span<const Index>(int)>& entries) {
  if (a.parts().subdomains() > 1 << 21) reject("the limit is 2^21 subdomains");
  Vector names = a.space().zeros();
  parallel_for(a.parts().slots(), [&](int slot) {
    Index number = 0;
    for (const Index entry : entries(slot)) {
      if (a.space().owns(slot, entry))
        a.space().part(names, slot)[entry] = static_cast<double>(unknown_name(a.parts().subdomain(slot), number));
      ++number;
    }
  });
  a.layout().sum_copies(names);
  return names;
}

std::vector<std::vector<GlobalIndex>> names_at(const SubdomainMatrices& a,
                                               const std::vector<std::vector<Index>>& entries,
                                               const NodeAccess* access) {
  const Vector all = name_unknowns(a, [&](int slot) { return std::span(entries[slot]); });
  if (access != nullptr) access->fetch(all);
  std::vector<std::vector<GlobalIndex>> names;
  for (int slot = 0; slot < count(entries); ++slot) {
    std::vector<double> values;
    for (const Index entry : entries[slot]) values.push_back(a.space().part(all, slot)[entry]);
    if (access != nullptr) access->read(slot, values.data());
    names.emplace_back(values.begin(), values.end());
  }
  return names;
}

}  // namespace schwarzbench
