package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"

	"example.com/replay"
	"example.com/replay/importers"
)

// span is the length of a log.
type span struct {
	name      string
	days      int
	ridesADay int
}

var spans = []span{{"Small day", 1, 20_000}, {"Day", 1, 100_000}, {"Week", 7, 100_000}, {"Month", 30, 100_000}}

// writeLog writes rides of the synthetic city, each day's out of order. They have the 19
// columns and the long coordinates of New York's yellow cab files of 2015.
func (s span) writeLog(w io.Writer) error {
	const day = 24 * 60 * replay.Minute
	city, err := importers.City(s.days*s.ridesADay, 1)
	if err != nil {
		return err
	}
	fmt.Fprint(w, "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,pickup_longitude,pickup_latitude,"+
		"RateCodeID,store_and_fwd_flag,dropoff_longitude,dropoff_latitude,payment_type,fare_amount,extra,mta_tax,tip_amount,"+
		"tolls_amount,improvement_surcharge,total_amount\r\n")
	// The city has one day. Its rides are dealt out to the span's days at random.
	rng := rand.New(rand.NewPCG(1, 1))
	for line, i := range rng.Perm(len(city.Rides)) {
		r := city.Rides[i]
		later := replay.Time(line/s.ridesADay) * day
		fare := float64(5+rng.IntN(60)) / 2
		fmt.Fprintf(w, "%d,%s,%s,%d,%.2f,%.17g,%.17g,1,N,%.17g,%.17g,1,%g,0.5,0.5,%.2f,0,0.3,%.2f\r\n",
			1+i%2, r.PickupTime+later, r.DropoffTime+later, 1+i%4, miles(r), float32(r.From.X), float32(r.From.Y), float32(r.To.X), float32(r.To.Y),
			fare, fare/5, fare*1.2+1.3)
	}
	return nil
}

// miles returns about how far a meter would say that a ride went.
func miles(r replay.Ride) float64 {
	const milesAnHour = 12
	return milesAnHour * float64(r.DropoffTime-r.PickupTime) / float64(60*replay.Minute)
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	return errors.Join(write(w), w.Flush(), file.Close())
}
