# Plots the tables that tabulate.c writes. The first seven figures keep the paper's line styles.
set encoding utf8
set terminal pngcairo size 640,400 font ',11' linewidth 2
set style data lines
set border linewidth 0.5
set key samplen 3 spacing 1.2
set xlabel 'z'

array data[7] = ['narrow-corner', 'wide-corner', 'narrow-corner', 'wide-corner', \
                 'narrow-step', 'narrow-step', 'wide-step']
array caption[7] = ['corner source, K = 1/4', 'corner source, K = 1/2', 'corner source, K = 1/4', \
                    'corner source, K = 1/2', 'step source, σ = 1/2', 'step source, σ = 1/2', \
                    'step source, σ = 2']
do for [n = 1:7] {
    set output sprintf('paper-%d.png', n)
    set title 'Fisher front, k = 1, ' . caption[n]
    table = data[n] . '.dat'
    if (n == 1 || n == 2 || n == 5) {
        set ylabel 'U'
        plot [-3:5] [-0.1:1.1] \
            table using 1:4 lc 'black' title n == 5 ? 'solution (tail)' : 'solution (upstream)', \
            table using 1:3 lc 'red' dt 2 title 'approximation B*ψ', \
            table using 1:2 lc 'blue' dt 3 title 'BLUES function B'
    } else {
        set ylabel 'U, and source density'
        plot [-2:3] [-0.1:(n == 4 || n == 7) ? 1.1 : 2.1] \
            table using 1:5 lc 'orange' title 'source ψ', \
            table using 1:6 lc 'black' dt 2 title 'exact source', \
            table using 1:3 lc 'red' dt 2 title 'approximation B*ψ'
    }
}

set output 'closures.png'
set title 'One equation, many solutions: Fisher front, k = 1, step source, σ = 2'
set ylabel 'U'
plot [-7:7] [-0.2:1.4] 'closures.dat' using 1:2 lc 'black' title 'upstream', \
    '' using 1:3 lc '#d55e00' title 'tail', \
    '' using 1:6 lc '#0072b2' dt 2 title 'pin, U(0) = 1.1', \
    '' using 1:5 lc '#0072b2' dt 4 title 'pin, U(0) = 1.0', \
    '' using 1:4 lc '#0072b2' dt 3 title 'pin, U(0) = 0.7'

set output 'branch.png'
set title "Bratu's problem: u″ + λ exp(u) = 0, u(0) = u(1) = 0"
set xlabel 'λ'
set ylabel 'u(1/2)'
plot [0:4] [0:8] 'branch.dat' index 0 with linespoints lc 'black' pt 7 ps 0.5 title 'points', \
    '' index 1 with points lc '#d55e00' pt 5 ps 1.5 title 'fold', \
    '' index 2 with points lc '#0072b2' pt 6 ps 2 title 'crossings of λ = 1'

set terminal pngcairo size 760,500 font ',11' linewidth 2
set output 'orders.png'
set title 'Error against order, for corner sources'
set xlabel 'order n'
set ylabel 'max |U_n − U|'
set logscale y
set format y '10^{%T}'
set bmargin 7.5
set key at screen 0.5,0.01 center bottom Left reverse maxrows 3 width -6
set style data linespoints
plot [0:12] [1e-12:1] 'orders.dat' index 0 lc '#0072b2' pt 5 title 'two-sided: Fisher, k = 2, K = 0.4', \
    '' index 1 lc '#0072b2' pt 7 title 'two-sided: Fisher, k = 1, K = 0.25', \
    '' index 2 lc '#0072b2' pt 9 title 'two-sided: Fisher, k = 0.5, K = 0.2', \
    '' index 3 lc '#d55e00' dt 2 pt 4 title 'plain: cubic pulse, mass 2, K = 0.5', \
    '' index 4 lc '#d55e00' dt 2 pt 6 title 'plain: cubic pulse, mass 1, K = 0.25'
