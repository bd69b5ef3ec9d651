#!/usr/bin/env bash
# Spells out one of the paper's fronts as a model, for `blues approximate`. Takes that program and
# the arguments of `./dev demo`. Writes demo.csv and demo.png to the current folder.
set -euo pipefail

usage='usage: demo [EQUATION [k [SOURCE [CLOSURE]]]]
  EQUATION  fisher (default) or gradient-squared
  k         the width of the front, above 0 (default 1)
  SOURCE    corner[:WIDTH] (default), step[:WIDTH], gaussian[:WIDTH] or delta;
            WIDTH is min(k, 1/k)/4 unless given
  CLOSURE   upstream (default), tail, or pin:Z:VALUE for U(Z) = VALUE
example: demo fisher 1 step:0.5 tail'
number='[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?'

refuse() {
    printf 'demo: %s\n%s\n' "$1" "$usage" >&2
    exit 1
}

require_positive() {
    [[ $2 =~ ^$number$ && $2 =~ ^\+?[0.]*[1-9] ]] || refuse "$1 is $2; give a positive number"
}

blues=$1
shift
equation=${1-fisher} k=${2-1} source=${3-corner} closure=${4-upstream}
(($# <= 4)) || refuse "too many arguments, from '$5' on"

case $equation in
fisher) n="k*(k*U - k - 1/k)*U' - k*U*(1 - U) - k*U''" ;;
gradient[-_]squared) n="-2*k/(k^2 + 2)*((k + 1/k)*U' + U*(1 - U) + k^2*U'^2/2 + (1 + k^2*U/2)*U'')" ;;
-h | --help) echo "$usage" && exit ;;
*) refuse "cannot read '$equation' as an equation" ;;
esac

[[ $k =~ ^($number|nan|inf)$ ]] || refuse "cannot read '$k' as the number k"
require_positive k "$k"

[[ $source =~ ^(delta|(corner|step|gaussian)(:$number)?)$ ]] || refuse "cannot read '$source' as a source"
width='min(k, 1/k)/4' # Narrow enough for every closure to be defined.
if [[ $source == *:* ]]; then
    width=${source#*:}
    require_positive 'the width' "$width"
fi
case $source in
corner*) psi='exp(-abs(z)/w)/(2*w)' ;;
step*) psi='step(w/2 - abs(z))/w' ;;
gaussian*) psi='exp(-(z/w)^2/2)/(w*sqrt(2*pi))' ;;
delta) psi='delta(z)' ;;
esac

if [[ $closure == upstream || $closure == tail ]]; then
    choice="closure $closure"
elif [[ $closure =~ ^pin:$number:$number$ ]]; then
    pin=${closure#pin:}
    choice="U(${pin%:*}) = ${pin#*:}"
else
    refuse "cannot read '$closure' as a closure"
fi

model="# $equation, k = $k, source $source
k = $k; w = $width
$n = $psi
U(-inf) = 1; U(inf) = 0; $choice"
printf '%s\n\n' "$model"
"$blues" approximate -e "$model" --from '-4*max(k, w)' --to '6*max(k, w)' \
    --csv demo.csv --plot demo.png || exit 1
