# shellcheck shell=bash disable=SC2034 # the scripts that source this use its variables
# Sourced by the benchmark scripts. It sets root, maps and a scratch folder, work.
set -euo pipefail
export LC_ALL=C
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
maps=$(realpath -m "${OSMNET_SHARED:-$root/../shared}/osm")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# choose_parts "ALL PARTS" NAMED... sets parts to those named, or else to all.
choose_parts() {
	local known=$1 part
	shift
	read -ra parts <<<"${*:-$known}"
	for part in "${parts[@]}"; do
		[[ " $known " == *" $part "* ]] || { echo "$0: unknown part $part; use some of: $known" >&2; exit 2; }
	done
}

# measure RUNS COMMAND... sets seconds to the least wall time, and megabytes to the greatest peak.
measure() {
	[[ -x $work/stopwatch ]] || go build -C "$root" -o "$work" ./scripts/stopwatch
	"$work/stopwatch" -runs "$@" >"$work/measured" 2>"$work/log" || { tail "$work/log" >&2; exit 1; }
	read -r seconds megabytes <"$work/measured"
}

# build_released builds the last release, or the commit $RELEASE, as $work/released.
build_released() {
	[[ -x $work/released ]] && return
	mkdir "$work/release"
	git -C "$root" archive "${RELEASE:-8d2861489126aa319af642a0b7d5a2a1988c6a1e}" | tar -x -C "$work/release"
	go build -C "$work/release" -o "$work/released" ./cmd/osmnet
}

# exponents FIRST LAST reads the rows of a table that start with n. It prints a row with the slope
# of each logarithm against that of n, by least squares, for the columns FIRST to LAST (n is 1).
exponents() {
	awk -F '|' -v first="$1" -v last="$2" '
		{ x = log($2); sx += x; sxx += x * x; columns = NF - 2 }
		{ for (c = first; c <= last; c++) { y = log($(c + 1) + 0); sy[c] += y; sxy[c] += x * y } }
		END {
			if (NR < 2) exit
			printf "| fitted exponent |"
			for (c = 2; c <= columns; c++)
				if (c in sy) printf " %.2f |", (NR * sxy[c] - sx * sy[c]) / (NR * sxx - sx * sx); else printf " |"
			print ""
		}'
}
