package timespace_test

import (
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/osmnet/osmnet/export/timespace"
	"github.com/osmnet/osmnet/model"
)

func ExampleWriteSVG() {
	n := &model.Network{
		Cycle:         60,
		Intersections: []model.Intersection{{ID: 1, Lon: 13.4, Lat: 52.5, Signal: true}, {ID: 2, Lon: 13.403, Lat: 52.5, Signal: true}},
		Links: []model.Link{
			{ID: 1, From: model.Source, To: 1, Flow: 600},
			{ID: 2, From: 1, To: 2, Flow: 600, Length: 200, TravelTime: 15},
		},
		Turns: []model.Turn{{From: 1, To: 2, Ratio: 1}},
	}
	var svg strings.Builder
	if err := timespace.WriteSVG(&svg, n, nil, timespace.Options{From: "1", To: "2"}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(regexp.MustCompile(`Eastbound: [^,]*`).FindString(svg.String()))
	// Output: Eastbound: through band 10 s
}
