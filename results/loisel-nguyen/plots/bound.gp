# gnuplot bound.gp draws bound.svg; gnuplot -e pdf=1 bound.gp draws bound.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.00 font 'sans,12'
  set output 'bound.pdf'
} else {
  set terminal svg noenhanced size 704,440 font 'sans,13' background 'white'
  set output 'bound.svg'
}
data = 'bound.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "iteration"
set ylabel "relative error in the energy norm"
set xrange [-0.9500000000000001:19.95]
set logscale y
set yrange [3.5375451935889164e-08:4.696059354700722]
set format y '1e%L'
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "partition=metis:4", \
     data index 1 using 1:2 with lines dt 2 lw 1.5 lc rgb '#0072B2' title "bound for partition=metis:4", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "partition=metis:16", \
     data index 3 using 1:2 with lines dt 2 lw 1.5 lc rgb '#D55E00' title "bound for partition=metis:16", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "partition=metis:64", \
     data index 5 using 1:2 with lines dt 2 lw 1.5 lc rgb '#009E73' title "bound for partition=metis:64"
