package simulate

// A Trial is one run of one plan. Its means are over all trips, also those
// that had not ended, or not begun, when the run did.
type Trial struct {
	Seed uint64 `json:"seed"`
	// TimeLoss is the mean time that a trip lost against driving at its desired
	// speed, in seconds. It includes DepartDelay, the wait for room to set off.
	TimeLoss    float64 `json:"time_loss_s"`
	DepartDelay float64 `json:"depart_delay_s"`
	// Stops is the mean number of stops in a trip.
	Stops    float64 `json:"stops"`
	Trips    int     `json:"trips"`
	Finished int     `json:"finished"`
	// Teleports counts the times that SUMO moved a vehicle out of a jam or a collision.
	Teleports int `json:"teleports"`
}
