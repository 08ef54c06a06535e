#!/bin/bash
# Measures the time and peak memory of whole `osmnet solve` processes, and prints
# a Markdown table for each part. With no part named it runs them all.
#
#   scripts/bench-solver.sh [start] [peers] [cities] [region] [grid] [seeds] [kernels]
#
#   start    the start of the program, beside an empty one
#   peers    both methods beside CSDP and SDPA; fails if a bound is 2e-5 from CSDP's
#   cities   larger real maps: the quickest of $RUNS runs
#   region   generated road-like regions of $SIZES intersections, with the fitted growth
#   grid     the same for a pure grid, for which the release takes 14 GB at a million
#   seeds    the ratios that $SEEDS seeds reach on the paper's case LA-1
#   kernels  the descent's passes beside a plain copy
#
# A figure in brackets is the ratio to the last release, built and run beside this one.
# The peers need the Debian packages coinor-csdp and sdpa.
# shellcheck source=scripts/measure.sh
source "$(dirname "$0")/measure.sh"
choose_parts "start peers cities region grid seeds kernels" "$@"
runs=${RUNS:-10}
sizes=${SIZES:-1000 3000 10000 30000 100000 300000 1000000}
go build -C "$root" -o "$work" ./cmd/osmnet ./scripts/genmap
build_released
cd "$work"

build() { ./osmnet build "$maps/$1.osm.pbf" "${@:2}" --entry-flow 2400 -q -o network.json; }

# field NAME prints a figure of the last solution.
field() { sed -n "s/^ *\"$1\": \"\?\([^\",]*\)\"\?,\$/\1/p; /\"offsets\"/q" solution.json; }

signals() { grep -c '"dual"' solution.json; }

# solve RUNS FLAG... measures a solve, which must end with its proof.
solve() {
	measure "$1" "./${program:-osmnet}" solve network.json "${@:2}" -o solution.json
	[[ $(field status) == certified ]] || { echo "$0: a solve ended as $(field status)" >&2; exit 1; }
}

# cells SECONDS MB prints the last measurement, with its ratios to an earlier one.
cells() {
	awk -v s="$seconds" -v mb="$megabytes" -v old_s="$1" -v old_mb="$2" 'BEGIN { printf " %.3f (%.2f) | %.0f (%.2f) |", s, s / old_s, mb, mb / old_mb }'
}

start() {
	printf '\n| program | seconds | peak MB |\n| --- | ---: | ---: |\n'
	printf 'package main\nfunc main() {}\n' >empty.go
	go build empty.go
	measure $((10 * runs)) ./empty
	printf '| an empty Go program | %.3f | %.0f |\n' "$seconds" "$megabytes"
	measure $((10 * runs)) ./released --version
	local released=("$seconds" "$megabytes")
	measure $((10 * runs)) ./osmnet --version
	echo "| osmnet --version |$(cells "${released[@]}")"
}

# queue_cost turns a value of zᴴWz on standard input into ΣQ².
queue_cost() {
	awk -v constant="$(sed -n 's/^\* constant = //p' problem.dat-s)" '{ printf "%.17g", (constant - $1) / (4 * atan2(0, -1) ^ 2) }'
}

# peer_row BOX SOLVER LOWER prints the last measurement against CSDP's.
peer_row() {
	awk -v box="$1" -v name="$2" -v lower="$3" -v s="$seconds" -v mb="$megabytes" -v unit="$csdp_seconds" -v peer="$csdp_lower" 'BEGIN {
		difference = lower / peer - 1
		printf "| %s | %s | %.3f | %.1f | %.0f | %.1e |\n", box, name, s, unit / s, mb, difference
		exit !(-2e-5 <= difference && difference <= 2e-5)
	}'
}

peers_on() {
	build "${@:2}"
	./osmnet export network.json --format sdpa -q -o problem.dat-s
	measure 1 csdp problem.dat-s csdp.out
	# The first line of CSDP's solution holds the duals, whose sum is its bound.
	csdp_seconds=$seconds
	csdp_lower=$(awk '{ for (i = 1; i <= NF; i++) sum += $i; printf "%.17g\n", sum; exit }' csdp.out | queue_cost)
	peer_row "$1" CSDP "$csdp_lower"
	measure 1 sdpa -ds problem.dat-s -o sdpa.out -pt 2 -numThreads "$(nproc)"
	peer_row "$1" SDPA "$(sed -n 's/^objValPrimal *= *//p' sdpa.out | queue_cost)"
	for method in chordal lowrank; do
		solve "$runs" --method "$method"
		peer_row "$1" "osmnet, $method" "$(field lower)"
	done
}

