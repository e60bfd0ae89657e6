# gnuplot contrast-time.gp draws contrast-time.svg; gnuplot -e pdf=1 contrast-time.gp draws contrast-time.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.20 font 'sans,12'
  set output 'contrast-time.pdf'
} else {
  set terminal svg noenhanced size 704,462 font 'sans,13' background 'white'
  set output 'contrast-time.svg'
}
data = 'contrast-time.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "contrast"
set ylabel "set-up and solve (s)"
set logscale x
set xrange [0.49112883953197994:2036125.5937504051]
set logscale y
set yrange [0.005882033539511332:0.11825487591981879]
set format x '%g'
set format y '%g'
set ytics (0.01, 0.02, 0.05, 0.1) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "Nicolaides", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "GDSW", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "RGDSW", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "GenEO, balanced", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 11 ps 0.6 lc rgb '#E69F00' title "BDDC", \
     data index 5 using 1:2 with linespoints lw 1.5 pt 15 ps 0.6 lc rgb '#56B4E9' title "weak overlap", \
     data index 6 using 1:2 with linespoints lw 1.5 pt 2 ps 0.6 lc rgb '#000000' title "tuned (partly as CHOLMOD)", \
     data index 7 using 1:2 with linespoints lw 1.5 pt 3 ps 0.6 lc rgb '#0072B2' title "BoomerAMG"
