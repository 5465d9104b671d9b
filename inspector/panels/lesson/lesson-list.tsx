import { Check } from 'lucide-react';
import { openLesson } from '../../lessons/course.js';
import type { Lesson } from '../../lessons/lesson-format.js';
import { progressOf } from '../../lessons/progress.js';
import { openMenu } from '../../state/overlay.js';
import { forgetLessonProgress, useSaved } from '../../state/saved/saved.js';

const CONFIRMATION = [
  { label: 'Keep my progress', run: () => {} },
  { label: 'Forget all progress', run: forgetLessonProgress },
];

/** Every lesson, with how far the learner has come. `unknown` is a lesson that was asked for and is not there. */
export function LessonList({ lessons, unknown }: { lessons: readonly Lesson[]; unknown: string | undefined }) {
  const saved = useSaved((state) => state.lessons);
  const entries = lessons.map((lesson) => ({ lesson, ...progressOf(lesson, saved) }));
  return (
    <section className="panel lesson-list" aria-label="Lessons">
      <div className="panel-bar">
        <p className="grow">
          Learn how an ECS works, on tiny live worlds.{' '}
          <span className="muted figure">
            {entries.filter(({ finished }) => finished).length} of {lessons.length} finished
          </span>
        </p>
        <button
          type="button"
          className="button"
          disabled={!saved?.length}
          onClick={(event) => openMenu('Reset progress', CONFIRMATION, event)}
        >
          Reset progress
        </button>
      </div>
      {unknown !== undefined && (
        <p className="panel-bar tight fault" role="alert">
          There is no lesson called "{unknown}".
        </p>
      )}
      <ol>
        {entries.map(({ lesson, finished, checkpoint }, i) => (
          <li key={lesson.id}>
            <button type="button" onClick={() => openLesson(lesson)}>
              <span className="step-mark" data-state={finished ? 'done' : checkpoint ? 'current' : 'ahead'}>
                {finished ? <Check size={12} strokeWidth={3} aria-hidden /> : i + 1}
              </span>
              <strong>{lesson.title}</strong>
              <span className="muted figure">
                {checkpoint
                  ? `${checkpoint.step} of ${lesson.steps.length} steps`
                  : finished
                    ? 'Finished'
                    : `${lesson.steps.length} steps`}
              </span>
              <span className="muted lesson-summary">{lesson.summary}</span>
            </button>
          </li>
        ))}
      </ol>
    </section>
  );
}
