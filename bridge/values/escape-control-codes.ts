/** C0 and C1 controls, the marks that reorder text, and the separators that some terminals break lines at. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** Text for a terminal, with each control character written out as JSON would, so that JSON stays valid and means the same. */
export const escapeControlCodes = (text: string) =>
  text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
