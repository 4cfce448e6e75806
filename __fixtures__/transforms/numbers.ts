import { defineTransform } from 'pasmod';

export default defineTransform({
  name: 'numbers',
  description: 'Replace the number 1',
  options: {
    newValue: { type: 'number', default: 2, description: 'What to put in its place' },
    keep: { type: 'list', description: 'Leave this unit alone' },
  },
  run({ find, replace, skip, acceptRisk, options }) {
    for (const number of find('NumberLiteral')) {
      const name: string = number.ancestor('Unit')?.child('UnitName')?.text ?? '';
      if (options.keep.includes(name)) continue;
      if (number.text === '1') replace(number, String(options.newValue));
      if (number.text === '13') skip(number, 'unlucky', '13 stays');
      if (number.text === '01' && acceptRisk(number, 'leading-zero', '01 may be meant')) replace(number, '2');
    }
  },
});
