# gnuplot subdomains.gp draws subdomains.svg; gnuplot -e pdf=1 subdomains.gp draws subdomains.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.40 font 'sans,12'
  set output 'subdomains.pdf'
} else {
  set terminal svg noenhanced size 704,484 font 'sans,13' background 'white'
  set output 'subdomains.svg'
}
data = 'subdomains.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "subdomains"
set ylabel "iterations"
set logscale x
set xrange [3.412317467156422:75.02232792347186]
set yrange [0:24.15]
set xtics (4, 8, 16, 32, 64) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 1
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "preconditioner=full-domain coarse-vertices=608", \
     data index 1 using 1:2 with points pt 6 ps 1.0 lc rgb '#0072B2' title "", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "preconditioner=fixed-overlap coarse-vertices=608", \
     data index 3 using 1:2 with points pt 4 ps 1.0 lc rgb '#D55E00' title "", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "preconditioner=full-domain coarse-vertices=1042", \
     data index 5 using 1:2 with points pt 8 ps 1.0 lc rgb '#009E73' title "", \
     data index 6 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "preconditioner=fixed-overlap coarse-vertices=1042", \
     data index 7 using 1:2 with points pt 12 ps 1.0 lc rgb '#CC79A7' title "published"
