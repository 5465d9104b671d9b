import { Check } from 'lucide-react';
import type { Lesson } from '../../lessons/lesson-format.js';
import { useLessonListModel } from './use-lesson-model.js';

/** Every lesson, with how far the learner has come. `unknown` is a lesson that was asked for and is not there. */
export function LessonList({ lessons, unknown }: { lessons: readonly Lesson[]; unknown: string | undefined }) {
  const { entries, finishedCount, hasProgress, openLesson, askToReset } = useLessonListModel(lessons);
  return (
    <section className="panel lesson-list" aria-label="Lessons">
      <div className="panel-bar">
        <p className="grow">
          Learn how an ECS works, on tiny live worlds.{' '}
          <span className="muted figure">
            {finishedCount} of {lessons.length} finished
          </span>
        </p>
        <button type="button" className="button" disabled={!hasProgress} onClick={askToReset}>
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
