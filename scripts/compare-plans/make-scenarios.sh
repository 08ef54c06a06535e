#!/bin/bash
# Makes SUMO scenarios with SUMO's own tools, so that retiming is also judged on
# networks, programs and demand that osmnet had no hand in.
#
# usage: make-scenarios.sh MAPS DIR
set -euo pipefail
maps=$(realpath "$1")
mkdir -p "$2"
cd "$2"
export SUMO_HOME=${SUMO_HOME:-/usr/share/sumo}
quiet=(--xml-validation never --no-warnings)

# demand NETWORK NAME TRIPS: an hour of random trips, mostly from border to border along main roads.
demand() {
	/usr/bin/python3 "$SUMO_HOME/tools/randomTrips.py" -n "$1.net.xml" -o "$2.trips.xml" -r "$2.rou.xml" --seed 1 -e 3600 \
		--insertion-rate "$3" --binomial 10 --fringe-factor 20 --lanes --speed-exponent 1 --min-distance 400 --validate \
		--trip-attributes 'departLane="best" departSpeed="max"' >/dev/null 2>&1
	rm -f "$2.trips.xml" "$2.rou.alt.xml"
	printf '<configuration><input><net-file value="%s"/><route-files value="%s"/></input></configuration>\n' "$1.net.xml" "$2.rou.xml" >"$2.sumocfg"
}

# city NAME EXTRACT BOX [netconvert's options]
city() {
	osmium extract --no-progress -b "$3" "$maps/$2.osm.pbf" -o "$1.osm" --overwrite
	netconvert "${quiet[@]}" --osm-files "$1.osm" -o "$1.net.xml" --keep-edges.in-geo-boundary "$3" --keep-edges.by-vclass passenger \
		--remove-edges.by-type highway.service,highway.motorway,highway.motorway_link --keep-edges.components 1 --geometry.remove \
		--junctions.join --tls.guess-signals --tls.discard-simple --tls.join --no-turnarounds "${@:4}" >/dev/null
	rm "$1.osm"
}

city oakland oakland-downtown -122.2745,37.7985,-122.2670,37.8035
demand oakland oakland-light 2000
demand oakland oakland-heavy 3000
city berkeley berkeley-2025 -122.2745,37.8645,-122.2645,37.8725
demand berkeley berkeley-light 1500
demand berkeley berkeley-heavy 3200
city london london -0.1210,51.5140,-0.1100,51.5200 --lefthand
demand london london 1500
netgenerate "${quiet[@]}" --grid --grid.x-number 4 --grid.y-number 2 --grid.x-length 250 --grid.y-length 180 --grid.attach-length 200 \
	--default.lanenumber 2 --turn-lanes 1 --turn-lanes.length 50 --tls.guess --no-turnarounds -o grid.net.xml >/dev/null
demand grid grid 4500
