/** The demo page, relative to the dashboard. */
export const DEMO_PAGE = 'demo-game/';

/** Whether this page is the static site's, which has no hub behind it. Its build leaves this mark. */
export const isStaticSite = () => document.querySelector('meta[name="tickscope-site"]') !== null;
