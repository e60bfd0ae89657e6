# gnuplot cpu-ratio.gp draws cpu-ratio.svg; gnuplot -e pdf=1 cpu-ratio.gp draws cpu-ratio.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.80 font 'sans,12'
  set output 'cpu-ratio.pdf'
} else {
  set terminal svg noenhanced size 704,418 font 'sans,13' background 'white'
  set output 'cpu-ratio.svg'
}
data = 'cpu-ratio.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "levels"
set ylabel "weak ÷ generous"
set xrange [1.8:6.2]
set yrange [0:0.9380288837169413]
set xtics (2, 3, 4, 5, 6) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 3
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "partition=boxes:2x1", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "partition=boxes:2x2", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "partition=boxes:4x2", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "partition=boxes:4x4"
