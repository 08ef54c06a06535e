#!/bin/bash
# Builds city centres with osmnet and exports them for compare.py, each as
# DIR/NAME/NAME.sumocfg with its network beside it.
#
# usage: make-cities.sh MAPS DIR [build's options]
set -euo pipefail
osmnet=${OSMNET:-osmnet}

while read -r name extract box; do
	city=$2/$name
	mkdir -p "$city"
	"$osmnet" build -q "$1/$extract.osm.pbf" --bbox "$box" --preset city "${@:3}" -o "$city/built.json"
	# The network is told how long its trips last here.
	# The judge takes a phase for pedestrians for an all-red, which no plan may change.
	jq '.traffic.period_s = 600 | (.intersections[].phases[]? | select(.links == [] and .protected + .permitted == null)).fixed = true' "$city/built.json" >"$city/$name.json"
	"$osmnet" export -q "$city/$name.json" --format sumo --duration 600 -o "$city"
	mv "$city/scenario.sumocfg" "$city/$name.sumocfg"
done <<END
berkeley berkeley-2025 -122.2745,37.8645,-122.2620,37.8740
midtown nyc-midtown-2025 -73.992,40.7475,-73.983,40.7535
los-angeles la-downtown-2025 -118.257,34.043,-118.249,34.050
portland portland -122.682,45.517,-122.675,45.522
london london -0.112,51.510,-0.093,51.520
helsinki helsinki 24.935,60.162,24.955,60.171
oakland oakland-downtown -122.2750,37.7995,-122.2675,37.8055
milan milan 9.197,45.473,9.215,45.484
END
