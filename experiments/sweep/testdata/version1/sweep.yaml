regions:
  - {name: street, file: street.osm}
  - {name: nowhere, file: street.osm, bbox: [10, 10, 10.1, 10.1]}
cycle: [60, 90]
