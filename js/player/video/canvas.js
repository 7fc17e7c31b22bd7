/** A canvas that is not in the page. @param {{ width: number, height: number }} size */
export function createContext({ width, height }, alpha = true) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', { alpha }));
}
