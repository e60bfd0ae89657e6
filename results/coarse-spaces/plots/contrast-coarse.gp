# gnuplot contrast-coarse.gp draws contrast-coarse.svg; gnuplot -e pdf=1 contrast-coarse.gp draws contrast-coarse.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.20 font 'sans,12'
  set output 'contrast-coarse.pdf'
} else {
  set terminal svg noenhanced size 704,462 font 'sans,13' background 'white'
  set output 'contrast-coarse.svg'
}
data = 'contrast-coarse.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "contrast"
set ylabel "coarse size"
set logscale x
set xrange [0.49112883953197994:2036125.5937504051]
set logscale y
set yrange [6.504531436968363:5491.709948080268]
set format x '%g'
set format y '%g'
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "Nicolaides", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "GDSW", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "RGDSW", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "GenEO, balanced", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 11 ps 0.6 lc rgb '#E69F00' title "BDDC", \
     data index 5 using 1:2 with linespoints lw 1.5 pt 15 ps 0.6 lc rgb '#56B4E9' title "weak overlap", \
     data index 6 using 1:2 with linespoints lw 1.5 pt 2 ps 0.6 lc rgb '#000000' title "tuned (partly as CHOLMOD)"
