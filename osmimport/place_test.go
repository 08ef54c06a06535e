package osmimport_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/osmnet/osmnet/osmimport"
)

// places has dead ends 1 to 6 along the equator, 2 thousandths of a degree (222 m) apart.
const places = `
	n1 0,0; n2 2,0; n3 4,0; n4 6,0; n5 8,0; n6 10,0; w1 1,2; w2 3,4; w3 5,6
	n11 -1,-1; n12 7,-1; n13 7,1; n14 -1,1; n15 1.5,-0.5; n16 2.5,-0.5; n17 2,0.5
	w11 11,12 highway=no; w12 14,13,12 highway=no; w13 14,11 highway=no; w14 15,16,17,15 highway=no
	r1 outer:w12,inner:w14,outer:w11,outer:w13,label:n21 type=boundary boundary=administrative admin_level=8 name=São-Luís name:en=Lewis
	r2 outer:w14 type=boundary boundary=political name=Lewis
	n21 6,0.1 place=town name=São-Luís
	n22 10,0 place=hamlet name=Twin; n23 0,0 place=hamlet name=Twin
	r3 outer:w11,outer:w99 type=boundary boundary=administrative name=Cut
	w15 15,16,17,15 highway=no place=square name=Square`

func TestPlacesAndCircles(t *testing.T) {
	paths := save(t, sketch(places))
	for region, want := range map[osmimport.Region]string{
		osmimport.Place{Name: "sao luis"}:                              "nodes 1 3 4.",
		osmimport.Place{Name: "Lewis"}:                                 "nodes 1 3 4.",
		osmimport.Place{Name: "relation/2"}:                            "nodes 2.",
		osmimport.Place{Name: "Square"}:                                "nodes 2.",
		osmimport.Place{Name: "São Luís", Radius: 250}:                 "nodes 3 4 5.",
		osmimport.Place{Name: "node/22"}:                               "nodes 4 5 6.",
		osmimport.Place{Name: "Twin"}:                                  `node/22 ("Twin", "hamlet", at 0.0100,0.0000); node/23 (`,
		osmimport.Place{Name: "Cut"}:                                   "only a part of the boundary",
		osmimport.Place{Name: "Twin, Ohio"}:                            `did you mean "Twin"?`,
		osmimport.Place{Name: " "}:                                     "empty",
		osmimport.Circle{Center: orb.Point{0.004, 0}, Radius: 222}:     "nodes 3.",
		osmimport.Circle{Center: orb.Point{0.004, 0}, Radius: 223}:     "nodes 2 3 4.",
		osmimport.Circle{Center: orb.Point{0.004, 0.002}, Radius: 300}: "nodes 3.",
		osmimport.Circle{Center: orb.Point{0.003, 0}, Radius: 50}:      "the circle holds no intersection",
		osmimport.Circle{Center: orb.Point{0, 0.01}, Radius: 100}:      "latitude,longitude order",
		osmimport.Circle{Center: orb.Point{0.004, 0}, Radius: 1.5}:     "in metres",
	} {
		g, err := tryGraph(t, paths, osmimport.Options{Region: region}, nil)
		got := fmt.Sprint(err)
		if err == nil {
			got = "nodes"
			for _, n := range g.Nodes {
				got += fmt.Sprint(" ", n.ID)
			}
			got += "."
		}
		if !strings.Contains(got, want) {
			t.Errorf("%v: got %s, want %s", region, got, want)
		}
	}
	if _, err := tryGraph(t, paths, osmimport.Options{}, osmimport.Place{Name: "Lewis"}); err == nil {
		t.Error("a place that was not given to Read is found")
	}
}

func TestCircleAcrossTheDateLineAndPole(t *testing.T) {
	if b := (osmimport.Circle{Center: orb.Point{180, 60}, Radius: 1000}).Bound(); !b.Contains(orb.Point{-179.9821, 60}) || b.Contains(orb.Point{179.9819, 60}) {
		t.Errorf("1000 m at 60° is 0.018° of longitude, but the box is %v", b)
	}
	if b := (osmimport.Circle{Center: orb.Point{10, 89.999}, Radius: 1000}).Bound(); !b.Contains(orb.Point{-170, 89.995}) {
		t.Errorf("the box %v does not reach across the pole", b)
	}
}
