package main

import (
	"fmt"
	"testing"
	"time"
)

// One taxi serves this log at 6 km/h, or 100 m a minute, from a start at 0,0. It carries the first rider 1 km to
// the east. The second waits 3 minutes for it. The third is out of reach, and the taxi then moves there.
const playedLog = `pickup_x_m,pickup_y_m,dropoff_x_m,dropoff_y_m,pickup_time,dropoff_time
0,0,1000,0,2024-03-04 08:00,2024-03-04 08:10
1000,300,1000,1000,2024-03-04 08:20,2024-03-04 08:30
0,1000,0,0,2024-03-04 08:40,2024-03-04 08:50
0,1000,0,0,2024-03-04 09:10,2024-03-04 09:20
`

func TestPlayerInABrowser(t *testing.T) {
	w := newWorkspace(t)
	w.ok("run", w.file("played.csv", playedLog), "--name", hostileName, "--start", w.file("start.csv", "x,y\n0,0\n"), "--speed", "6", "--wait", "5min", "--policy", "soonest")
	w.page("--play")

	// look moves the slider to so many minutes past 08:00. It returns the clock, the counts of the legend, and the
	// taxi's position in metres. That is found on the canvas, by the colour that the legend gives its state.
	const look = `{
		const slider = document.getElementById("player-time");
		slider.value = %v * 60;
		slider.dispatchEvent(new Event("input"));
		const counts = [...document.querySelectorAll("#player li")].filter(item => item.querySelector("b").innerText !== "0");
		const colour = getComputedStyle(counts[0].querySelector("span")).color;
		const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		copy.drawImage(canvas, 0, 0);
		const {data, width} = copy.getImageData(0, 0, canvas.width, canvas.height);
		const pixels = [];
		for (let i = 0; i < data.length; i += 4) {
			if (colour === "rgb(" + data.slice(i, i + 3).join(", ") + ")") pixels.push([i / 4 %% width, Math.floor(i / 4 / width)]);
		}
		// The dot is the thickest part of what has that colour. The rest is its tail.
		const near = p => pixels.filter(q => Math.hypot(p[0] - q[0], p[1] - q[1]) < 4).length;
		const [x, y] = pixels.reduce((best, p) => near(p) > near(best) ? p : best);
		const side = Math.min(canvas.width, canvas.height) - 24;
		const metres = pixel => 50 * Math.round(1000 * pixel / side / 50) + 0;
		[document.getElementById("player-clock").innerText, ...counts.map(item => item.innerText.slice(2)),
			"at " + metres(x - (canvas.width - side) / 2) + "," + metres((canvas.height + side) / 2 - y)].join("; ")}`
	b := newTab(t, w.path("report.html"))
	for _, width := range []int64{390, 1280} {
		b.load(width)
		for minutes, want := range map[float64]string{
			4:    "Mon 08:04; 1 with a rider; at 400,0",
			15:   "Mon 08:15; 1 idle; at 1000,0",
			21.5: "Mon 08:21; 1 to a pickup; 1 waiting; at 1000,150",
			28:   "Mon 08:28; 1 with a rider; at 1000,650",
			43:   "Mon 08:43; 1 other moves; 1 lost so far; at 700,1000",
		} {
			if got := evaluate[string](b, fmt.Sprintf(look, minutes)); got != want {
				t.Errorf("at %d pixels: %q, want %q", width, got, want)
			}
		}
		if overlap := evaluate[int](b, `document.documentElement.scrollWidth - innerWidth`); overlap > 0 {
			t.Errorf("at %d pixels, the page is %d too wide", width, overlap)
		}
	}

	// The optimum sets off early, and loses nobody.
	chosen := evaluate[string](b, `{
		const choice = document.getElementById("player-policy");
		choice.selectedIndex = 1;
		choice.dispatchEvent(new Event("change"));
		choice.value}`)
	if got := evaluate[string](b, fmt.Sprintf(look, 43)); chosen != "opt, 1 taxi" || got != "Mon 08:43; 1 with a rider; at 0,700" {
		t.Errorf("%s: %s", chosen, got)
	}

	evaluate[int](b, `document.getElementById("player-speed").value = 1200; document.getElementById("player-in").click(); document.getElementById("player-play").click(), 0`)
	for evaluate[string](b, `document.getElementById("player-play").innerText`) == "Pause" {
		time.Sleep(50 * time.Millisecond)
	}
	if clock := evaluate[string](b, `document.getElementById("player-clock").innerText`); clock != "Mon 09:15" {
		t.Errorf("it played until %s", clock)
	}
	b.expectQuiet()
}

func TestWhatCannotBePlayedIsRefused(t *testing.T) {
	w := newWorkspace(t)
	w.ok("run", w.file("played.csv", playedLog))
	w.ok("run", w.file("named.csv", "from,to,km,pickup_time,dropoff_time\na,b,1,2024-03-04 08:00,2024-03-04 08:10\n"), "--timed")
	page := w.path("report.html")
	w.fails(exitUsage, words("report --play"), "--output report.html")
	w.fails(exitUsage, []string{"report", "--play", "--by", "hour", "--output", page}, "leave out one")
	w.fails(exitFailure, []string{"report", "1", "--play", "--output", page}, "run 1 cannot be played", "--wait")
	w.fails(exitFailure, []string{"report", "2", "--play", "--output", page}, "run 2 cannot be played", "--places")
	if sizeOf(page) > 0 {
		t.Error("a page was written")
	}
}

func TestADayOfManhattanPlaysInUnder15MB(t *testing.T) {
	slow(t)
	w := newWorkspace(t)
	w.ok("run", shared(t, "logs", "manhattan-day.csv.gz"), "--wait", "5min", "--taxis", "1707", "--policy", "dc,nearest,soonest,match:30s,ahead")
	page := w.page("--play")
	contains(t, page[:len(page)/10], "The 110,784 rides from 2013-09-01 00:00")
	if plain := w.page(); len(page) > 15_000_000 || len(plain) > 2_000_000 {
		t.Errorf("the page has %d bytes, and %d without the player", len(page), len(plain))
	}
}
