import { execFileSync, type ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { isatty } from 'node:tty';

const ENDING = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Whether a terminal sends its Ctrl+C to this process's whole group, and so to the program too. */
function isInForeground(): boolean {
  if (process.platform === 'win32') return true;
  try {
    if (process.platform === 'linux') {
      const [, , group, , , foreground] = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1)!.split(' ');
      return group === foreground;
    }
    return execFileSync('ps', ['-o', 'stat=', '-p', String(process.pid)], { encoding: 'utf8' }).includes('+');
  } catch {
    return false;
  }
}

/** Passes signals on to the program. One from the keyboard is not sent twice: a second often means "stop now". */
export function passSignals(
  current: () => ChildProcess | undefined,
  onEnding?: (signal: NodeJS.Signals) => void,
): void {
  for (const signal of ENDING) {
    process.on(signal, () => {
      const fromKeyboard = (signal === 'SIGINT' || signal === 'SIGQUIT') && isatty(0) && isInForeground();
      if (!fromKeyboard) current()?.kill(signal);
      onEnding?.(signal);
    });
  }
  if (process.platform !== 'win32') process.on('SIGUSR2', () => current()?.kill('SIGUSR2'));
}
