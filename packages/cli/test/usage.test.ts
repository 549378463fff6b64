import { project } from './support';

const app = project({});

test('--version prints the version of the package', async () => {
  expect(await app.tenon('--version')).toEqual({
    code: 0,
    stdout: `${require('../package.json').version}\n`,
    stderr: '',
  });
});

test('help for a command needs no file', async () => {
  const help = await app.tenon('help', 'graph');
  expect(help).toEqual({ code: 0, stdout: expect.stringMatching(/^Usage: tenon graph \[options\] FILE/), stderr: '' });
  expect(await app.tenon('graph', '-h')).toEqual(help);
});

test.each([
  ['', 'Name a command.'],
  ['chek', 'There is no command "chek". Did you mean check?'],
  ['constructor', 'There is no command "constructor".'],
  ['check a b', '"b" is one argument too many.'],
  ['check a --fromat json', 'There is no option --fromat. Did you mean --format?'],
  ['check a --format xml', '--format is text or json, not "xml".'],
  ['check a --format', '--format needs a value: text or json.'],
  ['graph a -o x -o y', '--out is given twice.'],
  [
    'graph a -o x.png',
    'The name x.png does not tell the format. End it in .html, .mmd, .dot or .json, or add --format.',
  ],
  ['graph a --format dot -o a.ts', 'a.ts is the name of a source file. Choose another for -o.'],
  ['graph a --format dot -o .', '. is a folder. Name a file.'],
  ['init --dry-run=no', '--dry-run takes no value.'],
])('"tenon %s" is refused with exit code 2', async (line, message) => {
  const { code, stdout, stderr } = await app.tenon(...line.split(' ').filter(Boolean));
  expect([code, stdout, stderr.split('\n')[0]]).toEqual([2, '', `tenon: ${message}`]);
});
