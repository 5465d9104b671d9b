import { ArrowRight, Check, List, RotateCcw, X } from 'lucide-react';
import { type SyntheticEvent, useCallback } from 'react';
import { leaveLesson, openLesson, restartLesson } from '../../lessons/course.js';
import type { Lesson, Step } from '../../lessons/lesson-format.js';
import { progressOf } from '../../lessons/progress.js';
import { useCatalogue } from '../../state/lessons/catalogue.js';
import { useCurrentStep } from '../../state/lessons/current-step.js';
import { openMenu } from '../../state/overlay.js';
import { IconButton } from '../../widgets/icon-button.js';
import { Prose } from './prose.js';
import { SourceView } from './source-view.js';

function lessonMenu(event: SyntheticEvent): void {
  const items = (useCatalogue.getState().lessons ?? []).map((lesson, i) => ({
    label: `${i + 1}. ${lesson.title}`,
    hint: progressOf(lesson).finished ? 'finished' : undefined,
    run: () => openLesson(lesson),
  }));
  openMenu('Go to a lesson', items, event);
}

const bringIntoView = (element: HTMLElement | null) => element?.scrollIntoView({ block: 'nearest' });

function Task({ step }: { step: Step }) {
  const { failedChecks, fault } = useCurrentStep();
  return (
    <div ref={bringIntoView} className="step-task" data-looks={failedChecks}>
      <Prose text={step.text} />
      {step.hint && (
        <details>
          <summary>Hint</summary>
          <Prose text={step.hint} />
        </details>
      )}
      {fault && (
        <p className="fault" role="alert">
          {fault}
        </p>
      )}
    </div>
  );
}

function Steps({ steps, done }: { steps: readonly Step[]; done: number | undefined }) {
  return (
    <ol className="steps" aria-label="Steps">
      {steps.map((step, i) => {
        const state = done === undefined || i > done ? 'ahead' : i < done ? 'done' : 'current';
        return (
          <li key={i} data-state={state} aria-current={state === 'current' ? 'step' : undefined}>
            <span className="step-mark" data-state={state}>
              {state === 'done' ? <Check size={12} strokeWidth={3} role="img" aria-label="Done" /> : i + 1}
            </span>
            <h3>{step.title}</h3>
            {state === 'current' && <Task step={step} />}
          </li>
        );
      })}
    </ol>
  );
}

function Finish({ next }: { next: Lesson | undefined }) {
  return (
    <div ref={bringIntoView} className="panel-bar lesson-finish">
      <strong className="grow">Lesson finished</strong>
      <button type="button" className="button primary" onClick={() => (next ? openLesson(next) : leaveLesson())}>
        {next ? `Next: ${next.title}` : 'Leave the lessons'} <ArrowRight size={13} />
      </button>
    </div>
  );
}

/** One lesson: what the last step showed, the steps, and the source that the current one is about. */
export function LessonView({ lesson, number, next }: { lesson: Lesson; number: number; next: Lesson | undefined }) {
  const done = useCurrentStep((state) => state.done);
  const { title, intro, steps } = lesson;
  const last = done ? steps[done - 1] : undefined;
  // The button that led here is gone, and the focus with it.
  const takeFocus = useCallback((heading: HTMLElement | null) => {
    requestAnimationFrame(() => heading?.focus());
  }, []);
  return (
    <section className="panel lesson" aria-label="Lesson">
      <div className="panel-bar">
        <h2 ref={takeFocus} className="grow" tabIndex={-1}>
          <span className="muted figure">{number}.</span> {title}
        </h2>
        <div className="toolbar-group">
          <IconButton label="Restart the lesson" icon={RotateCcw} onClick={() => restartLesson(lesson)} />
          <IconButton label="Go to a lesson" icon={List} onClick={lessonMenu} />
          <IconButton label="Leave the lesson" icon={X} onClick={leaveLesson} />
        </div>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls has to be reachable by keyboard. */}
      <section className="lesson-text" aria-label="Instructions" tabIndex={0}>
        <div className="lesson-note" aria-live="polite" data-learned={last !== undefined}>
          <Prose text={last ? (last.learned ?? `Done: ${last.title}.`) : intro} />
        </div>
        <Steps steps={steps} done={done} />
        {done === steps.length && <Finish next={next} />}
      </section>
      <SourceView source={lesson.source} regions={steps[Math.min(done ?? 0, steps.length - 1)].source} />
    </section>
  );
}
