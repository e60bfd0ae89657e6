#include <set>

#include "harness/report/document.hpp"
#include "harness/text/escape.hpp"
#include "kernels/base/errors.hpp"
#include "kernels/base/types.hpp"

namespace schwarzbench {
namespace {

constexpr std::size_t numbers_per_triangle = 7;

/// Adds a block of closed polygons with their value in the third column.
void add_polygons(const std::vector<double>& flat, const char* name, std::string& data) {
  data += fmt::format("# {}\n", name);
  for (std::size_t at = 0; at + numbers_per_triangle <= flat.size(); at += numbers_per_triangle) {
    for (const std::size_t corner : {0, 2, 4, 0})
      data += fmt::format("{:g} {:g} {:g}\n", flat[at + corner], flat[at + corner + 1], flat[at + 6]);
    data += "\n";
  }
  data += "\n";
}

}  // namespace

void add_pictures(const std::string& name, const std::string& title, const Json& picture, Document& document) {
  const std::vector<double> partition = picture["partition"];
  const std::vector<double> solution = picture["solution"];
  if (partition.empty() || solution.empty()) return;
  double width = 0;
  double height = 0;
  for (std::size_t at = 0; at < partition.size(); ++at) {
    const std::size_t k = at % numbers_per_triangle;
    if (k < 6) (k % 2 == 0 ? width : height) = std::max(k % 2 == 0 ? width : height, partition[at]);
  }
  std::set<double> values;
  for (std::size_t at = 6; at < solution.size(); at += numbers_per_triangle) values.insert(solution[at]);
  const int columns = width > 1.8 * height ? 2 : 3;
  // The other keys of a picture are the method's local meshes.
  std::vector<std::string> overlaps;
  for (const auto& item : picture.items()) {
    if (item.key() != "partition" && item.key() != "solution") overlaps.push_back(item.key());
  }
  // The last place is for the colour bar.
  const int rows = (count(overlaps) + 3 + columns) / columns;
  Figure figure{name, title};
  figure.raster = true;
  figure.width = 8.4;
  figure.height = rows * (figure.width / columns * std::min(1.5, height / width) + 0.4);
  add_polygons(partition, "partition", figure.data);
  add_polygons(solution, "solution", figure.data);

  const std::string edges = "using 1:2 with lines lw 0.3 lc rgb '#202020'";
  const std::string fill = "using 1:2:3 with filledcurves closed fillcolor palette z";
  std::string local_meshes;
  for (int k = 0; k < count(overlaps); ++k) {
    add_polygons(picture[overlaps[k]], "a local mesh", figure.data);
    local_meshes += fmt::format(
        "set title {2}\nplot data index 0 using 1:($3 == 0 ? $2 : NaN) with filledcurves closed fc rgb '#f6d8a8', data "
        "index {0} {1}\n",
        k + 2, edges, quote_gnuplot("Subdomain 0, " + overlaps[k] + " overlap"));
  }
  figure.script = fmt::format(
      "unset border; unset tics; unset key; unset colorbox\nset size ratio -1\nset xrange [0:{0}]; set yrange "
      "[0:{1}]\nset margins 1, 1, 0.5, 2\n"
      "set title offset 0, -0.5\nset style fill solid noborder\nset multiplot layout {2},{3}\n"
      "set title 'Coarse mesh and partition'\nset palette model HSV functions gray, 0.45, 1\nset cbrange [0:1]\n"
      "plot data index 0 using 1:2:($3 * 0.382 + 0.1 - floor($3 * 0.382 + 0.1)) with filledcurves closed fillcolor "
      "palette z, data index 0 {4}\n{5}"
      "set title 'Global mesh'\nplot data index 1 {4}\n"
      "set title 'Solution'\nset palette model RGB defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 "
      "'#fde725')\nset cbrange [{7}:{8}]\n"
      "set colorbox user origin screen {9}, screen 0.04 size screen 0.02, screen {10}\nset cbtics\nset style fill "
      "solid border\nplot data index 1 {6}\nunset multiplot\n",
      width, height, rows, columns, edges, local_meshes, fill, *values.begin(),
      *values.rbegin() + (values.size() == 1 ? 1 : 0), 1.02 - 1.0 / columns, 0.72 / rows);
  document.figures.push_back(std::move(figure));
}

}  // namespace schwarzbench
