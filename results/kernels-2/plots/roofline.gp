# gnuplot roofline.gp draws roofline.svg; gnuplot -e pdf=1 roofline.gp draws roofline.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.80 font 'sans,12'
  set output 'roofline.pdf'
} else {
  set terminal svg noenhanced size 704,528 font 'sans,13' background 'white'
  set output 'roofline.svg'
}
data = 'roofline.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set xlabel "flops a byte"
set ylabel "GFlop/s"
set logscale x
set xrange [0.03691190850051524:19.53225220044126]
set logscale y
set yrange [0.5893786096702381:214.12144627554412]
set format x '%g'
set format y '%g'
set grid lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 2 maxcols 2
plot data index 0 using 1:2 with points lw 1.5 pt 7 ps 0.6 lc rgb '#0072B2' title "triad", \
     data index 1 using 1:2 with points lw 1.5 pt 5 ps 0.6 lc rgb '#D55E00' title "stencil_2d", \
     data index 2 using 1:2 with points lw 1.5 pt 9 ps 0.6 lc rgb '#009E73' title "stencil_3d", \
     data index 3 using 1:2 with points lw 1.5 pt 13 ps 0.6 lc rgb '#CC79A7' title "smoother_2d", \
     data index 4 using 1:2 with points lw 1.5 pt 11 ps 0.6 lc rgb '#E69F00' title "smoother_3d", \
     data index 5 using 1:2 with points lw 1.5 pt 15 ps 0.6 lc rgb '#56B4E9' title "transfers_2d", \
     data index 6 using 1:2 with points lw 1.5 pt 2 ps 0.6 lc rgb '#000000' title "transfers_3d", \
     data index 7 using 1:2 with points lw 1.5 pt 3 ps 0.6 lc rgb '#0072B2' title "sparse_product_2d", \
     data index 8 using 1:2 with points lw 1.5 pt 7 ps 0.6 lc rgb '#D55E00' title "sparse_product_3d", \
     data index 9 using 1:2 with points lw 1.5 pt 5 ps 0.6 lc rgb '#009E73' title "preconditioner_2d", \
     data index 10 using 1:2 with points lw 1.5 pt 9 ps 0.6 lc rgb '#CC79A7' title "preconditioner_3d", \
     data index 11 using 1:2 with points lw 1.5 pt 13 ps 0.6 lc rgb '#E69F00' title "cholmod_solve_2d", \
     data index 12 using 1:2 with points lw 1.5 pt 11 ps 0.6 lc rgb '#56B4E9' title "cholmod_solve_3d", \
     data index 13 using 1:2 with lines dt 2 lw 1.5 lc rgb '#000000' title "triad and double-precision peak"
