# gnuplot rate.gp draws rate.svg; gnuplot -e pdf=1 rate.gp draws rate.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.60 font 'sans,12'
  set output 'rate.pdf'
} else {
  set terminal svg noenhanced size 704,396 font 'sans,13' background 'white'
  set output 'rate.svg'
}
data = 'rate.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "unknowns"
set ylabel "nanoseconds an unknown"
set logscale x
set xrange [1628505.8186415671:168802438.73150036]
set yrange [0:106.74132544967118]
set format x '%g'
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "problem=square-poisson", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "problem=cube-poisson"
