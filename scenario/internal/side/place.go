package side

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/osmnet/osmnet/scenario/internal/streets"
)

// byPlace takes the votes of a sample of the nodes. Those near a border are doubtful.
func byPlace(m *streets.Map) (sure, doubtful vote) {
	const sample = 50
	outlines := leftHandOutlines()
	for i := 0; i < len(m.Nodes); i += 1 + len(m.Nodes)/sample {
		if v, isSure := atPoint(m.Nodes[i].Point, outlines); isSure {
			sure += v
		} else {
			doubtful += v
		}
	}
	return sure, doubtful
}

func atPoint(p orb.Point, outlines []outline) (v vote, isSure bool) {
	if slices.ContainsFunc(rightHandLand, func(b orb.Bound) bool { return b.Contains(p) }) {
		v = -1
	}
	isSure = true
	for _, o := range outlines {
		if planar.RingContains(o.ring, p) {
			v = 1
		}
		isSure = isSure && planar.DistanceFrom(o.ring, p) >= o.doubt
	}
	return v, isSure
}

// An outline runs round countries that drive on the left, out at sea where it can.
type outline struct {
	// doubt is how far it may lie from a border on land, in degrees.
	doubt float64
	ring  orb.Ring
}

// around takes longitudes and latitudes in turn.
func around(doubt float64, coordinates ...float64) outline {
	o := outline{doubt: doubt}
	for point := range slices.Chunk(coordinates, 2) {
		o.ring = append(o.ring, orb.Point(point))
	}
	o.ring = append(o.ring, o.ring[0])
	return o
}

func islands(west, south, east, north float64) outline {
	return around(0, west, south, east, south, east, north, west, north)
}

// rightHandLand holds the continents, from which the outlines are taken out.
// Of the remote islands beyond both, the place says nothing.
var rightHandLand = []orb.Bound{
	{Min: orb.Point{-170, 4}, Max: orb.Point{180, 84}}, // the north
	{Min: orb.Point{-93, -56}, Max: orb.Point{-30, 4}}, // South America
	{Min: orb.Point{6, -27}, Max: orb.Point{56, 4}},    // central Africa and Madagascar
}

