// The phone's own tilt. However it is held when play begins counts as level.

const RADIANS = Math.PI / 180;

// Safari gives no motion until this is called within a tap. Others that have it may not wait.
const permission = /** @type {{ requestPermission?: () => Promise<string> } | undefined} */ (
  /** @type {unknown} */ (globalThis.DeviceOrientationEvent)
);

export class Motion {
  /** In units of gravity, towards the right of the screen. */
  x = 0;
  /** Towards the bottom of the screen. */
  y = 0;
  /** Whether the device has reported its tilt. */
  heard = false;
  onFirstReading = () => {};
  /** @type {number | undefined} */
  #levelPitch;
  #screenAngle = 0;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    window.addEventListener('deviceorientation', (event) => this.#read(event), { signal });
  }

  get needsPermission() {
    return !this.heard && navigator.maxTouchPoints > 0 && Boolean(permission?.requestPermission);
  }

  async askPermission() {
    if ((await permission?.requestPermission?.()) === 'granted') return;
    throw new Error('The browser did not allow motion. Keys or a gamepad can tilt instead.');
  }

  /** Takes the next reading as level. */
  level() {
    this.#levelPitch = undefined;
    this.y = 0;
  }

  /** @param {DeviceOrientationEvent} event */
  #read({ beta, gamma }) {
    if (beta === null || gamma === null) return;
    const isFirst = !this.heard;
    this.heard = true;
    if (isFirst) this.onFirstReading();
    // On an iPad the sensors and window.orientation count from portrait, but screen.orientation
    // counts from landscape.
    const angle = (window.orientation ?? screen.orientation?.angle ?? 0) * RADIANS;
    if (angle !== this.#screenAngle) this.level();
    this.#screenAngle = angle;

    // Gravity along the device's right edge, bottom edge and back, then turned with the screen.
    const right = Math.cos(beta * RADIANS) * Math.sin(gamma * RADIANS);
    const bottom = Math.sin(beta * RADIANS);
    const back = Math.cos(beta * RADIANS) * Math.cos(gamma * RADIANS);
    const down = bottom * Math.cos(angle) - right * Math.sin(angle);
    const pitch = Math.atan2(down, back);
    this.#levelPitch ??= pitch;
    this.x = right * Math.cos(angle) + bottom * Math.sin(angle);
    this.y = Math.sin(pitch - this.#levelPitch) * Math.hypot(down, back);
  }
}
