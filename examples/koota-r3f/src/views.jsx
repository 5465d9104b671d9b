import { useQuery } from 'koota/react';
import { useCallback } from 'react';
import { ARENA_RADIUS, IsBullet, IsDrone, IsPlayer, IsSpark, Transform } from './traits.js';

/** Once mounted, the entity moves the group's own vectors, so no system has to copy them. */
function EntityView({ entity, name, children }) {
  const bind = useCallback(
    (group) => {
      if (!group || !entity.isAlive()) return;
      const { position, rotation } = entity.get(Transform);
      entity.set(Transform, { position: group.position.copy(position), rotation: group.rotation.copy(rotation) });
    },
    [entity],
  );
  return (
    <group ref={bind} name={name}>
      {children}
    </group>
  );
}

function Each({ tag, name, children }) {
  return useQuery(tag, Transform).map((entity) => (
    <EntityView key={entity} entity={entity} name={name}>
      {children}
    </EntityView>
  ));
}

export function Entities() {
  return (
    <>
      <Each tag={IsPlayer} name="player">
        <mesh rotation-x={Math.PI / 2} position-y={0.4}>
          <coneGeometry args={[0.8, 2, 4]} />
          <meshLambertMaterial color="#2bff88" emissive="#0a8040" flatShading />
        </mesh>
      </Each>
      <Each tag={IsDrone} name="drone">
        <mesh>
          <octahedronGeometry args={[0.7]} />
          <meshLambertMaterial color="#ff4f9a" emissive="#5a0f35" flatShading />
        </mesh>
      </Each>
      <Each tag={IsBullet} name="bullet">
        <mesh>
          <boxGeometry args={[0.16, 0.16, 0.8]} />
          <meshBasicMaterial color="#fff3b0" />
        </mesh>
      </Each>
      <Each tag={IsSpark} name="spark">
        <mesh>
          <tetrahedronGeometry args={[0.2]} />
          <meshBasicMaterial color="#ffa24f" />
        </mesh>
      </Each>
    </>
  );
}

export function Arena() {
  return (
    <group position-y={-0.7}>
      <polarGridHelper args={[ARENA_RADIUS, 16, 7, 64, '#3d3184', '#2a2260']} />
      <mesh rotation-x={-Math.PI / 2}>
        <ringGeometry args={[ARENA_RADIUS, ARENA_RADIUS + 0.25, 96]} />
        <meshBasicMaterial color="#7c6cff" />
      </mesh>
    </group>
  );
}
