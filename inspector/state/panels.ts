/** The title of each panel. */
export const PANELS = {
  systems: 'Systems',
  breakpoints: 'Breakpoints',
  game: 'Game',
  map: 'Map',
  lesson: 'Lesson',
  entities: 'Entities',
  hierarchy: 'Hierarchy',
  archetypes: 'Archetypes',
  access: 'Access',
  changes: 'Changes',
  plots: 'Plots',
  events: 'Events',
  resources: 'Resources',
  found: 'Found',
  entity: 'Entity',
  timeline: 'Timeline',
};

export type PanelId = keyof typeof PANELS;
