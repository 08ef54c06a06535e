package sumo

import (
	"math"
	"math/bits"
	"slices"
)

// A vehicle holds SUMO's parameters of driving, in metres and seconds.
type vehicle struct {
	length, minGap, accel, decel, sigma, tau, maxSpeed, speedFactor, speedDev float64
}

// A fleet is a number of vehicles, and their mean.
type fleet struct {
	vehicle
	count float64
}

func (f *fleet) add(v vehicle, count float64) {
	if count <= 0 {
		return
	}
	f.count += count
	mix := func(mean, value float64) float64 { return mean + (value-mean)*(count/f.count) }
	f.vehicle = vehicle{
		mix(f.length, v.length), mix(f.minGap, v.minGap), mix(f.accel, v.accel), mix(f.decel, v.decel), mix(f.sigma, v.sigma),
		mix(f.tau, v.tau), mix(f.maxSpeed, v.maxSpeed), mix(f.speedFactor, v.speedFactor), mix(f.speedDev, v.speedDev),
	}
}

// A mix is a fleet for each of some classes.
type mix []classFleet

type classFleet struct {
	class classes
	fleet
}

func (m *mix) add(class classes, v vehicle, count float64) {
	i := slices.IndexFunc(*m, func(f classFleet) bool { return f.class == class })
	if i < 0 {
		i, *m = len(*m), append(*m, classFleet{class: class})
	}
	(*m)[i].add(v, count)
}

func (m mix) count() (sum float64) {
	for _, f := range m {
		sum += f.count
	}
	return sum
}

// of returns the number of vehicles of a class.
func (m mix) of(class classes) float64 {
	for _, f := range m {
		if f.class == class {
			return f.count
		}
	}
	return 0
}

// headway returns the seconds between vehicles that leave a long queue, on a
// way with a speed limit, under SUMO's car-following model at a step length.
func (v vehicle) headway(limit, step float64) float64 {
	const (
		// A queue moves at the pace of its slowest driver so far: the least of
		// six normal draws lies so many deviations under their mean.
		slowestOfSix = 1.27
		// ahead is how many vehicles stand before that sixth.
		ahead = 5
	)
	spacing := v.length + v.minGap
	dawdle := v.sigma * v.accel * step // the most speed that a driver gives up in a step
	cruising := min(limit*(v.speedFactor-slowestOfSix*v.speedDev), v.maxSpeed) - dawdle/2
	reached := math.Sqrt(2 * v.accel * (1 - v.sigma/2) * ahead * spacing)
	return v.tau + dawdle/v.decel + spacing/max(min(cruising, reached), 1)
}

// defaultVehicle returns SUMO's parameters for a class.
func defaultVehicle(class classes) vehicle {
	v := vehicle{length: 5, minGap: 2.5, accel: 2.6, decel: 4.5, sigma: 0.5, tau: 1, maxSpeed: 200 / 3.6, speedFactor: 1, speedDev: 0.1}
	set := func(length, accel, decel, kmh, speedDev float64) {
		v.length, v.accel, v.decel, v.maxSpeed, v.speedDev = length, accel, decel, kmh/3.6, speedDev
	}
	switch classNames[bits.TrailingZeros64(uint64(class))] {
	case "bus":
		set(12, 1.2, 4, 100, 0)
	case "coach":
		set(14, 2, 4, 100, 0.05)
	case "truck":
		set(7.1, 1.3, 4, 130, 0.05)
	case "trailer":
		set(16.5, 1.1, 4, 130, 0.05)
	case "delivery":
		set(6.5, 2.6, 4.5, 200, 0.05)
	case "taxi":
		v.speedDev = 0.05
	case "ignoring":
		v.speedDev = 0
	case "emergency":
		set(6.5, 2.6, 4.5, 200, 0)
	case "motorcycle":
		set(2.2, 6, 10, 200, 0.1)
	case "moped":
		set(2.1, 1.1, 7, 60, 0.1)
	case "tram":
		set(22, 1, 3, 80, 0)
		v.sigma = 0
	case "rail_urban", "subway":
		set(109.5, 1, 3, 100, 0)
		v.minGap, v.sigma = 5, 0
	case "rail":
		set(135, 0.25, 1.3, 160, 0)
		v.minGap, v.sigma = 5, 0
	case "rail_electric", "rail_fast":
		set(200, 0.5, 1.3, 220, 0)
		v.minGap, v.sigma = 5, 0
	}
	return v
}
