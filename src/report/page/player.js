/* Steps through the recorded runs, side by side. */
/* global element, layOut, drawCircuit, drawWaveform */

const {nets, period, runs} = JSON.parse(document.getElementById("trace").textContent);
const layout = layOut(nets);
const lastStep = Math.max(...runs.map(run => run.steps.length)) - 1;
const PLAY_MILLISECONDS = 900;
const WIDEST_SIDE_BY_SIDE = 0.8; /* of the window; a wider drawing would shrink until it cannot be read */
let current = 0, timer = null;

function drawLists(title, entries, run, withTimes) {
    return Array.from({length: withTimes ? run.processors : run.activationLists}, (_, processor) =>
        element("div", {class: "list"}, element("b", {}, title + (run.processors > 1 ? ` ${processor}` : "")),
            ...entries.filter(entry => entry[1] === processor).map(([net, , time]) =>
                element("span", {class: withTimes ? "tag waiting" : "tag"}, nets[net].name + (withTimes ? ` at ${time}` : "")))));
}

function drawRun(run) {
    const last = run.steps.length - 1, index = Math.min(current, last);
    const step = run.steps[index], past = run.steps.slice(0, index + 1);
    const count = test => past.filter(test).length;
    const isOver = current > last, shown = isOver ? {...step, kind: "finished", sent: [], null: false} : step;
    const end = run.steps[last].end;
    return element("section", {}, element("h2", {}, run.title),
        element("p", {class: "counts"}, `Activations: ${count(s => s.kind === "activation")} · ` +
            `NULL messages from gates: ${count(s => s.null)} · Deadlocks: ${count(s => s.kind === "deadlock")}`),
        drawCircuit(nets, layout, shown, isOver ? null : run.steps[index - 1]),
        element("p", {class: `words ${shown.kind}`}, isOver ? `Finished after ${last + 1} steps.` : step.words),
        ...drawLists("Activation list", step.ready, run, false), ...drawLists("LNE list", step.lne, run, true),
        drawWaveform(nets, past.flatMap(s => s.sent), index === last ? nets.map(() => null) : step.clocks, end, period));
}

const nextDeadlock = () => runs[0].steps.findIndex((step, index) => index > current && step.kind === "deadlock");

function button(id, label, action) {
    const node = element("button", {id}, label);
    node.addEventListener("click", action);
    return node;
}

const back = button("back", "◀ Back", () => show(current - 1));
const forward = button("step", "Step ▶", () => show(current + 1));
const play = button("play", "Play", () => setPlaying(timer === null));
const jump = button("deadlock", "Next deadlock", () => show(nextDeadlock()));
const slider = element("input", {id: "slider", type: "range", min: 0, max: lastStep, "aria-label": "step"});
const position = element("output", {id: "position"});
const panels = element("main", {class: layout.width > WIDEST_SIDE_BY_SIDE * window.innerWidth ? "stacked" : ""});

function setPlaying(isPlaying) {
    clearInterval(timer);
    timer = isPlaying ? setInterval(() => show(current + 1), PLAY_MILLISECONDS) : null;
    play.textContent = isPlaying ? "Pause" : "Play";
}

function show(step) {
    current = Math.max(0, Math.min(step, lastStep));
    if (current === lastStep) setPlaying(false);
    slider.value = current;
    position.textContent = `step ${current + 1} of ${lastStep + 1}`;
    back.disabled = current === 0;
    forward.disabled = play.disabled = current === lastStep;
    jump.disabled = nextDeadlock() < 0;
    panels.replaceChildren(...runs.map(drawRun));
}

slider.addEventListener("input", () => show(Number(slider.value)));
document.addEventListener("keydown", event => {
    const target = {ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: lastStep}[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(target);
});

document.body.append(element("nav", {}, back, forward, play, jump, slider, position), panels,
    element("p", {class: "key"}, "An event is value@time. A net is known for all times before its clock. Gold: running. " +
        "Blue: activated. Red: blocked. An orange wire has just carried an event, a dashed one a NULL message. " +
        "In the waveform, red is x and grey is not known yet. The arrow keys step too."));
show(Number(location.hash.slice(1)) - 1 || 0);
