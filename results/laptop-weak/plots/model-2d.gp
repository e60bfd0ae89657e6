# gnuplot model-2d.gp draws model-2d.svg; gnuplot -e pdf=1 model-2d.gp draws model-2d.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.00 font 'sans,12'
  set output 'model-2d.pdf'
} else {
  set terminal svg noenhanced size 704,440 font 'sans,13' background 'white'
  set output 'model-2d.svg'
}
data = 'model-2d.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "ranks (modelled)"
set ylabel "seconds"
set logscale x
set xrange [11.086652159304174:23645.00989417285]
set logscale y
set yrange [0.00010876819409342148:0.4504716893039842]
set xtics (16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384) nologscale
set format y '1e%L'
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with linespoints lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "set-up and solve", \
     data index 1 using 1:2 with linespoints lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "local work", \
     data index 2 using 1:2 with linespoints lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "neighbour exchange", \
     data index 3 using 1:2 with linespoints lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "all-reduce", \
     data index 4 using 1:2 with linespoints lw 1.5 pt 11 ps 0.6 lc rgb '#E69F00' title "coarse problem", \
     data index 5 using 1:2 with linespoints lw 1.5 pt 15 ps 0.6 lc rgb '#56B4E9' title "before set-up: coarse mesh"
