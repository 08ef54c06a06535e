package utdffile

import (
	"regexp"
	"strings"
)

// A section is the part of a file under a name in brackets.
type section string

const (
	network   section = "Network"
	nodes     section = "Nodes"
	links     section = "Links"
	lanes     section = "Lanes"
	timeplans section = "Timeplans"
	phases    section = "Phases"
)

var sections = []section{network, nodes, links, lanes, timeplans, phases}

// A schema lists what the format has in a section. Records are named by their
// [key], less any number at its end.
type schema struct {
	columns string
	// used records are kept. The idle ones serve drawing, detectors and
	// simulation, or are results of the program that wrote the file.
	used, idle string
}

const directionPattern = "(NB|SB|EB|WB|NE|NW|SE|SW)"

var schemas = map[section]schema{
	network: {
		columns: "DATA",
		used:    "utdfversion metric hv defflow vehlength growth",
		idle: "yellowtime allredtime walk dontwalk phf defwidth heavyvehlength criticalgap followuptime stopthresholdspeed " +
			"criticalmergegap pedspeed losttimeadjust scenariodate scenariotime",
	},
	nodes: {columns: "TYPE|X|Y|Z|DESCRIPTION|CBD|INSIDE RADIUS|OUTSIDE RADIUS|ROUNDABOUT LANES|CIRCLE SPEED"},
	links: {
		columns: directionPattern,
		used:    "upid lanes name distance speed time grade curveptx curvepty",
		idle:    "median offset twltl crosswalkwidth mandatorydistance positioningdistance curveptz linkishidden streetnameishidden",
	},
	lanes: {
		columns: directionPattern + "(U|L2|L|T|R|R2)|PED|HOLD",
		used: "upnode destnode lanes shared width storage stlanes phase permphase idealflow satflow allowrtor volume growth " +
			"heavyvehicles busstops midblock rightchanneled signcontrol cbd trafficinsharedlane",
		idle: "taper grade speed losttime losttimeadjust satflowperm satflowrtor peds bicycles phf parking distance traveltime " +
			"rightradius addlanes alignment enterblocked headwayfact turningspeed firstdetect lastdetect detectphase extendphase " +
			"switchphase numdetects detectpos detectsize detecttype detectextend detectqueue detectdelay exitlanes lanegroupflow",
	},
	timeplans: {
		columns: "DATA",
		used:    "controltype cyclelength locktimings referencedto referencephase offset master node",
		idle:    "yield",
	},
	phases: {
		columns: `D[1-9]\d?`,
		used:    "brp mingreen maxgreen yellow allred walk dontwalk start starttime end yield localstart localyield",
		idle: "vehext timebeforereduce timetoreduce mingap recall pedcalls minsplit dualentry inhibitmax actgreen maxinitial " +
			"addedmin minactuation maxactuation maxextension reduceby reduceevery",
	},
}

// key returns the name of a record without the case and the spaces, in which writers differ.
func key(record string) string { return strings.ToLower(strings.ReplaceAll(record, " ", "")) }

func lists(records, key string) bool {
	return strings.Contains(" "+records+" ", " "+strings.TrimRight(key, "0123456789")+" ")
}

func (s schema) columnPattern() *regexp.Regexp { return regexp.MustCompile("^(" + s.columns + ")$") }
