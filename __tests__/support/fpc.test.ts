import { expect, test } from '@jest/globals';
import { compileAndRun, describeWithFpc } from './fpc.js';
import { scratch } from './scratch.js';

describeWithFpc('the fpc helper', () => {
  test('passes defines, and sees what finalization writes', () => {
    const folder = scratch({
      'main.pas': "uses last; begin {$IFDEF LOUD} WriteLn('main'); {$ENDIF} Halt(3); end.",
      'last.pas': "unit last; interface implementation initialization finalization WriteLn('last'); end.",
    });
    expect(compileAndRun(folder, 'main.pas', { defines: ['LOUD'] })).toEqual({ status: 3, output: 'main\nlast\n' });
  });
});
