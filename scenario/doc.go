// Package scenario turns a road graph into a traffic network: it places the
// signals, and makes the links, turns, demand and green splits.
//
// [PaperOptions] follow Ouyang, Zhang, Lavaei and Varaiya, "Large-Scale Traffic
// Signal Offset Optimization": a signal at every intersection, and all roads
// alike. [CityOptions] follow the street: the map's signals, speeds and turn
// restrictions, traffic by class of road, and timing plans. The two differ only
// in the values of [Options], so any part of one can be used with the other.
// [Measured] data overrides either.
//
// docs/model.md, docs/city.md and docs/demand.md give the rules in full.
package scenario