peers() {
	printf '\n| box | solver | seconds | times quicker than CSDP | peak MB | bound against CSDP |\n| --- | --- | ---: | ---: | ---: | ---: |\n'
	peers_on "Berkeley, 409" berkeley-2017 --bbox -122.2854,37.8602,-122.2606,37.8798
	peers_on "Los Angeles, 736" la-mosaic --bbox -118.2681,34.032,-118.2319,34.062
}

city_row() {
	build "${@:2}"
	program=released solve "$runs"
	local released=("$seconds" "$megabytes") released_ratio
	released_ratio=$(field ratio)
	solve "$runs"
	printf '| %s | %d | %d | %.4f | %.4f |%s\n' "$1" "$(signals)" "$(field omega)" "$(field ratio)" "$released_ratio" "$(cells "${released[@]}")"
}

cities() {
	printf '\n| map | signals | ω | ratio | released ratio | seconds | peak MB |\n| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n'
	city_row "Los Angeles box" la-mosaic --bbox -118.2681,34.032,-118.2319,34.062
	city_row "Berkeley box" berkeley-2017 --bbox -122.3025,37.8487,-122.2435,37.8953
	city_row "Milan box" milan --bbox 9.1114,45.4089,9.2686,45.5191
	city_row "Honolulu, whole" honolulu
	city_row "Porto, whole" porto
}

# build_and_solve PROGRAM RUNS sets built to the measurement of the build, and then measures the solve.
build_and_solve() {
	rm -f network.json # Replacing a large file waits for the disk.
	measure "$2" "./$1" build map.osm.pbf -q -o network.json
	built=("$seconds" "$megabytes")
	program=$1 solve "$2"
}

series() {
	printf '\n| %s: signals | ω | ratio | released ratio | build, s | build, MB | solve, s | solve, MB |\n' "$1"
	echo '| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |'
	for size in $sizes; do
		local repeats=$((size > 30000 ? 1 : 3))
		./genmap -kind "$1" -n "$size" -o map.osm.pbf >/dev/null
		build_and_solve released "$repeats"
		local released=("${built[@]}" "$seconds" "$megabytes" "$(field ratio)")
		build_and_solve osmnet "$repeats"
		printf '| %d | %d | %.4f | %.4f |%s%s\n' "$(signals)" "$(field omega)" "$(field ratio)" "${released[4]}" \
			"$(seconds=${built[0]} megabytes=${built[1]} cells "${released[@]:0:2}")" "$(cells "${released[@]:2:2}")"
	done | tee rows
	exponents 5 8 <rows
}

region() { series region; }
grid() { series grid; }

seeds() {
	printf '\n| ratio on LA-1 | seeds that reach it |\n| ---: | ---: |\n'
	./osmnet paper --data "$maps" --cases LA-1 --keep -q -o paper >/dev/null
	cp paper/networks/LA-1/network.json .
	for seed in $(seq "${SEEDS:-1000}"); do
		solve 1 --seed "$seed"
		printf '%.5f\n' "$(field ratio)"
	done | sort -r | uniq -c | awk '{ if (NR <= 3) printf "| %s | %d |\n", $2, $1; else rest += $1 } END { printf "| less | %d |\n", rest }'
}

kernels() {
	printf '\n| pass | ms | GB/s | share of a copy |\n| --- | ---: | ---: | ---: |\n'
	go test -C "$root" ./solve/lowrank -run '^$' -bench Passes | awk '/^BenchmarkPasses/ {
		split($1, name, "[/-]"); if (!copy) copy = $5
		printf "| %s | %.1f | %.1f | %.0f%% |\n", name[2], $3 / 1e6, $5 / 1e3, 100 * $5 / copy }'
}

for part in "${parts[@]}"; do "$part"; done
