# gnuplot subdomains.gp draws subdomains.svg; gnuplot -e pdf=1 subdomains.gp draws subdomains.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.80 font 'sans,12'
  set output 'subdomains.pdf'
} else {
  set terminal svg noenhanced size 704,418 font 'sans,13' background 'white'
  set output 'subdomains.svg'
}
data = 'subdomains.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "subdomains"
set ylabel "iterations"
set logscale x
set xrange [1.7663262913791475:18.116698005448587]
set yrange [0:16.8]
set xtics (2, 4, 8, 16) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 3
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "generous", \
     data index 1 using 1:2 with points pt 6 ps 1.0 lc rgb '#0072B2' title "", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "weak", \
     data index 3 using 1:2 with points pt 4 ps 1.0 lc rgb '#D55E00' title "published", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "weak, hanging", \
     data index 5 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "equation 2.10"