func leftHandOutlines() []outline {
	return []outline{
		// Britain and Ireland
		around(0, -11.5, 50.8, -7, 49.4, -2, 50.1, 1, 50.7, 1.6, 51.1, 2.4, 52.5, 0.5, 61.2, -2, 61.2, -9.5, 58.5, -11.5, 54.5),
		islands(-2.8, 49.1, -1.97, 49.77), // the Channel Islands
		islands(14.1, 35.7, 14.7, 36.15),  // Malta
		islands(32.1, 34.4, 34.7, 35.8),   // Cyprus
		// Africa, from Namibia to Kenya
		around(0.4, 10.5, -17.25, 13.5, -17, 14.2, -17.4, 18.5, -17.4, 20.8, -18, 23.4, -17.6, 22, -16.2, 22, -13, 24, -13, 24, -10.9,
			25.4, -11.3, 27.2, -11.7, 29, -13.4, 29.8, -13.4, 29.8, -12.2, 28.4, -11.7, 28.6, -9, 28.9, -8.5, 30.7, -8.2, 29.4, -6,
			29.4, -4.45, 30.8, -3.2, 30.85, -2.3, 30.45, -1.05, 29.6, -1.4, 29.9, 0.7, 31.2, 2.2, 30.8, 3.6, 33.5, 3.75, 34.4, 4.6,
			36, 4.5, 39.5, 3.4, 40.8, 4.25, 41.9, 4, 41, 2.8, 41, -0.9, 42.2, -2.4, 41.7, -15, 37, -25, 30, -36, 17, -36),
		islands(57.1, -20.7, 63.7, -19.5), // Mauritius
		islands(55, -5, 56.2, -3.6),       // the Seychelles
		// South Asia, from Pakistan to Bangladesh and the Maldives
		around(0.4, 61.6, 24.5, 61.8, 26.2, 63.2, 26.8, 62.8, 28.2, 60.9, 29.85, 62.5, 29.4, 66.3, 29.9, 66.4, 31, 69.3, 31.9, 70, 33.9,
			71.1, 34.1, 71.5, 35.2, 71.3, 36.1, 72.6, 36.85, 75, 37, 77.8, 35.5, 79.4, 33, 78.7, 31.5, 81, 30.2, 82.1, 30.3, 86, 28,
			88.8, 28, 90, 28.3, 92, 27.8, 94.6, 29.3, 96.1, 29.4, 97.3, 28, 95.2, 26.7, 94.2, 23.9, 93.4, 24, 93.1, 22.2, 92.6, 22,
			92.35, 20.6, 91, 19, 91.5, 14, 93.5, 13.9, 94.6, 6.3, 80, 4, 73.5, -1.5, 71, 0, 67.5, 20),
		// From Thailand through Indonesia to the Solomon Islands, New Zealand and Australia
		around(0.4, 97.4, 18.5, 98, 19.7, 99.9, 20.45, 100.55, 20.15, 100.5, 19.5, 101.25, 19.55, 101, 17.5, 102.1, 18.2, 102.7, 17.85,
			103.4, 18.4, 104, 18.3, 104.8, 17.4, 104.75, 16.5, 105.6, 15.7, 105.2, 14.35, 103, 14.3, 102.35, 13.5, 102.9, 11.65,
			102.5, 9, 105, 6.5, 113, 6.5, 116.8, 7.5, 117.6, 7.3, 119.4, 5.3, 119.2, 4.2, 125.5, 4.9, 127.3, 5, 132, 1.5, 150, 0,
			163, -6, 168, -10, 167, -12.5, 160, -14, 160, -25, 179.9, -30, 179.9, -50, 140, -46, 110, -36, 95, -13, 94.7, 6,
			97.5, 7.5, 98.2, 9.6, 98.7, 10.3, 99.6, 11.8, 99.1, 13.7, 98.2, 15, 98.8, 16.3),
		// Hong Kong
		around(0.02, 113.8, 22.12, 113.86, 22.42, 114.03, 22.505, 114.12, 22.532, 114.22, 22.555, 114.45, 22.55, 114.5, 22.12),
		// Macau
		around(0.005, 113.55, 22.1, 113.547, 22.15, 113.528, 22.18, 113.538, 22.2, 113.533, 22.213, 113.56, 22.217, 113.61, 22.2, 113.61, 22.1),
		// Japan
		around(0, 122.8, 24, 122.8, 24.7, 128, 32, 129.05, 34, 129.25, 34.75, 132.5, 36.6, 139, 42, 140.7, 45.65, 142.3, 45.65,
			145.4, 44.4, 145.3, 43.7, 146, 43.35, 143, 26, 131.5, 24),
		islands(176.5, -19.5, 180, -15.5),     // Fiji
		islands(-176, -22, -173.5, -18),       // Tonga
		islands(-172.9, -14.2, -171.3, -13.3), // Samoa
		islands(-65, 32.2, -64.6, 32.5),       // Bermuda
		// The Bahamas, and the Turks and Caicos Islands
		around(0, -79.5, 27.4, -77, 27.4, -70.8, 22, -70.8, 20.8, -73.9, 20.8, -78.5, 23.7, -79.5, 25.4),
		// Jamaica and the Cayman Islands
		around(0, -81.7, 19, -81.7, 19.9, -79.5, 19.9, -75.9, 18.6, -75.9, 17.4, -78.8, 17.4),
		islands(-65.12, 17.6, -64.2, 18.8),   // the Virgin Islands
		islands(-63.25, 18.145, -62.9, 18.3), // Anguilla
		islands(-62.9, 16.6, -61.6, 17.75),   // from St Kitts to Antigua
		islands(-61.55, 15.15, -61.2, 15.7),  // Dominica
		// From St Lucia to Barbados and Trinidad
		around(0, -61.3, 14.2, -59.2, 14.2, -59.2, 9.95, -61.95, 9.95, -61.75, 10.75, -61.9, 12.2),
		// Guyana and Suriname
		around(0.4, -59.8, 8.5, -61.3, 5.95, -60, 5.1, -59.6, 3.8, -59.9, 2.3, -58.8, 1.2, -56, 1.9, -54.2, 2.2, -54, 3.6, -54.45, 4.8,
			-53.95, 5.8, -54, 7, -57.5, 8.2),
		islands(-61.6, -52.6, -57.4, -50.9), // the Falkland Islands
	}
}
