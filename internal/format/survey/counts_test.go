package survey

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osmnet/osmnet/scenario"
)

func TestHeadings(t *testing.T) {
	for want, texts := range map[string]string{
		"0":        "N|n|North|NB|N/B|northbound|North Bound|0|360|0°",
		"225":      "SW|south-west|Southwestbound|225.0|225,0|225 deg|-135",
		"90 both":  "E+W|EW|E/W|east-west|EB/WB|East and West|eastbound & westbound",
		"45 both":  "NE+SW",
		"any both": "|Both|both directions|two-way|2-way|C|N+E",
		"bad":      "up|inbound|400|NaN|N+S+E|b",
	} {
		for text := range strings.SplitSeq(texts, "|") {
			heading, both, ok := parseHeading(text)
			got := "any"
			if heading != nil {
				got = fmt.Sprint(*heading)
			}
			if both {
				got += " both"
			}
			if !ok {
				got = "bad"
			}
			if got != want {
				t.Errorf("%q reads as %s, want %s", text, got, want)
			}
		}
	}
}

func TestCountsAsPublished(t *testing.T) {
	const read = "[-0.1 51.5] High St 180 1200"
	for text, want := range map[string]string{
		"lon,lat,road,heading,vph\n-0.1,51.5,High St,S,1200":                                                    read,
		"Latitude;Longitude;Street;Dir;Veh/h\n51,5;-0,1;High St;SB;1200":                                        read,
		"count,road_name,direction_of_travel,latitude,longitude,all_motor_vehicles\n7,High St,S,51.5,-0.1,1200": read,
		"WktGeom,street,Direction,Vol\nPOINT (-0.1 51.5),High St,south,1200":                                    read,
		"lon,lat,aadt\n-0.1,51.5,24000":                                                                         "vehicles an hour",
		"lon,lat,heading,vph\n-0.1,51.5,inbound,1200":                                                           `line 2: heading is "inbound"`,
		"geometry,vph\nLINESTRING (0 0),1200":                                                                   "write POINT",
	} {
		path := filepath.Join(t.TempDir(), "counts.csv")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		var m scenario.Measured
		_, err := Kinds[len(Kinds)-1].Read(t.Context(), path, &m)
		got := fmt.Sprint(err)
		if err == nil {
			c := m.Counts[0]
			got = fmt.Sprint(c.Point, " ", c.Street, " ", *c.Heading, c.Flow)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
