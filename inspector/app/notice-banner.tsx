import { useLive } from '../state/live.js';

/** Says why the game does not do what the user would now expect, for as long as that lasts. */
export function NoticeBanner() {
  const notice = useLive(({ status }) => status?.notice);
  return notice === undefined ? null : (
    <div className="notice-banner" role="status">
      {notice}
    </div>
  );
}
