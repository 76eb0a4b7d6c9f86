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
			if !model.MayServe(Always, 0, slot) {
				t.Errorf("%s: a taxi at its start may not serve ride %d", model, i)
			}
		}
	}
}

func TestADriveIsRoundedUpToAMillisecond(t *testing.T) {
	for _, c := range []struct {
		speed  float64
		metres int64
		want   Time
	}{{15, 0, 0}, {15, 1, 240}, {7, 1, 515}, {7, 7, 3600}, {0.1, 3, 108_000}, {12.3, 41, 12_000}, {1000, 4e9, 14_400_000_000}} {
		model := Scope{Speed: c.speed}.Model()
		if got := model.Drive(c.metres); got != c.want {
			t.Errorf("%d m at %v km/h take %d ms, want %d", c.metres, c.speed, got, c.want)
		}
		if ride := (Slot{Pickup: c.want}); !model.MayServe(0, c.metres, ride) || model.MayServe(1, c.metres, ride) {
			t.Errorf("%+v: a taxi must be in time to the millisecond", c)
		}
	}
}
