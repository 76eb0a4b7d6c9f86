package main

import (
	"testing"
)

// Both taxis close in on b. The one from c stops inside its edge, and the one from a carries the rider back.
// The vertices a, b and c lie at the heights 51, 115 and 179.
func TestStepsInABrowser(t *testing.T) {
	w := newWorkspace(t)
	args := shuttle(w, 2, 5)
	w.file("shuttle.csv", "pickup,dropoff\nb,a\nc,c\n")
	w.ok(append(args, "--name", hostileName)...)
	b := newTab(t, w.file("steps.html", w.ok("certify", "1", "--explain", "--format", "html", "--plots", w.path("steps"))))
	contains(t, readFile(t, w.path("steps/run1-step0003.svg")), "Ride 2")

	b.load(1280)
	key := func(name string) string {
		return `document.dispatchEvent(new KeyboardEvent("keydown", {key: "` + name + `"}))`
	}
	for _, step := range [][2]string{
		{key("ArrowLeft"), "The start. 51,179"},
		{`document.getElementById("forward").click()`, "Ride 1: 2 taxis move toward b, by 1. The dual gains 2. 115,166.2"},
		{key("ArrowRight"), "Ride 1: taxi 0 carries its rider from b to a, for free. 51,166.2"},
		{key("End"), "Ride 2: 1 taxi moves toward c, by 1. The dual gains 1. 51,179"},
		{`document.getElementById("back").click()`, "Ride 1: taxi 0 carries its rider from b to a, for free. 51,166.2"},
	} {
		seen := evaluate[string](b, step[0]+`;
			document.getElementById("text").innerText + " " + [...document.querySelectorAll(".taxi")].map(t => t.getAttribute("cy"))`)
		if seen != step[1] {
			t.Errorf("after %s: %q; want %q", step[0], seen, step[1])
		}
	}
	b.expectQuiet()
}

// One tree is wide and has long names, and the other is deep.
func TestStepsKeepLabelsApartAndTaxisInView(t *testing.T) {
	w := newWorkspace(t)
	w.ok(words("generate city --rides 8")...)
	w.ok(words("run city --taxis 5")...)
	w.ok(words("generate elevator --rides 8 --floors 40")...)
	w.ok(words("run elevator --taxis 3")...)
	for _, run := range []string{"1", "2"} {
		b := newTab(t, w.file("steps.html", w.ok("certify", run, "--explain", "--format", "html")))
		for _, width := range []int64{1280, 390} {
			b.load(width)
			faults := evaluate[[]string](b, `{
				const faults = [];
				const all = selector => [...document.querySelectorAll(selector)];
				const isInWindow = box => box.left >= 0 && box.top >= 0 && box.right <= innerWidth && box.bottom <= innerHeight;
				const overlap = (a, b) => Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > 1 && Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > 1;
				for (let step = 0; step < frames.length; step++) {
					show(step);
					if (!all(".taxi, button").every(e => isInWindow(e.getBoundingClientRect()))) faults.push("out of view in step " + step);
					const heights = all(".number").map(e => e.getBoundingClientRect().height);
					if (heights.length === 0 || Math.min(...heights) < 6) faults.push("the taxis' numbers cannot be read in step " + step);
					closeUp.click();
					const boxes = all("svg text:not(.number), .taxi").map(e => e.getBBox());
					if (boxes.some((a, i) => boxes.slice(0, i).some(b => overlap(a, b)))) faults.push("an overlap in step " + step);
					closeUp.click();
				}
				frames.length > 8 ? faults : ["too few steps"]}`)
			if len(faults) > 0 {
				t.Errorf("run %s, at %d pixels: %q", run, width, faults)
			}
		}
	}
}
