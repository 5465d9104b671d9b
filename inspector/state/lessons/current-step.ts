import { create } from 'zustand';
import { readOnly } from '../read-only.js';

interface CurrentStep {
  /** How many steps are finished, which is the index of the current one. Undefined until the world is ready. */
  done: number | undefined;
  /** How often the current step has been checked and was not met. */
  failedChecks: number;
  /** Why the current step cannot be checked. */
  fault: string | undefined;
}

const NOT_BEGUN: CurrentStep = { done: undefined, failedChecks: 0, fault: undefined };

const store = create<CurrentStep>(() => NOT_BEGUN);

/** How far the learner has come in this run of the open lesson's world. */
export const useCurrentStep = readOnly(store);

export const clearCurrentStep = () => store.setState(NOT_BEGUN);

export const beginStep = (index: number) => store.setState({ ...NOT_BEGUN, done: index });

/** Notes that the current step is not met. `fault` says why it could not be checked, if it could not. */
export const noteFailedCheck = (fault: string | undefined) =>
  store.setState(({ failedChecks }) => ({ failedChecks: failedChecks + 1, fault }));
