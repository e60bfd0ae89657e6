# gnuplot history.gp draws history.svg; gnuplot -e pdf=1 history.gp draws history.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.80 font 'sans,12'
  set output 'history.pdf'
} else {
  set terminal svg noenhanced size 704,418 font 'sans,13' background 'white'
  set output 'history.svg'
}
data = 'history.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "iteration"
set ylabel "relative residual"
set xrange [-0.8:16.8]
set logscale y
set yrange [2.3196622090483975e-07:2.1101700413308713]
set format y '1e%L'
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 3
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "generous", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "weak", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "weak, hanging", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "equation 2.10"
