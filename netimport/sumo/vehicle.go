package sumo

import (
	"math"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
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
	case "emergency":
		set(6.5, 2.6, 4.5, 200, 0)
	case "motorcycle":
		set(2.2, 6, 10, 200, 0.1)
	case "moped":
		set(2.1, 1.1, 7, 60, 0.1)
	case "tram":
		set(22, 1, 3, 80, 0)
		v.sigma = 0
	case "rail_urban", "subway", "rail", "rail_electric", "rail_fast":
		set(110, 0.5, 1.3, 160, 0)
		v.sigma = 0
	}
	return v
}

// A vehicleType is a vType, or a distribution of them. Its counts are those
// that one departure stands for.
type vehicleType struct {
	mix
	// probability is its weight in a distribution.
	probability float64
}

func (d *demand) addBuiltInTypes(config *sumoxml.Config) {
	for id, class := range map[string]string{
		"DEFAULT_VEHTYPE": "passenger", "DEFAULT_BIKETYPE": "bicycle", "DEFAULT_PEDTYPE": "pedestrian",
		"DEFAULT_TAXITYPE": "taxi", "DEFAULT_RAILTYPE": "rail",
	} {
		d.types[id] = vehicleType{mix{{classNamed(class), fleet{configured(classNamed(class), config), 1}}}, 1}
	}
}

func configured(class classes, config *sumoxml.Config) vehicle {
	v := defaultVehicle(class)
	if config.SpeedDev >= 0 {
		v.speedDev = config.SpeedDev
	}
	return v
}

func (s *scenario) readType(e *sumoxml.Element) vehicleType {
	e.Require("id")
	t := vehicleType{probability: e.Number("probability", 1)}
	if e.Name == "vType" {
		class, v := s.readVehicle(e)
		t.add(class, v, e.Number("scale", 1))
	} else {
		t.mix = s.readTypeDistribution(e)
	}
	s.types[e.Text("id")] = t
	return t
}

func (s *scenario) readTypeDistribution(e *sumoxml.Element) (m mix) {
	var members []vehicleType
	for i, id := range e.List("vTypes") {
		member := s.typeNamed(e, id)
		member.probability = listedProbability(e, i, member.probability)
		members = append(members, member)
	}
	for _, child := range e.Children {
		if child.Name == "vType" {
			members = append(members, s.readType(child))
		}
	}
	total := 0.0
	for _, member := range members {
		total += member.probability
	}
	if total == 0 {
		e.Failf("it has no type with a probability; add one")
		return nil
	}
	for _, member := range members {
		for _, f := range member.mix {
			m.add(f.class, f.vehicle, f.count*member.probability/total)
		}
	}
	return m
}

// listedProbability returns that of a distribution's member number i.
func listedProbability(e *sumoxml.Element, i int, fallback float64) float64 {
	listed := e.List("probabilities")
	if i >= len(listed) {
		return fallback
	}
	p, ok := sumoxml.ParseNumber(listed[i])
	if !ok || p < 0 {
		e.Failf("a probability is %.40q; give a number, 0 or more", listed[i])
		return 0
	}
	return p
}

func (s *scenario) typeNamed(e *sumoxml.Element, id string) vehicleType {
	t, ok := s.types[id]
	if !ok {
		e.Failf("there is no vType %q before it; give the file that has it with --additional", id)
	}
	return t
}

var normal = regexp.MustCompile(`^normc?\(([^,]+),([^,)]+)`)

func (s *scenario) readVehicle(e *sumoxml.Element) (classes, vehicle) {
	class := passenger
	if e.Has("vClass") {
		if class = classNamed(e.Text("vClass")); bits.OnesCount64(uint64(class)) != 1 {
			s.notices.Add("unknown vehicle classes, read as passenger cars", e.Text("vClass"))
			class = passenger
		}
	}
	v, following := configured(class, s.config), e.Text("carFollowModel")
	if match := normal.FindStringSubmatch(e.Text("speedFactor")); match == nil {
		v.speedFactor = e.Number("speedFactor", 1)
	} else {
		var isMean, isDeviation bool
		v.speedFactor, isMean = sumoxml.ParseNumber(match[1])
		if v.speedDev, isDeviation = sumoxml.ParseNumber(match[2]); !isMean || !isDeviation {
			e.Failf("speedFactor is %.40q; give a number, or norm(mean,deviation)", e.Text("speedFactor"))
		}
	}
	v.length, v.minGap = e.Number("length", v.length), e.Number("minGap", v.minGap)
	v.maxSpeed, v.speedDev = e.Number("maxSpeed", v.maxSpeed), e.Number("speedDev", v.speedDev)
	v.readFollowing(e)
	for _, child := range e.Children {
		if name, ok := strings.CutPrefix(child.Name, "carFollowing-"); ok {
			following = name
			v.readFollowing(child)
		}
	}
	if following != "" && following != "Krauss" {
		s.notices.Add("car-following models whose saturation flows are estimated as for Krauss", following)
	}
	if min(v.length, v.accel, v.decel, v.maxSpeed, v.speedFactor) < 1e-3 || v.sigma > 1 {
		e.Failf("it cannot drive; give a positive length, accel, decel, maxSpeed and speedFactor, and a sigma of 1 or less")
	}
	return class, v
}

func (v *vehicle) readFollowing(e *sumoxml.Element) {
	v.accel, v.decel = e.Number("accel", v.accel), e.Number("decel", v.decel)
	v.sigma, v.tau = e.Number("sigma", v.sigma), e.Number("tau", v.tau)
}
