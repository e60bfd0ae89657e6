# gnuplot spectra.gp draws spectra.svg; gnuplot -e pdf=1 spectra.gp draws spectra.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 8.40,3.54 font 'sans,12'
  set output 'spectra.pdf'
} else {
  set terminal svg noenhanced size 924,389 font 'sans,13' background 'white'
  set output 'spectra.svg'
}
data = 'spectra.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set ytics ("levels=1 overlap=2 partition=boxes:4x4 coarse-cells=5" 0, "levels=3 overlap=8 partition=boxes:4x4 coarse-cells=5" 1, "levels=2 overlap=1 partition=boxes:4x4 coarse-cells=5" 2, "levels=2 overlap=2 partition=boxes:8x8 coarse-cells=3" 3, "levels=2 overlap=2 partition=boxes:8x8 coarse-cells=8" 4, "levels=2 overlap=2 partition=boxes:8x8 coarse-cells=9" 5, "levels=2 overlap=2 partition=boxes:8x1 coarse-cells=17" 6, "levels=3 overlap=2 partition=boxes:16x16 coarse-cells=17" 7) scale 0
set yrange [7.6:-0.6]
set grid xtics noytics lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 1.5
set xlabel 'eigenvalue of the preconditioned operator'
set logscale x
set xrange [0.16902866814859493:4.83175134203094]
set format x '%g'
set xtics (0.2, 0.5, 1, 2) nologscale
plot data index 0 using 2:1:($3-$2):(0) with vectors nohead lw 5 lc rgb '#56B4E9' title 'off the coarse space', \
     data index 0 using 4:1 with points pt 7 ps 0.6 lc rgb '#D55E00' title 'largest'
