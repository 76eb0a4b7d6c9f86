package importers

import (
	"strings"

	"example.com/replay"
)

// vehicleNumbers stands a number in for each vehicle's id, which is never kept.
type vehicleNumbers map[string]int32

func (v vehicleNumbers) of(id string) int32 {
	number, known := v[id]
	if !known {
		number = int32(len(v))
		v[strings.Clone(id)] = number
	}
	return number
}

// listVehicles returns the vehicle of each ride, numbered in the order of the rides, or nil if none has one.
func (c *collector) listVehicles(order []timeKey) []int32 {
	if len(c.vehicles) == 0 {
		return nil
	}
	vehicles, numbers := make([]int32, len(order)), map[int32]int32{replay.NoVehicle: replay.NoVehicle}
	for i, key := range order {
		vehicle := c.rides.at(key.ride).vehicle
		if _, known := numbers[vehicle]; !known {
			numbers[vehicle] = int32(len(numbers) - 1)
		}
		vehicles[i] = numbers[vehicle]
	}
	return vehicles
}
