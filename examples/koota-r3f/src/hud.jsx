import { useQuery, useQueryFirst, useTrait } from 'koota/react';
import { useEffect } from 'react';
import { Health, IsDrone, IsPlayer, MAX_HP } from './traits.js';
import { stats } from './world.js';

export function Hud() {
  const health = useTrait(useQueryFirst(IsPlayer), Health);
  // The score changes only when a drone dies, so this query also keeps it fresh.
  const drones = useQuery(IsDrone);
  return (
    <>
      <header>
        <span>Score {stats.score}</span>
        <span>Drones {drones.length}</span>
        <label>
          Hull {health?.hp ?? 0} <meter value={health?.hp ?? 0} max={MAX_HP} low={30} optimum={MAX_HP} />
        </label>
      </header>
      <footer>Arrows or WASD to fly · Space to shoot</footer>
    </>
  );
}

export function GameOver({ onRestart }) {
  useEffect(() => {
    const onKey = (event) => event.code === 'Enter' && onRestart();
    window.addEventListener('keyup', onKey);
    return () => window.removeEventListener('keyup', onKey);
  }, [onRestart]);
  return (
    <section className="game-over">
      <h1>Game over</h1>
      <span>You scored {stats.score}</span>
      <button type="button" onClick={onRestart}>
        Play again (Enter)
      </button>
    </section>
  );
}
