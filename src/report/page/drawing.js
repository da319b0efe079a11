/* Draws a circuit and its waveform. Text always goes in as text, never as markup. */
/* exported element, layOut, drawCircuit, drawWaveform */
"use strict";

const COLUMN = 190, GATE_WIDTH = 52, PIN_PITCH = 22, WIRE_PITCH = 20, CHIP_WIDTH = 36, VALUES = "01x";

function fill(node, attributes, children) {
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    node.append(...children);
    return node;
}
const element = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) =>
    fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const shortName = net => (net.name.length > 12 ? net.name.slice(0, 11) + "…" : net.name);
const eventText = ([, time, value]) => `${VALUES[value]}@${time}`;

/* Nets come in rank order. A flip-flop goes after its input unless a gate reads it earlier. */
function assignColumns(nets) {
    const column = nets.map(() => 0);
    const place = id => {
        const earlier = nets[id].inputs.filter(source => source < id && nets[source].type !== "DFF");
        column[id] = 1 + Math.max(0, ...earlier.map(source => column[source]));
    };
    nets.forEach((net, id) => net.inputs.length && net.type !== "DFF" && place(id));
    nets.forEach((net, id) => net.type === "DFF" && (column[id] = 1 + column[net.inputs[0]]));
    return column;
}

/* Layered drawing. A wire gets a lane of its own in each column that it passes, in either direction. */
function layOut(nets) {
    const column = assignColumns(nets);
    const columns = Array.from({length: Math.max(...column) + 1}, () => []);
    const lanes = new Map();
    const add = (at, body, height) => {
        const place = {x: 10 + at * COLUMN, y: columns[at].length * 60, body, height, neighbours: []};
        columns[at].push(place);
        return place;
    };
    const gates = nets.map((net, id) => {
        const body = Math.max(net.type === "DFF" ? 48 : 36, PIN_PITCH * net.inputs.length);
        return add(column[id], body, body + 46);
    });
    const wires = nets.flatMap((net, reader) => net.inputs.map((source, pin) => {
        const backward = column[source] >= column[reader];
        const step = backward ? -1 : 1, route = [gates[source]];
        for (let at = column[source] + (backward ? 0 : 1); at !== column[reader] - (backward ? 1 : 0); at += step) {
            const key = `${source} ${at} ${backward}`;
            if (!lanes.has(key)) lanes.set(key, Object.assign(add(at, 0, WIRE_PITCH), {backward}));
            route.push(lanes.get(key));
        }
        route.push(gates[reader]);
        route.slice(1).forEach((place, i) => {
            place.neighbours.push(route[i]);
            route[i].neighbours.push(place);
        });
        return {source, reader, pin, backward, lanes: route.slice(1, -1)};
    }));
    const height = Math.max(...columns.map(places => places.reduce((sum, place) => sum + place.height, 0)));
    for (let pass = 0; pass < 8; pass++)
        for (const places of pass % 2 ? [...columns].reverse() : columns) arrange(places, height);
    for (const [reader, gate] of gates.entries()) {
        const from = wire => (wire.lanes[wire.lanes.length - 1] || gates[wire.source]).y;
        const own = wires.filter(wire => wire.reader === reader);
        if (!["MUX", "LUT"].includes(nets[reader].type)) own.sort((a, b) => from(a) - from(b));
        own.forEach((wire, i) => (wire.y = gate.y + (i - (own.length - 1) / 2) * PIN_PITCH));
    }
    return {gates, wires, height, width: (columns.length - 1) * COLUMN + GATE_WIDTH + 70};
}

/* Orders a column by its neighbours' mean height, with feedback at the bottom, and spreads it out. */
function arrange(places, height) {
    const pull = place => place.neighbours.reduce((sum, other) => sum + other.y, place.y) / (place.neighbours.length + 1);
    const keys = new Map(places.map(place => [place, pull(place) + (place.backward ? 1e6 : 0)]));
    places.sort((a, b) => keys.get(a) - keys.get(b));
    const forward = places.filter(place => !place.backward).length;
    const gap = (height - places.reduce((sum, place) => sum + place.height, 0)) / (forward + 1);
    let y = gap;
    for (const place of places) {
        place.y = y + place.height / 2;
        y += place.height + (place.backward ? 0 : gap);
    }
}

function wirePath(wire, gates) {
    const source = gates[wire.source], reader = gates[wire.reader];
    let x = source.x + GATE_WIDTH, y = source.y, path = `M${x} ${y}`;
    const curveTo = (toX, toY, outward, inward) => {
        path += `C${x + outward} ${y} ${toX - inward} ${toY} ${toX} ${toY}`;
        [x, y] = [toX, toY];
    };
    wire.lanes.forEach((lane, i) => {
        if (wire.backward) curveTo(lane.x + GATE_WIDTH, lane.y, i ? -20 : 46, i ? -20 : -46);
        else curveTo(x + 48, lane.y, 26, 26);
        x = wire.backward ? lane.x - 90 : lane.x + GATE_WIDTH;
        path += `H${x}`;
    });
    curveTo(reader.x - 90, wire.y, wire.backward ? -36 : 26, wire.backward ? 36 : 26);
    return `${path}H${reader.x + 12}`;
}

