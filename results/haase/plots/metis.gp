# gnuplot metis.gp draws metis.svg; gnuplot -e pdf=1 metis.gp draws metis.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.80 font 'sans,12'
  set output 'metis.pdf'
} else {
  set terminal svg noenhanced size 704,418 font 'sans,13' background 'white'
  set output 'metis.svg'
}
data = 'metis.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "levels"
set ylabel "iterations"
set xrange [0.7:7.3]
set yrange [0:22.05]
set xtics (1, 2, 3, 4, 5, 6, 7) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "sweeps=0 problem=square-poisson", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "sweeps=2 problem=square-poisson", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "sweeps=0 problem=cube-poisson", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "sweeps=2 problem=cube-poisson"
