package sumo

import (
	"math/bits"
	"regexp"
	"strings"

	"github.com/osmnet/osmnet/internal/format/sumoxml"
)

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
