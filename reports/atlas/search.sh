#!/bin/sh
# Search the cells of the atlas: about an hour of one core. Cells that are stored are not searched
# again, and are never made worse. Give a seed to try the unproved ones afresh:  sh search.sh 7
set -e
cells="$(dirname "$0")/cells"
seed="${1:-0}"

paths() {
    m="$1"
    shift
    pavcheck sweep path -m "$m" -k $((m / 2)) --out "$cells" --rule all "$@"
}
prove() { paths "$1" -n "$2" --engine enumerate --time 1800; }
bound() { paths "$1" -n "$2" --time "$3" --seed "$seed"; }

prove 4 2..8,12,any
prove 5 2..8,any
prove 6 2..8,any
prove 7 2..6,any
prove 8 2..6,any
paths 8 -n 7 --rule best --engine enumerate --time 1800
prove 9 2..5
for m in 10 11; do prove $m 2..4; done
prove 12 2..3
paths 12 -n 4 --rule adversarial,best,best-any,least --engine enumerate --time 1800
for m in 4 5 6 7 8 9 10; do paths $m -n 4 --epsilon 'n/k^2' --engine enumerate --time 1800; done

pavcheck sweep gain -k 2..12,16,22 -n 1..6 --out "$cells"
pavcheck sweep gain -k 2..22,25,30,40,50,60 --out "$cells"

for m in 5 6; do bound $m 12 5; done
bound 7 7,8,12 5
bound 8 7,8,12 8
bound 9 6,8,12 8
for m in 10 11 12; do bound $m 5,6,8,12 10; done
bound 12 4 10  # for lexicographic, whose proof takes too long
bound 10 12 30
