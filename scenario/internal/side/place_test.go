package side

import (
	"testing"

	"github.com/paulmach/orb"
)

func TestCities(t *testing.T) {
	for want, cities := range map[vote]map[string]orb.Point{
		1: {
			"Dover": {1.31, 51.13}, "Cork": {-8.47, 51.9}, "Lerwick": {-1.15, 60.15}, "St Helier": {-2.11, 49.19}, "Valletta": {14.51, 35.9},
			"Nicosia": {33.37, 35.17}, "Cape Town": {18.42, -33.93}, "Durban": {31.03, -29.86}, "Lusaka": {28.28, -15.42}, "Kampala": {32.58, 0.31},
			"Mombasa": {39.67, -4.04}, "Karachi": {67, 24.86}, "Mumbai": {72.88, 19.08}, "Kathmandu": {85.32, 27.72}, "Dhaka": {90.41, 23.81},
			"Colombo": {79.86, 6.93}, "Bangkok": {100.5, 13.76}, "Singapore": {103.82, 1.35}, "Jakarta": {106.85, -6.21}, "Perth": {115.86, -31.95},
			"Hobart": {147.33, -42.88}, "Auckland": {174.76, -36.85}, "Kowloon": {114.17, 22.32}, "Naha": {127.68, 26.21}, "Fukuoka": {130.4, 33.59},
			"Sapporo": {141.35, 43.06}, "Nassau": {-77.35, 25.05}, "Kingston": {-76.79, 18}, "Port of Spain": {-61.51, 10.66}, "Paramaribo": {-55.2, 5.85},
		},
		-1: {
			"Calais": {1.86, 50.95}, "Cherbourg": {-1.62, 49.64}, "Gibraltar": {-5.35, 36.14}, "Reykjavik": {-21.9, 64.15}, "Beirut": {35.5, 33.89},
			"Accra": {-0.19, 5.6}, "Luanda": {13.23, -8.84}, "Kigali": {30.06, -1.95}, "Mogadishu": {45.32, 2.05}, "Antananarivo": {47.51, -18.88},
			"Dubai": {55.27, 25.2}, "Kabul": {69.2, 34.55}, "Lhasa": {91.12, 29.65}, "Yangon": {96.16, 16.84}, "Phnom Penh": {104.92, 11.56},
			"Davao": {125.61, 7.07}, "Taipei": {121.56, 25.03}, "Guangzhou": {113.26, 23.13}, "Busan": {129.07, 35.18}, "Honolulu": {-157.86, 21.31},
			"Miami": {-80.19, 25.76}, "Havana": {-82.37, 23.11}, "San Juan": {-66.1, 18.47}, "Fort-de-France": {-61.06, 14.6}, "Cayenne": {-52.33, 4.93},
		},
		0: {"the Gulf of Guinea": {}, "Rarotonga": {-159.78, -21.23}},
	} {
		for name, point := range cities {
			if got, isSure := atPoint(point, leftHandOutlines()); got != want || !isSure {
				t.Errorf("%s has the vote %d (sure: %v), want %d", name, got, isSure, want)
			}
		}
	}
	for name, point := range map[string]orb.Point{"Vientiane": {102.63, 17.97}, "Luohu": {114.12, 22.54}, "Lubumbashi": {27.48, -11.66}} {
		if _, isSure := atPoint(point, leftHandOutlines()); isSure {
			t.Errorf("%s lies on a border, and the outline is too coarse to be sure", name)
		}
	}
}
