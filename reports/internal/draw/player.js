// Plays the film that film.go describes.

const part = name => document.getElementById("player-" + name);
const canvas = document.querySelector("#player canvas");
const pen = canvas.getContext("2d");

// What a taxi can be doing. The first three are the kinds of leg, in the order of their numbers.
const states = ["approaching", "loaded", "moving", "idle"];
const colours = {approaching: "#56b4e9", loaded: "#332288", moving: "#cc6677", idle: "#8c8c8c", waiting: "#e69f00", lost: "#d7191c"};
const day = 24 * 3600;
const quarterHour = 900;
const lostShownFor = 600;

// numbersIn unpacks unsigned varints from base 64.
function numbersIn(base64) {
  const bytes = atob(base64 ?? "");
  const numbers = [];
  let number = 0;
  let weight = 1;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes.charCodeAt(i);
    number += (byte & 127) * weight;
    weight *= 128;
    if (byte < 128) {
      numbers.push(number);
      number = 0;
      weight = 1;
    }
  }
  return numbers;
}

function unpackRiders() {
  const numbers = numbersIn(film.Riders);
  const riders = [];
  let wanted = 0;
  for (let i = 0; i < numbers.length; i += 2) {
    wanted += numbers[i];
    riders.push({wanted, place: numbers[i + 1]});
  }
  return riders;
}

function unpackFleet(packed) {
  const numbers = numbersIn(packed.Legs);
  const taxis = [];
  for (let i = 0; i < numbers.length;) {
    const taxi = {begins: numbers[i], legs: []};
    const count = numbers[i + 1];
    let from = taxi.begins;
    let free = -day;
    for (i += 2; taxi.legs.length < count; i += 3) {
      const depart = free + Math.floor(numbers[i] / 4);
      free = depart + numbers[i + 1];
      taxi.legs.push({state: states[numbers[i] % 4], depart, arrive: free, from, to: numbers[i + 2]});
      from = numbers[i + 2];
    }
    taxis.push(taxi);
  }
  return {taxis, waits: numbersIn(packed.Waits)};
}

const riders = unpackRiders();
let fleet = unpackFleet(film.Fleets[0]);
let now = film.Opens;
let playing = false;

// The view: the position in the middle of the canvas, how far it is zoomed in, and the pixels for one step of a position.
const view = {x: film.Width / 2, y: film.Height / 2, zoom: 1, pixels: 1, width: 0, height: 0};
const onScreen = (x, y) => ({x: view.width / 2 + (x - view.x) * view.pixels, y: view.height / 2 + (y - view.y) * view.pixels});
const placeOnScreen = place => onScreen(film.Places[2 * place], film.Places[2 * place + 1]);

// lastLeg returns the latest leg on which a taxi has set off, if any.
function lastLeg(taxi) {
  let low = 0;
  let high = taxi.legs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (taxi.legs[middle].depart <= now) low = middle + 1;
    else high = middle;
  }
  return taxi.legs[low - 1];
}

// locate returns what a taxi is doing, where it is, and where it was a little earlier on the same leg.
function locate(taxi) {
  const tailSeconds = 45;
  const leg = lastLeg(taxi);
  if (!leg || leg.arrive <= now) {
    const at = placeOnScreen(leg ? leg.to : taxi.begins);
    return {state: "idle", at, tail: at};
  }
  const from = placeOnScreen(leg.from);
  const to = placeOnScreen(leg.to);
  const along = time => {
    const share = Math.max(0, time - leg.depart) / (leg.arrive - leg.depart);
    return {x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y)};
  };
  return {state: leg.state, at: along(now), tail: along(now - tailSeconds)};
}

// The ground changes only with the view, so it is drawn once on a canvas of its own.
const ground = document.createElement("canvas");

function drawGround() {
  const brush = ground.getContext("2d");
  brush.scale(devicePixelRatio, devicePixelRatio);
  brush.fillStyle = "#ebebeb";
  brush.strokeStyle = "#ccc";
  for (const ring of film.Outlines ?? []) {
    brush.beginPath();
    for (let i = 0; i < ring.length; i += 2) {
      const corner = onScreen(ring[i], ring[i + 1]);
      brush.lineTo(corner.x, corner.y);
    }
    brush.fill();
    brush.stroke();
  }
  // Without outlines, the places themselves show the shape of the city.
  for (let place = 0; !film.Outlines && 2 * place < film.Places.length; place++) {
    const at = placeOnScreen(place);
    brush.fillRect(at.x - 3, at.y - 3, 6, 6);
  }
  const length = 10 ** Math.floor(Math.log10(view.width / 3 / view.pixels * film.Scale));
  brush.fillStyle = "#444";
  brush.font = "12px sans-serif";
  brush.fillRect(10, view.height - 12, length / film.Scale * view.pixels, 2);
  brush.fillText(`${+length.toPrecision(1)} ${film.Unit}`, 10, view.height - 18);
}

function drawTaxis() {
  const radius = Math.min(4, Math.max(1.3, view.zoom * Math.sqrt(view.width / fleet.taxis.length) * 2));
  const located = fleet.taxis.map(locate);
  pen.lineWidth = radius * 0.7;
  for (const state of ["idle", "loaded", "moving", "approaching"]) {
    const taxis = located.filter(taxi => taxi.state === state);
    const dots = new Path2D();
    const tails = new Path2D();
    const crowds = new Map(); // how many taxis have been drawn at each point; their dot grows with that
    for (const {at, tail} of taxis) {
      const point = `${at.x} ${at.y}`;
      crowds.set(point, (crowds.get(point) ?? 0) + 1);
      const size = radius * Math.cbrt(crowds.get(point));
      dots.moveTo(at.x + size, at.y);
      dots.arc(at.x, at.y, size, 0, 2 * Math.PI);
      tails.moveTo(tail.x, tail.y);
      tails.lineTo(at.x, at.y);
    }
    pen.fillStyle = pen.strokeStyle = colours[state];
    pen.fill(dots);
    pen.stroke(tails);
    part(state).textContent = taxis.length.toLocaleString("en");
  }
  return radius;
}

