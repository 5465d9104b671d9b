import { useLive } from '../state/live.js';

/** Shows the game's standing notice, which explains why its loop is not behaving as the user would expect. */
export function NoticeBanner() {
  const notice = useLive(({ status }) => status?.notice);
  return notice === undefined ? null : (
    <div className="notice-banner" role="status">
      {notice}
    </div>
  );
}
