package sheet_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/osmnet/osmnet/export/sheet"
	"github.com/osmnet/osmnet/model"
)

func ExampleWrite() {
	n := &model.Network{
		Cycle:         60,
		Intersections: []model.Intersection{{ID: 1, Lon: 13.4, Lat: 52.5, Signal: true}},
		Links: []model.Link{
			{ID: 1, From: model.Source, To: 1, Flow: 600, GreenSplit: 0.25, Road: model.Road{Name: "High Street"}},
		},
	}
	s := &model.Solution{Offsets: []model.Offset{{ID: 1, Fraction: 0.5, Seconds: 30}}}
	var csv strings.Builder
	if err := sheet.Write(&csv, n, s); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(strings.Split(csv.String(), "\n")[1], ",")[:14])
	// Output: [High Street 1 13.4 52.5 60 0.5 30 derived High Street 32.5 25 3 2 30]
}
