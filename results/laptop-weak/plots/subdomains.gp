# gnuplot subdomains.gp draws subdomains.svg; gnuplot -e pdf=1 subdomains.gp draws subdomains.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.60 font 'sans,12'
  set output 'subdomains.pdf'
} else {
  set terminal svg noenhanced size 704,396 font 'sans,13' background 'white'
  set output 'subdomains.svg'
}
data = 'subdomains.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "subdomains"
set ylabel "iterations"
set logscale x
set xrange [11.086652159304174:23645.00989417285]
set yrange [0:6.3]
set xtics (16, 256, 4096, 16384) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "problem=square-poisson", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "problem=cube-poisson"
