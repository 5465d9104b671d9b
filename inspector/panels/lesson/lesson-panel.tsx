import './lesson-panel.css';
import { Empty } from '../../widgets/empty.js';
import { LessonList } from './lesson-list.js';
import { LessonView } from './lesson-view.js';
import { useLessonModel } from './use-lesson-model.js';

/** The open lesson, or else the list of them. */
export function LessonPanel() {
  const { lessons, fault, id, index, loadCatalogue } = useLessonModel();
  if (fault !== undefined) {
    const retry = (
      <button type="button" className="button" onClick={loadCatalogue}>
        Try again
      </button>
    );
    return (
      <Empty title="The lessons cannot be read" action={retry}>
        {fault}
      </Empty>
    );
  }
  if (lessons === undefined) return null;
  if (index < 0) return <LessonList lessons={lessons} unknown={id} />;
  return <LessonView key={id} lesson={lessons[index]} number={index + 1} next={lessons[index + 1]} />;
}
