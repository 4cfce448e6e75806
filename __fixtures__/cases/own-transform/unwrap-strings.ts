import { defineTransform } from 'pasmod';

export default defineTransform({
  name: 'unwrap-strings',
  run(context) {
    for (const literal of context.find('StringLiteral')) {
      if (literal.parent?.kind === 'Parenthesized') context.replace(literal.parent, literal.text);
    }
  },
});
