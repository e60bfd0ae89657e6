# gnuplot efficiency.gp draws efficiency.svg; gnuplot -e pdf=1 efficiency.gp draws efficiency.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,3.80 font 'sans,12'
  set output 'efficiency.pdf'
} else {
  set terminal svg noenhanced size 704,418 font 'sans,13' background 'white'
  set output 'efficiency.svg'
}
data = 'efficiency.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "cores (ranks × threads)"
set ylabel "parallel efficiency"
set logscale x
set xrange [0.9465508226401591:2.112934617099076]
set yrange [0:1.1712187879872424]
set xtics (1, 2) nologscale
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "problem=square-poisson", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "problem=cube-poisson", \
     data index 2 using 1:2 with lines dt 2 lw 1.5 lc rgb '#009E73' title "ideal"
