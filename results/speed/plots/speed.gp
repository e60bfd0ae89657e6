# gnuplot speed.gp draws speed.svg; gnuplot -e pdf=1 speed.gp draws speed.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 8.25,5.78 font 'sans,12'
  set output 'speed.pdf'
} else {
  set terminal svg noenhanced size 908,636 font 'sans,13' background 'white'
  set output 'speed.svg'
}
data = 'speed.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set ytics ("square-poisson, weak-overlap" 0, "cube-poisson, weak-overlap" 1, "inclusions-2d, weak-overlap" 2, "inclusions-3d, weak-overlap" 3, "square-smooth, weak-overlap" 4, "square-layer, weak-overlap" 5, "square-anisotropic, weak-overlap (as global multigrid)" 6, "cube-anisotropic, weak-overlap (as global multigrid)" 7, "square-poisson, BoomerAMG" 8, "cube-poisson, BoomerAMG" 9, "inclusions-2d, BoomerAMG" 10, "inclusions-3d, BoomerAMG" 11, "square-smooth, BoomerAMG" 12, "square-layer, BoomerAMG" 13, "square-anisotropic, BoomerAMG" 14, "cube-anisotropic, BoomerAMG" 15) scale 0
set yrange [15.6:-0.6]
set grid xtics noytics lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 1.5
set xlabel 'seconds'
set xrange [0:*]
set style fill solid noborder
plot data using 2:1:2:3:($1-0.35):($1+0.35) with boxxyerror lc rgb '#E69F00' title 'mesh', \
     data using 3:1:3:4:($1-0.35):($1+0.35) with boxxyerror lc rgb '#56B4E9' title 'assemble', \
     data using 4:1:4:5:($1-0.35):($1+0.35) with boxxyerror lc rgb '#0072B2' title 'setup', \
     data using 5:1:5:6:($1-0.35):($1+0.35) with boxxyerror lc rgb '#D55E00' title 'solve', \
     data using 6:1:($6-$7):6:($1-0.12):($1+0.12) with boxxyerror lc rgb 'black' title 'of which waiting'
