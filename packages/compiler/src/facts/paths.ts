export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) && !/\.d(\.[^./]+)?\.[cm]?ts$/.test(file);
}
