package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"example.com/replay"
	"example.com/replay/importers"
	"example.com/replay/reports"
)

// execute times a process, and returns what it printed.
func (l *lab) execute(program string, args ...string) (timing, string, error) {
	var out strings.Builder
	cmd, began := exec.CommandContext(l.ctx, program, args...), time.Now()
	cmd.Stdout, cmd.Stderr = &out, &out
	if err := cmd.Start(); err != nil {
		return timing{}, "", err
	}
	peak := make(chan int64)
	go func() { peak <- peakMB(cmd.Process.Pid) }()
	err := cmd.Wait()
	t := timing{time.Since(began).Seconds(), <-peak}
	if err != nil {
		return t, "", fmt.Errorf("%s: %w: %s", program, err, &out)
	}
	return t, out.String(), nil
}

// peakMB watches a process until it ends, and returns the most memory that it
// held, or 0 outside Linux. The figure from wait4 would include this process's
// own peak, which a child inherits.
func peakMB(pid int) int64 {
	var kB int64
	for ; ; time.Sleep(20 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, rest, running := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(rest, &kB); !running || err != nil {
			return kB * 1024 / 1e6
		}
	}
}

func (l *lab) build() (string, error) {
	path := filepath.Join(l.dir, "replay")
	_, _, err := l.execute("go", "build", "-o", path, "example.com/replay/cmd/replay")
	return path, err
}

func (l *lab) freshDB() (string, error) {
	dir := filepath.Join(l.dir, "db")
	return filepath.Join(dir, "speed.db"), errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o777))
}

// commands runs replay commands on a new database, and times the last.
func (l *lab) commands(lines ...[]string) work {
	return func() (last timing, err error) {
		binary, errBuild := l.binary()
		db, errDB := l.freshDB()
		err = errors.Join(errBuild, errDB)
		for i := 0; err == nil && i < len(lines); i++ {
			last, _, err = l.execute(binary, append(lines[i], "--db", db)...)
		}
		return last, err
	}
}

// peer times LEMON on an export of the run, and insists on the same optimum.
func (l *lab) peer(taxis int, params replay.Params) work {
	load := l.bench(taxis, peerRides)
	return func() (timing, error) {
		run, err := l.run(load, params)
		if err != nil {
			return timing{}, err
		}
		for _, f := range reports.Export(run, nil) {
			if err := writeFile(filepath.Join(l.dir, f.Name), func(w *bufio.Writer) error { return f.Write(w) }); err != nil {
				return timing{}, err
			}
		}
		_, out, err := l.execute(l.peerPath, filepath.Join(l.dir, "tree.csv"), filepath.Join(l.dir, "rides.csv"), filepath.Join(l.dir, "start.csv"))
		if err != nil {
			return timing{}, err
		}
		var cost int64
		var t timing
		if _, err := fmt.Sscan(out, &cost, &t.seconds); err != nil || cost != *run.Results[0].TreeCost {
			return t, fmt.Errorf("the peer printed %q, but the optimum is %d", out, *run.Results[0].TreeCost)
		}
		return t, nil
	}
}

func (l *lab) importLog() (timing, error) {
	log, err := l.yellowLog()
	if err != nil {
		return timing{}, err
	}
	return l.commands([]string{"import", log})()
}

func (l *lab) sqliteImport() (timing, error) {
	log, errLog := l.yellowLog()
	db, errDB := l.freshDB()
	if err := errors.Join(errLog, errDB); err != nil {
		return timing{}, err
	}
	t, _, err := l.execute("sqlite3", db, ".import --csv '"+log+"' rides")
	return t, err
}

// writeYellowLog writes a million synthetic rides, out of order, with the 19
// columns and the long coordinates of New York's yellow cab files of 2015.
func (l *lab) writeYellowLog() (string, error) {
	trace, err := importers.City(1_000_000, 1)
	if err != nil {
		return "", err
	}
	path, rng := filepath.Join(l.dir, "yellow.csv"), rand.New(rand.NewPCG(1, 1))
	return path, writeFile(path, func(w *bufio.Writer) error {
		fmt.Fprint(w, "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,pickup_longitude,pickup_latitude,"+
			"RateCodeID,store_and_fwd_flag,dropoff_longitude,dropoff_latitude,payment_type,fare_amount,extra,mta_tax,tip_amount,"+
			"tolls_amount,improvement_surcharge,total_amount\r\n")
		for _, i := range rng.Perm(len(trace.Rides)) {
			r, fare := trace.Rides[i], float64(5+rng.IntN(60))/2
			fmt.Fprintf(w, "%d,%s,%s,%d,%.2f,%.17g,%.17g,1,N,%.17g,%.17g,1,%g,0.5,0.5,%.2f,0,0.3,%.2f\r\n",
				1+i%2, r.PickupTime, r.DropoffTime, 1+i%4, fare/4, float32(r.From.X), float32(r.From.Y), float32(r.To.X), float32(r.To.Y),
				fare, fare/5, fare*1.2+1.3)
		}
		return nil
	})
}

func writeFile(path string, write func(*bufio.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	return errors.Join(write(w), w.Flush(), file.Close())
}
