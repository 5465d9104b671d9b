export let score = 0;

export function addScore(points) {
  score += points;
}

export function resetScore() {
  score = 0;
}
