// Runs in a page that `dotclock serve` shows, before the page's own scripts: follows the builds.

const banner = Object.assign(document.createElement('p'), { id: 'bad-build', hidden: true });
banner.setAttribute('role', 'alert');
banner.style.cssText = `position: fixed; z-index: 9; inset: auto 0 0; padding: 12px 16px;
  background: #8f0f2b; color: #fff; pointer-events: none`;
document.body.append(banner);

/** @type {EventSource | undefined} */
let builds;

/** A hidden tab lets go of its connection, since a browser has only six for one host. */
function listen() {
  builds?.close();
  if (document.hidden) return;
  builds = new EventSource('builds');
  builds.onmessage = ({ data }) => {
    banner.hidden = true;
    if (!document.body.dataset.rom?.endsWith(data)) location.reload();
  };
  builds.addEventListener('bad-build', ({ data }) => {
    Object.assign(banner, { hidden: false, textContent: JSON.parse(data) });
  });
}
document.addEventListener('visibilitychange', listen);
listen();

export {};
