/** The demo page, relative to the dashboard. */
export const DEMO_PAGE = 'demo-game/';

/** Whether this page belongs to the static site, which has no hub. The build of the site adds this meta tag. */
export const isStaticSite = () => document.querySelector('meta[name="tickscope-site"]') !== null;

/** The page of the example game that `npm start` serves, and names in the dashboard's address. Other hubs have none. */
export const examplePage = (): string | undefined =>
  /^\/examples\/[\w-]+\/$/.exec(new URLSearchParams(location.search).get('example') ?? '')?.[0];
