# gnuplot spectra.gp draws spectra.svg; gnuplot -e pdf=1 spectra.gp draws spectra.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 7.88,3.54 font 'sans,12'
  set output 'spectra.pdf'
} else {
  set terminal svg noenhanced size 866,389 font 'sans,13' background 'white'
  set output 'spectra.svg'
}
data = 'spectra.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set ytics ("1 level, overlap = 2, p = 16, coarse cells = 5" 0, "3 levels, overlap = 8, p = 16, coarse cells = 5" 1, "2 levels, overlap = 1, p = 16, coarse cells = 5" 2, "2 levels, overlap = 2, p = 64, coarse cells = 3" 3, "2 levels, overlap = 2, p = 64, coarse cells = 8" 4, "2 levels, overlap = 2, p = 64, coarse cells = 9" 5, "2 levels, overlap = 2, p = 8, coarse cells = 17" 6, "3 levels, overlap = 2, p = 256, coarse cells = 17" 7) scale 0
set yrange [7.6:-0.6]
set grid xtics noytics lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 1.5
set xlabel 'eigenvalue of the preconditioned operator'
set logscale x
set xrange [0.16902866791566218:4.8317513420309375]
set format x '%g'
set xtics (0.2, 0.5, 1, 2) nologscale
plot data index 0 using 2:1:($3-$2):(0) with vectors nohead lw 5 lc rgb '#56B4E9' title 'off the coarse space', \
     data index 0 using 4:1 with points pt 7 ps 0.6 lc rgb '#D55E00' title 'largest'
