# gnuplot front.gp draws front.svg; gnuplot -e pdf=1 front.gp draws front.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.80 font 'sans,12'
  set output 'front.pdf'
} else {
  set terminal svg noenhanced size 704,418 font 'sans,13' background 'white'
  set output 'front.svg'
}
data = 'front.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "t"
set ylabel "count"
set xrange [-0.05:1.05]
set yrange [0:236.25]
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 3
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "coarse_amg ", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "coarse_ranks ", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "coarse_unknowns ", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "iterations ", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 11 ps 0.6 lc rgb '#E69F00' title "patches ", \
     data index 5 using 1:2 with linespoints lw 1.5 pt 15 ps 0.6 lc rgb '#56B4E9' title "patches_built "
