package replay

import "testing"

func TestWhoMayServe(t *testing.T) {
	rides := []Ride{{PickupTime: 0, DropoffTime: 10}, {PickupTime: 4, DropoffTime: NoTime}, {PickupTime: 9, DropoffTime: 2}, {PickupTime: 10, DropoffTime: 99}}
	for model, want := range map[Model][4]int{{}: {0, 0, 0, 0}, Scope{Timed: true}.Model(): {2, 0, 0, 0}} {
		var slots []Slot
		for i := range rides {
			slots = append(slots, model.Slot(&rides[i]))
		}
		for i, slot := range slots {
			if got := model.Missed(slot.Free, slots[i+1:]); got != want[i] {
				t.Errorf("%s: the taxi of ride %d misses %d rides, want %d", model, i, got, want[i])
			}
			if !model.MayServe(Always, slot) {
				t.Errorf("%s: a taxi at its start may not serve ride %d", model, i)
			}
		}
	}
}
