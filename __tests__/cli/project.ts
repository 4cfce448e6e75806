import { fixture, scratch } from '../support/scratch.js';

export const NUMBERS = fixture('transforms', 'numbers.ts');
export const BANNER = fixture('transforms', 'banner.js');

export const unit = (name: string, value: string) =>
  `unit ${name};\ninterface\nconst\n  Value = ${value};\nimplementation\nend.\n`;

export const smallProject = (more = {}) =>
  scratch({
    'main.pas': 'program Main;\nuses A, B, C;\nbegin\nend.\n',
    'a.pas': unit('A', '1'),
    'lib/b.pas': unit('B', '1').replaceAll('\n', '\r\n'),
    'c.pas': unit('C', '13'),
    ...more,
  });
