import { ArrowRight, Check, List, RotateCcw, X } from 'lucide-react';
import { useCallback } from 'react';
import type { Lesson, Step } from '../../lessons/lesson-format.js';
import { IconButton } from '../../widgets/icon-button.js';
import { Prose } from './prose.js';
import { SourceView } from './source-view.js';
import { useOpenLessonModel, useStepChecksModel } from './use-lesson-model.js';

const bringIntoView = (element: HTMLElement | null) => element?.scrollIntoView({ block: 'nearest' });

function CurrentStep({ step }: { step: Step }) {
  const { failedChecks, fault } = useStepChecksModel();
  return (
    <div ref={bringIntoView} className="step-task" data-failed-checks={failedChecks}>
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
            {state === 'current' && <CurrentStep step={step} />}
          </li>
        );
      })}
    </ol>
  );
}

function Finish({ next, goOn }: { next: Lesson | undefined; goOn(): void }) {
  return (
    <div ref={bringIntoView} className="panel-bar lesson-finish">
      <strong className="grow">Lesson finished</strong>
      <button type="button" className="button primary" onClick={goOn}>
        {next ? `Next: ${next.title}` : 'Leave the lessons'} <ArrowRight size={13} />
      </button>
    </div>
  );
}

/** One lesson: what the last step showed, the steps, and the source that the current one is about. */
export function LessonView({ lesson, number, next }: { lesson: Lesson; number: number; next: Lesson | undefined }) {
  const {
    done,
    lastDone: last,
    regions,
    restart,
    goOn,
    openLessonMenu,
    leaveLesson,
  } = useOpenLessonModel(lesson, next);
  const { title, intro, steps } = lesson;
  // The button that opened this lesson has been removed, so the heading takes the focus.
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
          <IconButton label="Restart the lesson" icon={RotateCcw} onClick={restart} />
          <IconButton label="Go to a lesson" icon={List} onClick={openLessonMenu} />
          <IconButton label="Leave the lesson" icon={X} onClick={leaveLesson} />
        </div>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls has to be reachable by keyboard. */}
      <section className="lesson-text" aria-label="Instructions" tabIndex={0}>
        <div className="lesson-note" aria-live="polite" data-learned={last !== undefined}>
          <Prose text={last ? (last.learned ?? `Done: ${last.title}.`) : intro} />
        </div>
        <Steps steps={steps} done={done} />
        {done === steps.length && <Finish next={next} goOn={goOn} />}
      </section>
      <SourceView source={lesson.source} regions={regions} />
    </section>
  );
}
