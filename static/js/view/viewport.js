// Panning and zooming a drawing in a frame, by mouse, touch and trackpad.

const [MIN_SCALE, MAX_SCALE] = [0.05, 4];
const MAX_FITTED_SCALE = 1.4;
const MIN_READABLE_SCALE = 0.9;
const MARGIN = 16;
const DRAG_THRESHOLD = 4;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Viewport {
  #frame;
  #content = null;
  #size;
  #anchor;
  #place = { x: 0, y: 0, scale: 1 };
  #movedByUser = false;

  /** `wheelPans()` says whether a plain wheel moves the drawing, or is left to scroll the page. */
  constructor(frame, wheelPans) {
    this.#frame = frame;
    new ResizeObserver(() => this.#movedByUser || this.#start()).observe(frame);
    frame.addEventListener("pointerdown", (event) => this.#drag(event));
    frame.addEventListener("wheel", (event) => this.#wheel(event, wheelPans()), { passive: false });
  }

  /** Show a drawing of this size. If it is too large to read whole, it opens at `anchor`. */
  show(content, size, anchor, { keepPlace }) {
    [this.#content, this.#size, this.#anchor] = [content, size, anchor];
    this.#movedByUser &&= keepPlace;
    if (this.#movedByUser) this.#move(this.#place);
    else this.#start();
  }

  /** Unless the drawing is shown whole, pan so that an element stands where `box` was. */
  hold(element, box) {
    if (!this.#movedByUser && this.#fittedScale() >= MIN_READABLE_SCALE) return;
    const now = element.getBoundingClientRect();
    this.#pan(box.x - now.x, box.y - now.y);
  }

  fit() {
    if (this.#content) this.#moveByUser(this.#centred(this.#fittedScale()));
  }

  reset() {
    this.#movedByUser = false;
    this.#start();
  }

  zoom(factor, centreX = this.#frame.clientWidth / 2, centreY = this.#frame.clientHeight / 2) {
    const { x, y, scale } = this.#place;
    const ratio = clamp(scale * factor, MIN_SCALE, MAX_SCALE) / scale;
    this.#moveByUser({ x: centreX - (centreX - x) * ratio, y: centreY - (centreY - y) * ratio, scale: scale * ratio });
  }

  /** Pan just far enough to bring an element of the drawing into the frame. */
  reveal(element) {
    const [frame, box] = [this.#frame.getBoundingClientRect(), element.getBoundingClientRect()];
    const shift = (before, after, room) => (before < 0 ? room - before : after > 0 ? -room - after : 0);
    const x = shift(box.left - frame.left, box.right - frame.right, frame.width / 4);
    const y = shift(box.top - frame.top, box.bottom - frame.bottom, frame.height / 4);
    if (x || y) this.#pan(x, y);
  }

  #fittedScale() {
    const { clientWidth, clientHeight } = this.#frame;
    const scales = [(clientWidth - 2 * MARGIN) / this.#size.width, (clientHeight - 2 * MARGIN) / this.#size.height];
    return clamp(Math.min(...scales), MIN_SCALE, MAX_FITTED_SCALE);
  }

  #centred(scale) {
    const { clientWidth, clientHeight } = this.#frame;
    return {
      x: (clientWidth - this.#size.width * scale) / 2,
      y: (clientHeight - this.#size.height * scale) / 2,
      scale,
    };
  }

  #start() {
    if (!this.#content?.isConnected || !this.#frame.clientWidth) return;
    const place = this.#centred(Math.max(this.#fittedScale(), MIN_READABLE_SCALE));
    this.#move(place);
    if (place.y < 0) place.y = MARGIN / 2;
    if (place.x < 0 && this.#anchor) {
      const [frame, box] = [this.#frame.getBoundingClientRect(), this.#anchor.getBoundingClientRect()];
      place.x = clamp(place.x + (frame.left + frame.right - box.left - box.right) / 2, 2 * place.x, 0);
    }
    this.#move(place);
  }

  #pan(x, y) {
    this.#moveByUser({ ...this.#place, x: this.#place.x + x, y: this.#place.y + y });
  }

  #moveByUser(place) {
    if (!this.#content) return;
    this.#movedByUser = true;
    this.#move(place);
  }

  #move({ x, y, scale }) {
    // Some of the drawing always stays in the frame.
    const keep = 4 * MARGIN;
    x = clamp(x, keep - this.#size.width * scale, this.#frame.clientWidth - keep);
    y = clamp(y, keep - this.#size.height * scale, this.#frame.clientHeight - keep);
    this.#place = { x, y, scale };
    this.#content.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  }

  #wheel(event, pans) {
    const zooms = event.ctrlKey || event.metaKey;
    if (!zooms && !pans) return;
    event.preventDefault();
    const frame = this.#frame.getBoundingClientRect();
    const factor = Math.exp(-clamp(event.deltaY, -25, 25) / 100);
    if (zooms) this.zoom(factor, event.clientX - frame.left, event.clientY - frame.top);
    else this.#pan(-event.deltaX, -event.deltaY);
  }

  #drag(down) {
    if (down.button !== 0) return;
    const dragging = new AbortController();
    const options = { signal: dragging.signal };
    let last = down;
    const move = (event) => {
      const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (event.pointerId !== down.pointerId || (last === down && Math.hypot(x, y) < DRAG_THRESHOLD)) return;
      // Captured only once it moves, so that a click still reaches its node and a drag never does.
      this.#frame.setPointerCapture(down.pointerId);
      last = event;
      this.#pan(x, y);
    };
    window.addEventListener("pointermove", move, options);
    for (const end of ["pointerup", "pointercancel"]) window.addEventListener(end, () => dragging.abort(), options);
  }
}