function drawRiders(size) {
  let waiting = 0;
  let lost = 0;
  const triangles = new Path2D();
  const crosses = new Path2D();
  for (let i = 0; i < riders.length && riders[i].wanted <= now; i++) {
    const since = now - riders[i].wanted;
    const isLost = fleet.waits[i] === 0;
    if (isLost) lost++;
    if (since >= (isLost ? lostShownFor : fleet.waits[i] - 1)) continue;
    const {x, y} = placeOnScreen(riders[i].place);
    if (isLost) {
      crosses.moveTo(x - size, y - size);
      crosses.lineTo(x + size, y + size);
      crosses.moveTo(x - size, y + size);
      crosses.lineTo(x + size, y - size);
    } else {
      waiting++;
      triangles.moveTo(x, y - size);
      triangles.lineTo(x + size, y + size);
      triangles.lineTo(x - size, y + size);
    }
  }
  pen.fillStyle = colours.waiting;
  pen.fill(triangles);
  pen.strokeStyle = colours.lost;
  pen.lineWidth = 2;
  pen.stroke(crosses);
  part("waiting").textContent = waiting.toLocaleString("en");
  part("lost").textContent = lost.toLocaleString("en");
}

function draw() {
  pen.clearRect(0, 0, view.width, view.height);
  pen.drawImage(ground, 0, 0, view.width, view.height);
  const radius = drawTaxis();
  drawRiders(radius + 1.5);

  const clock = new Date(1000 * (film.Clocks[Math.floor(now / quarterHour)] + now % quarterHour));
  const text = clock.toLocaleString("en-GB", {timeZone: "UTC", weekday: "short", hour: "2-digit", minute: "2-digit"});
  part("clock").textContent = text;
  part("time").value = now;
  part("time").setAttribute("aria-valuetext", text);
}

// layOut sizes the canvas so that the controls stay in sight, and draws it anew.
function layOut() {
  const margin = 12;
  const lowest = 240;
  const controls = canvas.offsetTop - canvas.parentElement.offsetTop + 2 * margin;
  view.width = Math.max(canvas.clientWidth, 4 * margin);
  view.height = Math.max(lowest, Math.min(innerHeight - controls, view.width * film.Height / Math.max(1, film.Width) + 2 * margin));
  view.pixels = view.zoom * Math.min((view.width - 2 * margin) / Math.max(1, film.Width), (view.height - 2 * margin) / Math.max(1, film.Height));
  canvas.style.height = view.height + "px";
  canvas.style.touchAction = view.zoom > 1 ? "none" : "auto";
  canvas.style.cursor = view.zoom > 1 ? "grab" : "auto";
  canvas.width = ground.width = view.width * devicePixelRatio;
  canvas.height = ground.height = view.height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  drawGround();
  draw();
}

// zoomBy turns at first to where the taxis are, since the middle of the frame may be water.
function zoomBy(factor) {
  if (view.zoom === 1 && factor > 1) {
    const median = axis => fleet.taxis.map(taxi => locate(taxi).at[axis]).sort((a, b) => a - b)[fleet.taxis.length >> 1];
    const [x, y] = [median("x"), median("y")];
    view.x += (x - view.width / 2) / view.pixels;
    view.y += (y - view.height / 2) / view.pixels;
  }
  view.zoom = Math.min(32, Math.max(1, view.zoom * factor));
  if (view.zoom === 1) Object.assign(view, {x: film.Width / 2, y: film.Height / 2});
  layOut();
}

let animation;
function setPlaying(on) {
  playing = on;
  part("play").textContent = on ? "Pause" : "Play";
  cancelAnimationFrame(animation);
  if (!on) return;
  if (now >= film.Length) now = 0;
  let before = performance.now();
  const advance = () => {
    const longestStep = 0.25; // seconds; a hidden tab does not jump ahead
    const elapsed = Math.min(longestStep, (performance.now() - before) / 1000);
    before = performance.now();
    now = Math.min(film.Length, now + elapsed * part("speed").value);
    draw();
    if (now < film.Length) animation = requestAnimationFrame(advance);
    else setPlaying(false);
  };
  animation = requestAnimationFrame(advance);
}

part("play").onclick = () => setPlaying(!playing);
part("in").onclick = () => zoomBy(2);
part("out").onclick = () => zoomBy(0.5);
part("time").oninput = () => {
  now = Number(part("time").value);
  draw();
};
part("policy").onchange = () => {
  fleet = unpackFleet(film.Fleets[part("policy").selectedIndex]);
  draw();
};

let dragged = null; // where the pointer last was, while it drags the map
canvas.onpointerdown = event => {
  dragged = event;
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointerup = canvas.onpointercancel = () => dragged = null;
canvas.onpointermove = event => {
  if (!dragged || view.zoom === 1) return;
  view.x -= (event.clientX - dragged.clientX) / view.pixels;
  view.y -= (event.clientY - dragged.clientY) / view.pixels;
  dragged = event;
  layOut();
};
addEventListener("resize", layOut);
layOut();
