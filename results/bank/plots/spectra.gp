# gnuplot spectra.gp draws spectra.svg; gnuplot -e pdf=1 spectra.gp draws spectra.pdf
set encoding utf8
if (exists('pdf')) {
  set terminal pdfcairo noenhanced size 6.40,2.98 font 'sans,12'
  set output 'spectra.pdf'
} else {
  set terminal svg noenhanced size 704,328 font 'sans,13' background 'white'
  set output 'spectra.svg'
}
data = 'spectra.dat'
set border 3
set tics nomirror out scale 0.6
set xlabel offset 0, 0.3
set ytics ("weak, hanging, folded" 0, "weak, hanging, separate" 1, "weak, green, folded" 2, "generous, separate" 3, "generous, hanging, folded" 4, "generous, green, folded" 5) scale 0
set yrange [5.6:-0.6]
set grid xtics noytics lc rgb '#d0d0d0'
set key below height 1 horizontal Left reverse samplen 1.5
set xlabel 'eigenvalue of the preconditioned operator'
set logscale x
set xrange [0.8367416041686729:18.4000000000001]
set format x '%g'
set xtics (1, 2, 5, 10) nologscale
plot data index 0 using 2:1:($3-$2):(0) with vectors nohead lw 5 lc rgb '#56B4E9' title 'off the coarse space', \
     data index 0 using 4:1 with points pt 7 ps 0.6 lc rgb '#D55E00' title 'largest'
