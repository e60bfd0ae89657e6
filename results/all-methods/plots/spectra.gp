# gnuplot spectra.gp draws spectra.svg; gnuplot -e pdf=1 spectra.gp draws spectra.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,4.66 font 'sans,12'
  set output 'spectra.pdf'
} else {
  set terminal svg noenhanced size 704,513 font 'sans,13' background 'white'
  set output 'spectra.svg'
}
data = 'spectra.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set ytics ("weak-overlap" 0, "weak-overlap, V-cycles" 1, "generous-overlap" 2, "fixed-overlap" 3, "full-domain" 4, "non-nested" 5, "composite-patch" 6, "extension" 7, "extension, BPS" 8, "boomeramg" 9, "direct" 10, "jacobi" 11) scale 0
set yrange [11.6:-0.6]
set grid xtics noytics lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 1.5
set xlabel 'eigenvalue of the preconditioned operator'
set logscale x
set xrange [3.273833080833189e-05:18.40000000000077]
set format x '1e%L'
plot data index 0 using 2:1:($3-$2):(0) with vectors nohead lw 5 lc rgb '#56B4E9' title 'off the coarse space', \
     data index 0 using 4:1 with points pt 7 ps 0.6 lc rgb '#D55E00' title 'largest'