function symbolPath(type, h) {
    const bubble = "M42 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0";
    const tip = /^(N|XN)/.test(type) ? 42 : GATE_WIDTH, ending = tip === GATE_WIDTH ? "" : bubble;
    if (type.endsWith("AND")) return `M0 ${-h}H18A${tip - 18} ${h} 0 0 1 18 ${h}H0Z${ending}`;
    if (type.endsWith("OR")) {
        const shield = type[0] === "X" ? `M-7 ${h}Q7 0 -7 ${-h}Q7 0 -7 ${h}` : "";
        return `M0 ${-h}Q${tip - 16} ${-h} ${tip} 0Q${tip - 16} ${h} 0 ${h}Q14 0 0 ${-h}Z${shield}${ending}`;
    }
    if (type === "DFF") return `M0 ${-h}H${GATE_WIDTH}V${h}H0ZM0 ${h - 4}l9-5l-9-5`;
    if (type === "MUX") return `M0 ${-h}L${GATE_WIDTH} ${-h / 2}V${h / 2}L0 ${h}Z`;
    if (type === "LUT") return `M0 ${-h}H${GATE_WIDTH}V${h}H0Z`;
    if (type === "NOT" || type === "BUF") return `M4 ${-h}L${tip} 0L4 ${h}Z${ending}`;
    return `M14 -11H42L${GATE_WIDTH} 0L42 11H14Z`;
}

/* The unread events wait in front of the pin, the oldest nearest to it. */
function drawQueue(events, right, y) {
    const texts = events.slice(0, 2).map(eventText);
    const chips = texts.map((text, i) => {
        const x = right - (i + 1) * (CHIP_WIDTH + 2);
        return shape("g", {class: "message"}, shape("title", {}, events.map(eventText).join(" ")),
            shape("rect", {x, y: y - 8, width: CHIP_WIDTH, height: 16, rx: 4}),
            shape("text", {x: x + CHIP_WIDTH / 2, y: y + 4, "text-anchor": "middle"}, text));
    });
    if (events.length > 2) {
        chips.push(shape("text", {class: "held", x: right - 2 * (CHIP_WIDTH + 2) - 3, y: y + 4, "text-anchor": "end"},
            `+${events.length - 2}`));
    }
    return chips;
}

function drawGate(net, id, place, step, before) {
    const listed = list => list.some(([entry]) => entry === id);
    const state = step.kind === "activation" && step.net === id ? "running"
        : listed(step.ready) ? "ready" : listed(step.lne) ? "waiting" : "";
    const h = place.body / 2, middle = {x: GATE_WIDTH / 2, "text-anchor": "middle"};
    const held = step.held.find(([sender]) => sender === id);
    const moved = before && before.clocks[id] !== step.clocks[id];
    return shape("g", {transform: `translate(${place.x} ${place.y})`}, shape("title", {}, `${net.name}: ${net.type}`),
        shape("path", {class: `symbol ${state}`, d: symbolPath(net.type, h)}),
        shape("text", {class: "name", y: -h - 5, ...middle}, shortName(net)),
        shape("text", {class: "held", y: net.type === "DFF" ? 3 : -6, x: net.type === "DFF" ? 11 : GATE_WIDTH + 2},
            held ? `${eventText(held)}?` : ""),
        shape("text", {class: `clock ${moved ? "moved" : ""}`, y: h + 14, ...middle},
            `clock ${step.clocks[id] === null ? "∞" : step.clocks[id]}`));
}

function drawCircuit(nets, layout, step, before) {
    const carries = source => (step.sent.some(([net]) => net === source) ? "event"
        : step.null && before && before.clocks[source] !== step.clocks[source] ? "null" : "");
    return shape("svg", {class: "circuit", viewBox: `0 0 ${layout.width} ${layout.height}`},
        ...layout.wires.map(wire => shape("path", {class: `wire ${carries(wire.source)}`, d: wirePath(wire, layout.gates)})),
        ...layout.gates.map(gate => shape("path", {class: "wire", d: `M${gate.x + GATE_WIDTH} ${gate.y}h3`})),
        ...nets.map((net, id) => drawGate(net, id, layout.gates[id], step, before)),
        ...layout.wires.flatMap(wire =>
            drawQueue(step.unread[nets[wire.reader].firstPin + wire.pin], layout.gates[wire.reader].x - 6, wire.y)));
}

/* Each net is drawn up to its clock, or to the end once the run is over. */
function drawWaveform(nets, events, clocks, end, period) {
    const left = 86, width = 560, pitch = 21, bottom = nets.length * pitch + 4, parts = [];
    const x = time => left + (width * Math.min(time, end)) / end;
    nets.forEach((net, id) => {
        const top = 4 + id * pitch, known = clocks[id] === null ? end : clocks[id];
        const own = [[id, 0, 2], ...events.filter(([sender]) => sender === id), [id, known, 2]];
        let path = "";
        parts.push(shape("text", {x: left - 6, y: top + 12, "text-anchor": "end"}, shortName(net)),
            shape("rect", {class: "future", x: x(known), y: top, width: x(end) - x(known), height: 14}));
        own.slice(0, -1).forEach(([, time, value], i) => {
            const from = x(time), to = Math.max(from, x(own[i + 1][1]));
            if (value === 2) parts.push(shape("rect", {class: "unknown", x: from, y: top, width: to - from, height: 14}));
            else if (time < end) path += `${own[i - 1][2] === 2 ? "M" : "L"}${from} ${top + (value ? 0 : 14)}H${to}`;
        });
        parts.push(shape("path", {class: "wave", d: path}));
    });
    for (let time = 0; time <= end; time += period * Math.ceil(end / period / 12)) {
        parts.unshift(shape("path", {class: "edge", d: `M${x(time)} 0V${bottom}`}),
            shape("text", {class: "tick", x: x(time), y: bottom + 12, "text-anchor": "middle"}, String(time)));
    }
    return shape("svg", {viewBox: `0 0 ${left + width + 20} ${bottom + 18}`}, ...parts);
}
