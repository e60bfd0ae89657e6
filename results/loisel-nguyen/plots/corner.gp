# gnuplot corner.gp draws corner.svg; gnuplot -e pdf=1 corner.gp draws corner.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.60 font 'sans,12'
  set output 'corner.pdf'
} else {
  set terminal svg noenhanced size 704,396 font 'sans,13' background 'white'
  set output 'corner.svg'
}
data = 'corner.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "unknowns"
set ylabel "H1 error"
set logscale x
set xrange [9.136817594577748:1373581.1041524902]
set logscale y
set yrange [0.001390950702640286:0.1544016817261613]
set format x '%g'
set format y '%g'
set ytics (0.002, 0.005, 0.01, 0.02, 0.05, 0.1) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 3
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "refine=uniform", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "refine=estimator"
