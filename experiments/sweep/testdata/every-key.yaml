# The keys of a sweep file of version 1, but polygon and the measured data.
regions:
  - {name: centre, file: maps/town.osm.pbf, center: [-140, 35]}
  - name: own sizes
    file: maps/town.osm.pbf
    center: -140.001, 35.001
    intersections: 30
  - file: maps/other.osm.pbf
    bbox: [-140.01, 34.99, -139.99, 35.01]
    roads: [primary, secondary]
intersections: [20, 40]
cycle: [60, 72.5]
demand: 300
preset: [paper, city]
options:
  speed: [11, 13.4]
method: [lowrank, chordal]
seeds: [1..2, 7]
tol: 1e-4
rounds: 50
no-polish: true
time-limit: 2m
