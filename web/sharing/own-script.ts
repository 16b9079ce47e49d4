/** The build wraps the whole script in this function, so that a page can copy it with no request, even from file://. */
declare const optionscopeScript: () => void;

/** Undefined if the script is inside its page. Only known while the script first runs. */
export const scriptAddress = (document.currentScript as HTMLScriptElement | null)?.src || undefined;

export const scriptText = () => `(${optionscopeScript})()`;
