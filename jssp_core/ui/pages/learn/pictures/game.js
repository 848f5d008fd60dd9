// Lesson 6: bars to drag along their machine. Python works out each move, and the bars glide to its answer.

function makeDraggable(bar, others, place, gantt, move) {
  const box = bar.getBBox();
  bar.addEventListener("pointerdown", (down) => {
    bar.focus();
    // Copied to the top and not moved there, which would take the focus and the pointer from it.
    const ghost = gantt.add(svg("g.bar.dragged", {}, [...bar.cloneNode(true).children]));
    const slot = gantt.add(svg("line.slot", { y1: box.y - 6, y2: box.y + box.height + 6, visibility: "hidden" }));
    const drag = new AbortController();
    let by = 0;
    const follow = (event) => {
      const shift = event.clientX - down.clientX;
      // The bar's leading edge decides, so a long bar can pass a short one at the edge of the chart.
      const edge = box.x + shift + (shift > 0 ? box.width : 0);
      const ahead = others.filter(({ middle }) => middle < edge).length;
      by = ahead - place;
      ghost.style.translate = `${shift}px`;
      const x = by < 0 ? others[ahead].left : by > 0 ? others[ahead - 1].right : 0;
      Object.entries({ x1: x, x2: x, visibility: by ? "visible" : "hidden" }).forEach((pair) =>
        slot.setAttribute(...pair),
      );
    };
    const drop = (event) => {
      drag.abort();
      slot.remove();
      if (by && event.type === "pointerup")
        return move(by, ghost.getBoundingClientRect().x - bar.getBoundingClientRect().x);
      ghost.remove();
      bar.classList.remove("faint");
    };
    bar.classList.add("faint");
    bar.setPointerCapture(down.pointerId);
    bar.addEventListener("pointermove", follow, { signal: drag.signal });
    for (const ending of ["pointerup", "pointercancel"]) bar.addEventListener(ending, drop, { signal: drag.signal });
  });
}

function onBarKey(event, { orders, machine, place, bars, move }) {
  const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0;
  const across = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
  if (!along && !across) return;
  event.preventDefault();
  const order = orders[machine + across] ?? [];
  const neighbour = order[across ? Math.min(place, order.length - 1) : place + along];
  if (neighbour === undefined) return;
  if (event.shiftKey && along) move(along, 0);
  else bars[neighbour].focus();
}

export default (component) =>
  mount(component, (root, { shop, schedule, orders, until, marked, message, refused, costs }) => () => {
    const { memory } = root;
    const focused = root.getRootNode().activeElement?.dataset.op;
    const gantt = new Gantt(shop, { width: root.clientWidth, height: 180, until });
    const bars = gantt.schedule(schedule, (op) => ({ current: marked.includes(op) }));
    root.replaceChildren(
      gantt.node,
      html("p.message", { role: "status", flags: { refused } }, message),
      routeTable(shop, (op) => ({ current: marked.includes(op) }), costs),
    );
    const lefts = schedule.starts.map((start) => gantt.x(start));
    const spanOf = (op) => {
      const right = gantt.x(schedule.starts[op] + shop.ops[op].duration);
      return { left: lefts[op], right, middle: (lefts[op] + right) / 2 };
    };
    orders.forEach((order, machine) =>
      order.forEach((op, place) => {
        const bar = bars[op];
        const move = (by, shift) => {
          memory.lefts[op] += shift;
          root.send({ op, by });
        };
        bar.classList.add("movable");
        Object.entries({ tabindex: 0, role: "button", "aria-label": shop.ops[op].title }).forEach((pair) =>
          bar.setAttribute(...pair),
        );
        bar.addEventListener("keydown", (event) => onBarKey(event, { orders, machine, place, bars, move }));
        makeDraggable(bar, order.filter((other) => other !== op).map(spanOf), place, gantt, move);
        const glide = (memory.lefts?.[op] ?? lefts[op]) - lefts[op];
        if (glide) bar.animate({ translate: [`${glide}px`, "0px"] }, { duration: 220, easing: "ease-out" });
      }),
    );
    memory.lefts = [...lefts];
    bars[focused]?.focus({ preventScroll: true });
  });
