package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// logTicks labels powers of ten, and round numbers between them as far as the
// range leaves room.
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 0.5 {
		return roundTicks(low, high)
	}
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if tick.Value < low || tick.Value > high {
				continue
			}
			if digit == 1 || decades < 3 && (digit == 2 || digit == 5) || decades < 1.3 && (digit == 3 || digit == 7) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// roundTicks labels up to seven multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) []plot.Tick {
	least := (high - low) / 6
	power := int(math.Floor(math.Log10(least)))
	step := math.Pow10(power)
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []plot.Tick
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		value := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return ticks
}
