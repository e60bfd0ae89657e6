# gnuplot condition.gp draws condition.svg; gnuplot -e pdf=1 condition.gp draws condition.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.00 font 'sans,12'
  set output 'condition.pdf'
} else {
  set terminal svg noenhanced size 704,440 font 'sans,13' background 'white'
  set output 'condition.svg'
}
data = 'condition.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "levels"
set ylabel "condition number"
set xrange [0.8:5.2]
set yrange [0:8.82]
set xtics (1, 2, 3, 4, 5) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "exact combine=additive", \
     data index 1 using 1:2 with points pt 6 ps 1.0 lc rgb '#0072B2' title "", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "V-cycle combine=additive", \
     data index 3 using 1:2 with points pt 4 ps 1.0 lc rgb '#D55E00' title "published", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "exact combine=multiplicative", \
     data index 5 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "V-cycle combine=multiplicative"
