import { Canvas } from '@react-three/fiber';
import { useActions } from 'koota/react';
import { useEffect, useState } from 'react';
import { actions } from './actions.js';
import { GameOver, Hud } from './hud.jsx';
import { FollowCamera, GameLoop } from './systems.jsx';
import { Arena, Entities } from './views.jsx';

export function App() {
  const [playing, setPlaying] = useState(true);
  const { newGame } = useActions(actions);
  useEffect(() => {
    if (playing) newGame();
  }, [playing, newGame]);

  return (
    <>
      <Canvas flat camera={{ position: [0, 19, 12], fov: 55 }}>
        <ambientLight intensity={0.8} />
        <directionalLight position={[6, 10, 4]} intensity={2.2} />
        <Arena />
        <Entities />
        {playing && <GameLoop onGameOver={() => setPlaying(false)} />}
        <FollowCamera />
      </Canvas>
      <Hud />
      {!playing && <GameOver onRestart={() => setPlaying(true)} />}
    </>
  );
}
