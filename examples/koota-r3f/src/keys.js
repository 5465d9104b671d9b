const held = new Set();

window.addEventListener('keydown', (event) => held.add(event.code));
window.addEventListener('keyup', (event) => held.delete(event.code));
window.addEventListener('blur', () => held.clear());

export const isDown = (...codes) => codes.some((code) => held.has(code));
